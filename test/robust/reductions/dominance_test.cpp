// Dominance against enumeration.
#include "reductions/dominance.hpp"

#include <gtest/gtest.h>

#include "robust/arborescences.hpp"

namespace mmrstp::test {
namespace {

TEST(Dominance, NoOptimalTreeUsesADominatedEdge) {
  int needed_by_an_adversary = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = tiny_instance(seed);
    const auto dominated = robust::find_dominated_edges(robust::FlatInstance(instance), {});
    const Enumeration trees(instance);
    for (const Tree& tree : trees.optimal_trees()) {
      for (const stp::EdgeIndex edge : dominated) EXPECT_EQ(std::ranges::count(tree, edge), 0);
      std::vector<Cost> scenario = instance.worst_scenario(tree);
      const Cost least = trees.least_cost(scenario);
      for (const stp::EdgeIndex edge : dominated) ++scenario[edge];
      needed_by_an_adversary += trees.least_cost(scenario) > least ? 1 : 0;
    }
  }
  // So the test finds edges that no reduction could delete.
  EXPECT_GT(needed_by_an_adversary, 50);
}

TEST(Dominance, NoOptimalTreeUsesAnUnaffordableEdge) {
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = tiny_instance(seed);
    const Enumeration trees(instance);
    const std::vector<Tree> optimal = trees.optimal_trees();
    const auto edges = robust::find_unaffordable_edges(robust::FlatInstance(instance), optimal.front(),
                                                       trees.regret(optimal.front()));
    for (const Tree& tree : optimal) {
      for (const stp::EdgeIndex edge : edges) EXPECT_EQ(std::ranges::count(tree, edge), 0);
    }
    found += edges.size();
  }
  EXPECT_GT(found, 50U);
}

}  // namespace
}  // namespace mmrstp::test
