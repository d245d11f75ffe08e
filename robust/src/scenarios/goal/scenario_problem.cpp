#include "scenarios/goal/scenario_problem.hpp"

#include <algorithm>

namespace mmrstp::robust {
namespace {

Goal reduced_goal(const ReducedInstance& reduced, const Goal& whole) {
  const std::vector<std::vector<EdgeIndex>> origins = reduced.origins();
  Goal goal{whole.costs.mapped([&](const Scenarios::Costs& costs) {
              Scenarios::Costs sums(origins.size());
              std::ranges::transform(origins, sums.begin(),
                                     [&](const auto& edges) { return stp::cost_of(edges, costs); });
              return sums;
            }),
            whole.targets};
  std::ranges::transform(goal.targets, whole.costs.totals(reduced.fixed()), goal.targets.begin(),
                         std::minus());

  constexpr EdgeIndex deleted{-1};
  constexpr EdgeIndex fixed{-2};
  std::vector<EdgeIndex> images(whole.costs.rows().front().size(), deleted);
  for (const EdgeIndex edge : reduced.fixed()) images[edge] = fixed;
  for (EdgeIndex image; image < std::ssize(origins); ++image) {
    for (const EdgeIndex edge : origins[image]) images[edge] = image;
  }
  for (const EdgeConstraint& constraint : whole.constraints) {
    std::vector<EdgeTerm> terms;
    EdgeConstraint& own = goal.constraints.emplace_back(EdgeConstraint{.limit = constraint.limit});
    for (const auto& [edge, coefficient] : constraint.terms) {
      if (images[edge] == fixed) own.limit -= coefficient;
      if (images[edge] >= 0) terms.push_back({images[edge], coefficient});
    }
    std::ranges::stable_sort(terms, {}, &EdgeTerm::edge);
    for (const EdgeTerm& term : terms) {
      if (own.terms.empty() || own.terms.back().edge != term.edge) own.terms.push_back({term.edge, 0});
      own.terms.back().coefficient += term.coefficient;
    }
    if (own.terms.empty() && own.limit >= 0) goal.constraints.pop_back();
  }
  return goal;
}

}  // namespace

std::vector<Cost> Goal::regrets(const Tree& tree) const {
  std::vector<Cost> excess = costs.totals(tree);
  std::ranges::transform(excess, targets, excess.begin(), std::minus());
  return excess;
}

bool Goal::admits(const Tree& tree) const {
  return std::ranges::all_of(constraints, [&](const EdgeConstraint& constraint) {
    Cost sum = 0;
    for (const auto& [edge, coefficient] : constraint.terms)
      sum += std::ranges::binary_search(tree, edge) ? coefficient : 0;
    return sum <= constraint.limit;
  });
}

Work Goal::work_for(const Tree& tree) const {
  return std::ssize(costs.rows()) * (2 + std::ssize(tree)) + 2 * costs.count();
}

ScenarioProblem::ScenarioProblem(ReducedInstance reduced, const Goal& whole)
    : reduced_(std::move(reduced)),
      graph_(reduced_.instance().graph()),
      goal_(reduced_goal(reduced_, whole)) {}

std::optional<ScenarioProblem> ScenarioProblem::on(const std::vector<bool>& is_kept, const Instance& box,
                                                   const Goal& whole, const Options& options) {
  const stp::Graph& graph = box.graph();
  std::vector<stp::Edge> edges(graph.edges().begin(), graph.edges().end());
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    if (!is_kept[edge]) edges[edge].to = edges[edge].from;
  }
  const Instance part(
      {graph.vertex_count(), std::move(edges), {graph.terminals().begin(), graph.terminals().end()}},
      {box.lower().begin(), box.lower().end()}, {box.upper().begin(), box.upper().end()});
  if (!part.cut_off_terminals().empty()) return std::nullopt;
  ReducedInstance reduced(part);
  reduced.peel();
  // The tests that break ties need intervals that vary by themselves, and no constraints.
  if (options.reductions) reduced.reduce(Ties::kept, options.threads, options.limits.stop);
  return ScenarioProblem(std::move(reduced), whole);
}

}  // namespace mmrstp::robust
