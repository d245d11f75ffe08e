// The heuristics against enumeration.
#include <gtest/gtest.h>

#include "heuristics/local_search.hpp"
#include "heuristics/shortest_path_heuristic.hpp"
#include "support/sparse_graphs.hpp"

namespace mmrstp::stp {
namespace {

template <class Value>
void expect_good_heuristic_trees() {
  Random random(1);
  int improved = 0;
  for (int round = 0; round < 1000; ++round) {
    const auto [graph, whole_costs] = test::tiny_graph(random);
    const std::vector<Value> costs(whole_costs.begin(), whole_costs.end());
    const FlatGraph flat(graph);
    ShortestPathHeuristic<Value> paths(flat);
    Tree tree = paths.run(costs, flat.terminals().back()).value_or(Tree{});
    ASSERT_TRUE(test::is_leafless_tree(graph, tree));
    ASSERT_LE(cost_of(tree, whole_costs), 2 * test::enumerated_optimum(graph, whole_costs).value_or(0));

    tree = paths.run(std::vector<Value>(costs.rbegin(), costs.rend()), flat.terminals().front())
               .value_or(Tree{});
    const Cost before = cost_of(tree, whole_costs);
    const bool gained = LocalSearch<Value>(flat).improve(tree, costs);
    ASSERT_TRUE(test::is_leafless_tree(graph, tree));
    ASSERT_LE(cost_of(tree, whole_costs), before);
    ASSERT_EQ(gained, cost_of(tree, whole_costs) < before);
    if (std::is_integral_v<Value> && flat.terminal_count() == 2) {
      ASSERT_EQ(cost_of(tree, whole_costs), test::enumerated_optimum(graph, whole_costs));
    }
    improved += gained ? 1 : 0;
  }
  EXPECT_GT(improved, 200);
}

TEST(Heuristics, GiveLeaflessTreesAtWholeCosts) { expect_good_heuristic_trees<Cost>(); }

TEST(Heuristics, GiveLeaflessTreesAtFractionalCosts) { expect_good_heuristic_trees<double>(); }

// Trees of hundreds of vertices are searched from chords and from near the cut only.
TEST(Heuristics, LocalSearchMendsLargeTrees) {
  Random random(22);
  Cost grown = 0;
  Cost mended = 0;
  for (int round = 0; round < 12; ++round) {
    const Graph graph = test::street_graph(random, 30, 90).graph;
    std::vector<Cost> costs(graph.edge_count());
    for (Cost& cost : costs) cost = random.between(1, 100);
    const FlatGraph flat(graph);
    ShortestPathHeuristic<Cost> paths(flat);
    grown += cost_of(paths.run(costs, flat.terminals().front()).value_or(Tree{}), costs);
    Tree tree =
        paths.run(std::vector<Cost>(costs.rbegin(), costs.rend()), flat.terminals().front()).value_or(Tree{});
    ASSERT_TRUE(LocalSearch<Cost>(flat).improve(tree, costs));
    ASSERT_TRUE(test::is_leafless_tree(graph, tree));
    mended += cost_of(tree, costs);
  }
  EXPECT_LT(mended, grown * 102 / 100);
}

// A start at unrelated costs is so poor that most moves of a pass get in each other's way.
TEST(Heuristics, BatchesOfMovesKeepALargeTreeConnected) {
  Random random(23);
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    const Graph graph = test::street_graph(random, 20, 70 + random.below(200)).graph;
    const FlatGraph flat(graph);
    const Cost dearest = round % 2 == 0 ? 3 : 1000;
    std::vector<Cost> costs(graph.edge_count());
    for (Cost& cost : costs) cost = random.between(0, dearest);
    Tree tree = ShortestPathHeuristic<Cost>(flat).run(costs, flat.terminals().front()).value_or(Tree{});
    random.shuffle(costs);
    const Cost before = cost_of(tree, costs);
    ASSERT_TRUE(LocalSearch<Cost>(flat).improve(tree, costs));
    ASSERT_TRUE(test::is_leafless_tree(graph, tree));
    ASSERT_LT(cost_of(tree, costs), before);
  }
}

}  // namespace
}  // namespace mmrstp::stp
