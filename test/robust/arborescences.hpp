// All that the master problem of a tiny instance admits, for checking cuts against.
#pragma once

#include "enumeration.hpp"
#include "instance/flat_instance.hpp"
#include "mmrstp/robust/generate.hpp"
#include "stp/heuristics.hpp"
#include "stp/tree_builder.hpp"

namespace mmrstp::test {

using robust::FlatInstance;
using stp::ArcIndex;
using stp::VertexIndex;

/// Every arborescence that the master admits, with what its adversary pays.
class Arborescences {
 public:
  Arborescences(const FlatInstance& flat, const Enumeration& trees, VertexIndex root)
      : theta_(flat.graph.arc_count()) {
    stp::TreeBuilder builder(flat.graph);
    for (const Tree& tree : trees.leafless()) {
      const auto oriented = builder.orient(tree, root);
      arcs_.emplace_back(oriented.begin(), oriented.end());
      adversary_costs_.push_back(trees.least_cost(flat.instance.worst_scenario(tree)));
    }
  }

  [[nodiscard]] const std::vector<ArcIndex>& draw(Random& random) const {
    return arcs_[random.below(arcs_.size())];
  }

  /// If `usable` is given, by arc, those that have another arc do not count.
  [[nodiscard]] bool all_meet(const lp::Row& cut, const std::vector<bool>& usable = {}) const {
    std::vector<Cost> coefficients(theta_ + 1);
    for (const auto& [column, coefficient] : cut.terms)
      coefficients.at(column) = static_cast<Cost>(coefficient);
    for (std::size_t tree = 0; tree < arcs_.size(); ++tree) {
      if (!usable.empty() && !std::ranges::all_of(arcs_[tree], [&](ArcIndex arc) { return usable[arc]; }))
        continue;
      __int128_t activity = __int128_t{coefficients[theta_]} * adversary_costs_[tree];
      for (const ArcIndex arc : arcs_[tree]) activity += coefficients[arc];
      if (activity > static_cast<Cost>(cut.upper)) return false;
    }
    return true;
  }

 private:
  int theta_;
  std::vector<std::vector<ArcIndex>> arcs_;
  std::vector<Cost> adversary_costs_;
};

/// A good tree of a random scenario.
inline Tree random_tree(Random& random, const FlatInstance& flat) {
  std::vector<Cost> costs(flat.graph.edge_count());
  for (std::size_t edge = 0; edge < costs.size(); ++edge)
    costs[edge] = random.between(flat.lower[edge], flat.upper[edge]);
  return stp::Heuristics<Cost>(flat.graph).grow(costs, flat.graph.terminals().front());
}

/// Two sides of a street with cheap crossings, some in two steps. It has a terminal at each end, and perhaps
/// one more.
inline Instance ladder_instance(std::uint64_t seed) {
  Random random(seed);
  constexpr int rungs = 6;
  int vertices = 2 * rungs;
  std::vector<stp::Edge> edges;
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  const auto add = [&](int from, int to, Cost most_lower, Cost most_spread) {
    edges.push_back({VertexIndex(from), VertexIndex(to)});
    lower.push_back(random.between(most_lower / 2, most_lower));
    upper.push_back(lower.back() + random.between(0, most_spread));
  };
  for (int vertex = 0; vertex + 2 < 2 * rungs; ++vertex) add(vertex, vertex + 2, 20, 60);
  for (int rung = 0; rung < rungs; ++rung) {
    const int middle = random.below(3) == 0 ? vertices++ : 2 * rung;
    if (middle != 2 * rung) add(2 * rung, middle, 3, 3);
    add(middle, 2 * rung + 1, 4, 10);
  }
  std::vector terminals{VertexIndex(0), VertexIndex(2 * rungs - 1)};
  if (random.below(2) == 0) terminals.emplace_back(1 + random.below(2 * rungs - 2));
  return {stp::Graph(vertices, edges, terminals), lower, upper};
}

/// Grids have the long detours and chains that dense tiny graphs lack.
inline Instance lifting_instance(std::uint64_t seed) {
  if (seed % 4 == 1) return ladder_instance(seed);
  if (seed % 4 != 0) return tiny_instance(seed);
  Random random(seed);
  const auto terminals = static_cast<int>(random.between(3, 6));
  return quirky_intervals(
      random, robust::grid_graph({.rows = 3, .columns = 4, .terminals = terminals, .seed = seed}).graph);
}

}  // namespace mmrstp::test
