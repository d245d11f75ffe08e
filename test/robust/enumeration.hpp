// Tiny interval instances, and their answers by plain enumeration of edge sets.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "mmrstp/robust/solve.hpp"
#include "support/tiny_graphs.hpp"

namespace mmrstp::test {

using robust::Cost;
using robust::Instance;
using robust::Tree;

/// Intervals of one of several kinds on a given graph: ties, zeros, points, two scales, or near 10^11.
inline Instance quirky_intervals(Random& random, const stp::Graph& graph) {
  const int kind = random.below(8);
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  for (int edge = 0; edge < graph.edge_count(); ++edge) {
    const Cost size = kind < 2 ? 3 : kind == 7 ? 2 : 30;
    Cost low = random.between(0, size);
    Cost spread = random.between(0, kind == 2 ? 5 * size : size);
    if (kind == 1 && random.below(2) == 0) spread = 0;
    if (kind == 3 && random.below(2) == 0) low = 0;
    if (kind == 5 && random.below(3) == 0) {
      low += random.between(0, 3) * 100'000;
      spread += random.between(0, 3) * 100'000;
    }
    if (kind == 6) spread += 100'000'000'000;
    if (kind == 7) low += 100'000'000'000;
    lower.push_back(low);
    upper.push_back(low + spread);
  }
  return {graph, lower, upper};
}

inline Instance tiny_instance(std::uint64_t seed) {
  Random random(seed);
  const auto vertices = static_cast<int>(random.between(3, 9));
  const auto edges = static_cast<int>(random.between(vertices, std::min(2 * vertices + 1, 16)));
  const auto terminals = static_cast<int>(random.between(2, std::min(vertices, 6)));
  return quirky_intervals(random, quirky_graph(random, vertices, edges, terminals).graph);
}

/// Every tree that touches all terminals, with or without other leaves. At most 32 vertices and 64 edges.
class Enumeration {
 public:
  explicit Enumeration(const Instance& instance) : instance_(instance) {
    for (const stp::VertexIndex terminal : instance.graph().terminals()) terminals_ |= 1U << terminal;
    grow(1U << instance.graph().terminals().front(), 0, 0);
    for (const Tree& tree : all_) {
      if (is_leafless_tree(instance.graph(), tree)) leafless_.push_back(tree);
    }
  }

  [[nodiscard]] const std::vector<Tree>& all() const { return all_; }

  [[nodiscard]] const std::vector<Tree>& leafless() const { return leafless_; }

  [[nodiscard]] Cost least_cost(std::span<const Cost> costs) const {
    Cost least = std::numeric_limits<Cost>::max();
    for (const Tree& tree : leafless_) least = std::min(least, stp::cost_of(tree, costs));
    return least;
  }

  [[nodiscard]] Cost regret(const Tree& tree) const {
    return stp::cost_of(tree, instance_.upper()) - least_cost(instance_.worst_scenario(tree));
  }

  [[nodiscard]] std::vector<Tree> optimal_trees() const {
    std::vector<Tree> optimal;
    Cost least = std::numeric_limits<Cost>::max();
    for (const Tree& tree : leafless_) {
      const Cost value = regret(tree);
      if (value < least) optimal.clear();
      least = std::min(least, value);
      if (value == least) optimal.push_back(tree);
    }
    return optimal;
  }

  /// Whether no tree of least midpoint or upper cost is optimal, however ties are broken.
  [[nodiscard]] bool defeats_scenario_trees() const {
    const std::vector<Cost> midpoint = instance_.doubled_midpoint();
    const Cost least_midpoint = least_cost(midpoint);
    const Cost least_upper = least_cost(instance_.upper());
    const std::vector<Tree> optimal = optimal_trees();
    return std::none_of(optimal.begin(), optimal.end(), [&](const Tree& tree) {
      return stp::cost_of(tree, midpoint) == least_midpoint ||
             stp::cost_of(tree, instance_.upper()) == least_upper;
    });
  }

 private:
  /// Decides the first undecided edge that leaves the tree so far.
  void grow(std::uint32_t vertices, std::uint64_t taken, std::uint64_t refused) {
    const auto edges = instance_.graph().edges();
    for (std::size_t edge = 0; edge < edges.size(); ++edge) {
      const std::uint32_t ends = (1U << edges[edge].from) | (1U << edges[edge].to);
      const std::uint64_t bit = std::uint64_t{1} << edge;
      if ((refused & bit) != 0 || (ends & vertices) == 0 || (ends & ~vertices) == 0) continue;
      grow(vertices | ends, taken | bit, refused);
      refused |= bit;
    }
    if ((terminals_ & ~vertices) != 0) return;
    Tree& tree = all_.emplace_back();
    for (; taken != 0; taken &= taken - 1) tree.emplace_back(std::countr_zero(taken));
  }

  const Instance& instance_;
  std::uint32_t terminals_ = 0;
  std::vector<Tree> all_;
  std::vector<Tree> leafless_;
};

/// The seeds of the first tiny instances on which a search must beat both scenario trees.
inline std::vector<std::uint64_t> deceptive_seeds(std::size_t count) {
  std::vector<std::uint64_t> seeds;
  for (std::uint64_t seed = 1'000'000; seeds.size() < count; ++seed) {
    const Instance instance = tiny_instance(seed);
    if (Enumeration(instance).defeats_scenario_trees()) seeds.push_back(seed);
  }
  return seeds;
}

/// So many deceptive seeds, and then the first `plain_count` of all.
inline std::vector<std::uint64_t> mixed_seeds(std::size_t deceptive_count, std::uint64_t plain_count) {
  std::vector<std::uint64_t> seeds = deceptive_seeds(deceptive_count);
  for (std::uint64_t seed = 0; seed < plain_count; ++seed) seeds.push_back(seed);
  return seeds;
}

inline Tree edge_list(const std::vector<int>& numbers) { return {numbers.begin(), numbers.end()}; }

}  // namespace mmrstp::test
