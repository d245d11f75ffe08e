#include "exact/sequel.hpp"

#include <algorithm>

#include "stp/bounds.hpp"

namespace mmrstp::robust {
namespace {

/// An LP needs about as many rounds of cuts as the point has choices, and both the pivots of a round and
/// their cost grow with them too. So the play goes on for the cube of their number in these units, until its
/// own gains tail off, which is after about so many rounds a unit.
constexpr double choices_per_unit = 60.0;
constexpr double most_rounds_per_unit = 21.0;
/// A block starts from a good tree, and a large one with the strategies of the whole, so its choices count
/// for less.
constexpr double block_weight = 0.55;
/// The first fractional arc into a vertex may only carry on a path.
constexpr double first_entry_weight = 0.3;

/// Rules out the arcs whose use takes the play's bound to the best regret. A debug tree must stay, so then
/// they have to take it beyond.
void fix_arcs(const Run& run, const ProximalPlay& play, VertexIndex root, std::vector<bool>& usable) {
  if (run.gap() == 0) return;
  const ArcBound bound = play.arc_bound();
  const Cost budget =
      (run.upper_bound() - (run.options().debug_tree ? 0 : 1)) * play.mean_cut().scale() - bound.offset;
  if (budget >= stp::unreached<Cost>) return;
  for (const ArcIndex arc : stp::arcs_beyond(run.instance().graph, root, bound.costs, budget))
    usable[arc] = false;
}

lp::Row row_of(const stp::PricedRow& priced) {
  lp::Row row{.lower = static_cast<double>(priced.side)};
  for (const ArcIndex arc : priced.arcs)
    row.terms.push_back({column_of(arc), std::ssize(row.terms) < priced.positive_count ? 1.0 : -1.0});
  return row;
}

/// A path's equations are far shorter than the cuts that they imply, and take far fewer pivots.
std::vector<lp::Row> arborescence_rows(const stp::FlatGraph& graph, const ProximalPlay& play,
                                       VertexIndex root, const std::vector<bool>& usable) {
  if (graph.terminal_count() == 2) return stp::conservation_rows(graph, root, usable);
  std::vector<lp::Row> rows;
  for (const stp::PricedRow& row : play.projection().rows()) rows.push_back(row_of(row));
  return rows;
}

}  // namespace

// Each fractional arc into a vertex is a choice.
int rounds_worth_playing(const Run& run, const ProximalPlay& play) {
  const stp::FlatGraph& graph = run.instance().graph;
  double choices = 0;
  for (VertexIndex vertex; vertex < graph.vertex_count(); ++vertex) {
    const auto entries = std::ranges::count_if(graph.out(vertex), [&](const stp::OutArc& out) {
      return is_fractional(play.centre()[reverse(out.arc)]);
    });
    if (entries > 0) choices += static_cast<double>(entries - 1) + first_entry_weight;
  }
  const double units = choices / choices_per_unit * (run.tactics().turn ? block_weight : 1);
  return static_cast<int>(units * std::min(units * units, most_rounds_per_unit));
}

std::optional<Subgraph> find_division(const Run& run, const ProximalPlay& play, VertexIndex root,
                                      std::vector<bool> usable, bool is_over) {
  const DivisionRule& rule = run.tactics().division;
  if (!run.has_exact_best() ||
      std::ranges::count_if(play.centre(), is_fractional) < rule.least_fractional_arcs)
    return std::nullopt;
  fix_arcs(run, play, root, usable);
  const stp::FlatGraph& graph = run.instance().graph;
  Subgraph subgraph(graph.edge_count());
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (usable[arc]) subgraph[edge_of(arc)] = Access::both;
  }
  const EvaluatedTree& best = run.best().value();
  admit_tree(best.tree, subgraph);
  open_to_adversary(best.adversary, subgraph);
  open_to_adversary(play.strategist().kernel().edges(), subgraph);
  const std::vector<stp::Part> blocks = blocks_of(graph, subgraph);
  const bool divides =
      divides_evenly(graph, blocks, play.centre(), is_over ? rule.final_share : rule.early_share) ||
      (is_over && shortens(graph, blocks, best.tree, rule));
  return divides ? std::optional(subgraph) : std::nullopt;
}

// The LP gets the last cuts and not their mean, which is so flat that branching would hardly move the bound.
Opening opening_after(const Run& run, const ProximalPlay& play, VertexIndex root, std::vector<bool> usable) {
  fix_arcs(run, play, root, usable);
  Opening opening{.centre = {play.centre().begin(), play.centre().end()}, .usable = std::move(usable)};
  if (run.options().formulation == stp::Formulation::cut)
    opening.rows = arborescence_rows(run.instance().graph, play, root, opening.usable);
  opening.rows.insert(opening.rows.end(), play.cuts().begin(), play.cuts().end());
  return opening;
}

}  // namespace mmrstp::robust
