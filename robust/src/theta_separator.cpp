#include "robust/src/theta_separator.hpp"

#include <algorithm>
#include <cmath>

namespace mmrstp::robust {

namespace {

/// Moves the arcs that are fixed at the node to the right side.
void drop_fixed(lp::Row& row, const core::Node& node) {
  const auto lower = node.lower();
  const auto upper = node.upper();
  std::erase_if(row.terms, [&](const lp::Term& term) {
    if (lower[term.column] != upper[term.column] || &term == &row.terms.back()) return false;
    const double side = row.upper - term.coefficient * lower[term.column];
    if (std::abs(side) >= 0x1p53) return false;
    row.upper = side;
    return true;
  });
}

}  // namespace

ThetaSeparator::ThetaSeparator(const Run& run, RegretOracle& oracle, VertexIndex root, lp::ColumnIndex theta,
                               std::uint64_t seed)
    : run_(run),
      instance_(run.instance()),
      oracle_(oracle),
      root_(root),
      random_(seed),
      bounds_(instance_.graph, root),
      lifter_(instance_, root, bounds_),
      writer_(instance_, theta),
      heuristic_(instance_.graph),
      local_search_(instance_.graph),
      builder_(instance_.graph),
      point_(instance_.graph.arc_count()),
      costs_(instance_.graph.edge_count()) {}

void ThetaSeparator::separate(core::Node& node) {
  const auto x = node.values().first(instance_.graph.arc_count());
  const bool jumped = node.round() <= 1 && node.depth() != depth_ + 1 && 0;
  depth_ = node.depth();
  if (centre_.empty() || jumped) centre_.assign(x.begin(), x.end());
  const double pull = node.depth() == 0 ? 0.6 : 0.6;
  load_point(node, pull);
  if (add_best(node, 2) == 0 && pull > 0) {
    load_point(node, 0);
    add_best(node, 2);
  }
  for (std::size_t arc = 0; arc < x.size(); ++arc) centre_[arc] += 0.15 * (x[arc] - centre_[arc]);
}

void ThetaSeparator::add_cuts_of(const Tree& adversary, core::Node& node) {
  node.add_cut(write({.tree = adversary}));
  if (centre_.empty() || !run_.options().lifting) return;
  load_point(node, 0.1);
  node.add_cut(write(strategy_of(adversary)));
}

void ThetaSeparator::load_point(const core::Node& node, double pull) {
  const auto x = node.values();
  const auto lower = node.lower();
  const auto upper = node.upper();
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc) {
    const double value = std::clamp(x[arc] + pull * (centre_[arc] - x[arc]), lower[arc], upper[arc]);
    point_[arc] = x[arc] == 0 && value < 0.01 ? 0 : value;
  }
  bounds_.load(point_);
  work_ += 4 * std::int64_t{instance_.graph.arc_count()};
}

lp::Row ThetaSeparator::write(const Strategy& strategy) {
  lp::Row row = writer_.lifted(strategy, bounds_);
  work_ += 2 * std::int64_t{instance_.graph.arc_count()};
  if (run_.on_theta_cut) run_.on_theta_cut(row, root_);
  return row;
}

Strategy ThetaSeparator::strategy_of(const Tree& adversary) {
  return run_.options().lifting ? lifter_.lift(adversary) : lifter_.plain(adversary);
}

void ThetaSeparator::set_costs(double weight) {
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    const double share = std::min(point_[forward_arc(edge)] + point_[backward_arc(edge)], 1.0);
    costs_[edge] = static_cast<double>(instance_.lower[edge]) +
                   static_cast<double>(instance_.spread(edge)) * share * (weight + (1 - weight) * share * 1);
  }
  work_ += 2 * std::ssize(costs_);
}

Tree ThetaSeparator::fresh_adversary() {
  set_costs(run_.options().lifting ? 0.0 + (1.0 - 0.0) * random_.fraction() : 1);
  const auto terminals = instance_.graph.terminals();
  Tree tree = random_.fraction() < 0.5 && !oracle_.pool().trees().empty()
                  ? *oracle_.pool().cheapest<double>(costs_, -1)
                  : heuristic_.run(costs_, terminals[random_.below(terminals.size())]).value();
  if (1) local_search_.improve(tree, costs_, run_.stop());
  return tree;
}

int ThetaSeparator::add_best(core::Node& node, int fresh) {
  std::vector<Strategy> strategies;
  const auto consider = [&](const Tree& tree) {
    if (node.stop().due()) return;
    if (std::none_of(strategies.begin(), strategies.end(),
                     [&](const Strategy& s) { return s.tree == tree; })) {
      strategies.push_back(strategy_of(tree));
    }
  };
  const auto by_value = [](const Strategy& a, const Strategy& b) { return a.value < b.value; };
  for (const Strategy& favourite : favourites_) consider(favourite.tree);
  for (int count = 0; count < fresh; ++count) consider(fresh_adversary());
  std::stable_sort(strategies.begin(), strategies.end(), by_value);

  const auto values = node.values();
  const double room = std::isfinite(node.cutoff()) ? node.cutoff() + 1 - node.lp_bound() : 0;
  const double least_violation = room * (node.depth() == 0 ? 0.002 : 0.02);
  int added = 0;
  for (const Strategy& strategy : strategies) {
    if (added >= 3) break;
    lp::Row row = write(strategy);
    double violation = -row.upper;
    for (const auto& [column, coefficient] : row.terms) violation += coefficient * values[column];
    if (violation <= least_violation) continue;
    const bool local = 0 && node.depth() > 0;
    if (local || node.depth() == 0) drop_fixed(row, node);
    if (!node.add_cut(std::move(row), local ? core::Scope::subtree : core::Scope::global)) continue;
    oracle_.pool().add(strategy.tree);
    ++added;
  }
  strategies.resize(std::min<std::size_t>(strategies.size(), 3));
  favourites_ = std::move(strategies);
  return added;
}

}  // namespace mmrstp::robust
