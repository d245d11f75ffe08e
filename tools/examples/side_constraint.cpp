// Adds a side constraint to the regret solver: no vertex of the tree may have more than two edges.
#include <iostream>
#include <mmrstp/robust/generate.hpp>
#include <mmrstp/robust/solve.hpp>

namespace robust = mmrstp::robust;

namespace {

/// The degree limits that `shares`, each edge's part in a candidate tree, breaks.
std::vector<robust::EdgeConstraint> broken_degree_limits(const mmrstp::stp::Graph& graph, int limit,
                                                         std::span<const double> shares) {
  std::vector<robust::EdgeConstraint> stars(graph.vertex_count(), {.limit = limit});
  for (robust::EdgeIndex edge; edge < graph.edge_count(); ++edge) {
    stars[graph.edges()[edge].from].terms.push_back({edge, 1});
    stars[graph.edges()[edge].to].terms.push_back({edge, 1});
  }
  std::erase_if(stars, [&](const robust::EdgeConstraint& star) {
    double degree = 0;
    for (const robust::EdgeTerm& term : star.terms) degree += shares[term.edge];
    return degree <= limit + 1e-6;
  });
  return stars;
}

}  // namespace

int main() {
  const robust::BaseGraph grid = robust::grid_graph({.rows = 4, .columns = 4, .terminals = 6, .seed = 1});
  const robust::Instance instance =
      robust::draw_intervals(grid.graph, grid.costs, robust::Recipe::kz, robust::Parameter::parse("100"), 1);
  std::cout << "any tree: regret " << robust::solve(instance).regret << '\n';

  robust::Options options;
  options.side_constraints = [&](std::span<const double> shares) {
    return broken_degree_limits(instance.graph(), 2, shares);
  };
  const robust::Result result = robust::solve(instance, options);
  if (!result.has_tree) {
    std::cout << "no path visits every terminal\n";
    return 1;
  }
  std::cout << "a path: regret " << result.regret << '\n';
}
