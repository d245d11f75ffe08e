// Lifted cuts against every arborescence.
#include <gtest/gtest.h>

#include "checkpoints/journal.hpp"
#include "cuts/theta_cut.hpp"
#include "robust/arborescences.hpp"
#include "solver/methods.hpp"

namespace mmrstp::test {
namespace {

void check_lifting_at_random_points(std::uint64_t instance_count) {
  std::uint64_t with_several_swaps = 0;
  for (std::uint64_t seed = 0; seed < instance_count; ++seed) {
    const Instance instance = lifting_instance(seed);
    const FlatInstance flat(instance);
    const Enumeration trees(instance);
    Random random(seed);
    const VertexIndex root = flat.graph.terminals()[random.below(flat.graph.terminal_count())];
    const Arborescences arborescences(flat, trees, root);
    robust::ProductBounds bounds(flat.graph, root);
    robust::Lifter lifter(flat, root, bounds);
    const lp::ColumnIndex theta(flat.graph.arc_count());
    robust::ThetaCutWriter writer(flat, theta);
    for (int draw = 0; draw < 60; ++draw) {
      std::vector<double> point(flat.graph.arc_count());
      const auto parts = static_cast<int>(random.between(2, 5));
      for (int part = 0; part < parts; ++part) {
        for (const ArcIndex arc : arborescences.draw(random)) point[arc] += 1.0 / parts;
      }
      bounds.load(point);
      const robust::Strategy strategy =
          lifter.lift(trees.leafless()[random.below(trees.leafless().size())], {.pieces = 2 + draw % 4});
      const lp::Row cut = writer.lifted(strategy, bounds);
      ASSERT_TRUE(arborescences.all_meet(cut)) << "seed " << seed << " draw " << draw;
      double right_side = cut.upper;
      for (const auto& [column, coefficient] : cut.terms)
        right_side -= column == theta ? 0 : coefficient * point[column];
      const auto scale = static_cast<double>(stp::cost_of(strategy.tree, flat.upper));
      ASSERT_LE(right_side, strategy.value + 1e-9 * (1 + scale)) << "seed " << seed << " draw " << draw;
      with_several_swaps += strategy.swaps.size() > 2;
    }
  }
  EXPECT_GT(with_several_swaps, instance_count);
}

TEST(Lifting, CutsHoldForEveryArborescence) { check_lifting_at_random_points(40); }

TEST(LiftingSlow, CutsHoldForEveryArborescence) { check_lifting_at_random_points(1200); }

/// Whether the terminals stay connected when the swaps fire whose triggers are among `arcs`.
bool survives(const robust::Strategy& strategy, std::span<const ArcIndex> arcs, stp::TreeBuilder& builder) {
  Tree edges = strategy.tree;
  Tree bought;
  for (const robust::Swap& swap : strategy.swaps) {
    if (std::ranges::find(arcs, swap.trigger) == arcs.end()) continue;
    for (const stp::EdgeIndex edge : swap.dropped) EXPECT_EQ(std::erase(edges, edge), 1U);
    bought.insert(bought.end(), swap.bought.begin(), swap.bought.end());
  }
  edges.insert(edges.end(), bought.begin(), bought.end());
  return builder.leafless_tree(edges).has_value();
}

// These adversaries are large enough for chords, and for dozens of swaps that rely on each other's edges.
TEST(Lifting, LargeAdversariesSurviveAnyTriggersThatCanFireTogether) {
  std::size_t swaps = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Instance instance = quirky_intervals(
        random, robust::grid_graph({.rows = 14, .columns = 14, .terminals = 30, .seed = seed}).graph);
    const FlatInstance flat(instance);
    const VertexIndex root = flat.graph.terminals().front();
    stp::TreeBuilder builder(flat.graph);
    std::vector<double> point(flat.graph.arc_count());
    for (int part = 0; part < 4; ++part) {
      for (const ArcIndex arc : builder.orient(random_tree(random, flat), root)) point[arc] += 0.25;
    }
    robust::ProductBounds bounds(flat.graph, root);
    bounds.load(point);
    robust::Lifter lifter(flat, root, bounds);
    for (int pieces = 2; pieces <= robust::Window::most_pieces; ++pieces) {
      const robust::Strategy strategy = lifter.lift(random_tree(random, flat), {.pieces = pieces});
      swaps += strategy.swaps.size();
      for (int draw = 0; draw < 40; ++draw) {
        std::vector<ArcIndex> fired;
        for (const robust::Swap& swap : strategy.swaps) {
          const auto excludes = [&](ArcIndex arc) {
            return arc == reverse(swap.trigger) || flat.graph.head(arc) == flat.graph.head(swap.trigger);
          };
          if (random.below(40) <= draw && std::ranges::none_of(fired, excludes))
            fired.push_back(swap.trigger);
        }
        ASSERT_TRUE(survives(strategy, fired, builder)) << "seed " << seed << " pieces " << pieces;
      }
    }
  }
  EXPECT_GT(swaps, 500U);
}

TEST(LiftingSlow, EveryCutOfASearchHoldsForEveryArborescence) {
  int checked = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const Instance instance = lifting_instance(seed);
    const Enumeration trees(instance);
    const robust::Options options{.threads = 1, .reductions = false, .local_search = false};
    robust::Run run(instance, options);
    std::optional<Arborescences> arborescences;
    run.on_theta_cut = [&](const lp::Row& cut, VertexIndex root) {
      if (!arborescences) arborescences.emplace(run.instance(), trees, root);
      EXPECT_TRUE(arborescences->all_meet(cut)) << "seed " << seed;
      ++checked;
    };
    robust::RegretOracle oracle = run.make_oracle();
    const robust::EvaluatedTree start = offer_scenario_tree(run, oracle, robust::Scenario::midpoint);
    robust::Journal journal(run);
    solve_by_branch_and_cut(run, std::move(oracle), {start}, journal);
  }
  EXPECT_GT(checked, 3000);
}

}  // namespace
}  // namespace mmrstp::test
