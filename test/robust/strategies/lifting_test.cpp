// Lifted cuts against every arborescence.
#include <gtest/gtest.h>

#include "robust/arborescences.hpp"
#include "search/search.hpp"
#include "strategies/strategy_pool.hpp"
#include "strategies/theta_cut.hpp"

namespace mmrstp::test {
namespace {

/// The arcs into random sets of vertices that have a terminal and not the root.
stp::ArcLists random_cuts(Random& random, const stp::FlatGraph& graph, VertexIndex root) {
  stp::ArcLists cuts;
  for (int draw = 0; draw < 60; ++draw) {
    const std::uint64_t set = random.next() & ~(std::uint64_t{1} << root);
    const auto is_inside = [&](VertexIndex vertex) { return (set >> vertex & 1U) != 0; };
    if (std::ranges::none_of(graph.terminals(), is_inside)) continue;
    for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
      if (is_inside(graph.head(arc)) && !is_inside(graph.tail(arc))) cuts.append(arc);
    }
    cuts.close();
  }
  return cuts;
}

void check_lifting_at_random_points(std::uint64_t instance_count) {
  std::uint64_t with_several_swaps = 0;
  std::uint64_t with_concessions = 0;
  std::uint64_t junctions = 0;
  std::uint64_t with_rivals = 0;
  std::uint64_t deepened = 0;
  std::uint64_t with_side_arcs = 0;
  for (std::uint64_t seed = 0; seed < instance_count; ++seed) {
    const Instance instance = lifting_instance(seed);
    const FlatInstance flat(instance);
    const Enumeration trees(instance);
    Random random(seed);
    const VertexIndex root = flat.graph.terminals()[random.below(flat.graph.terminal_count())];
    const Arborescences arborescences(flat, trees, root);
    robust::ProductBounds bounds(flat.graph, root);
    robust::Lifter lifter(flat, root, bounds);
    robust::StrategyPool strategies(flat, root, bounds, seed);
    const lp::ColumnIndex theta(flat.graph.arc_count());
    robust::ThetaCutWriter writer(flat, theta);
    for (int draw = 0; draw < 90; ++draw) {
      std::vector<double> point(flat.graph.arc_count());
      const auto parts = static_cast<int>(random.between(2, 5));
      for (int part = 0; part < parts; ++part) {
        for (const ArcIndex arc : arborescences.draw(random)) point[arc] += 1.0 / parts;
      }
      bounds.load(point, random_cuts(random, flat.graph, root),
                  std::array{0.3, 1.0, 4.0, 16.0}[random.below(4)]);
      robust::Strategy strategy = lifter.lift({trees.leafless()[random.below(trees.leafless().size())]}, {});
      // Every other cut takes parts of strategies that were made at other points and for other trees.
      if (draw % 2 == 1) {
        const robust::Strategy mixture = strategies.mix({}, {});
        const double fresh = strategy.value;
        strategies.cross(strategy, mixture);
        ASSERT_LE(strategy.value, fresh);
        deepened += strategy.value < std::min(fresh, mixture.value) - 0.01 ? 1 : 0;
      }
      strategies.keep(strategy);
      lifter.remember(strategy);
      const lp::Row cut = writer.lifted(strategy, bounds);
      ASSERT_TRUE(arborescences.all_meet(cut)) << "seed " << seed << " draw " << draw;
      double right_side = cut.upper;
      for (const auto& [column, coefficient] : cut.terms)
        right_side -= column == theta ? 0 : coefficient * point[column];
      const auto scale = static_cast<double>(stp::cost_of(strategy.tree, flat.upper));
      ASSERT_LE(right_side, strategy.value + 1e-9 * (1 + scale)) << "seed " << seed << " draw " << draw;
      const lp::Row rounded = writer.lifted(strategy, bounds, lp::infinity);
      ASSERT_EQ(rounded.terms.size(), cut.terms.size());
      for (std::size_t term = 0; term < cut.terms.size(); ++term) {
        const double coefficient = rounded.terms[term].coefficient;
        ASSERT_TRUE(coefficient <= cut.terms[term].coefficient &&
                    static_cast<float>(coefficient) == coefficient);
      }
      with_several_swaps += strategy.swaps.size() > 2;
      with_concessions += std::ranges::any_of(
          strategy.swaps, [&](const robust::Swap& swap) { return swap.conceded_risk < point[swap.trigger]; });
      with_rivals +=
          std::ranges::any_of(strategy.swaps, [](const robust::Swap& swap) { return !swap.rivals.empty(); });
      with_side_arcs += std::ranges::any_of(strategy.swaps, [&](const robust::Swap& swap) {
        return !std::ranges::binary_search(strategy.tree, edge_of(swap.trigger));
      });
      junctions += strategy.junctions.size();
      robust::Strategy careless = strategy;
      for (robust::Swap& swap : careless.swaps) swap.conceded_risk = random.fraction();
      ASSERT_TRUE(arborescences.all_meet(writer.lifted(careless, bounds)))
          << "seed " << seed << " draw " << draw;
    }
  }
  EXPECT_GT(with_several_swaps, instance_count);
  EXPECT_GT(with_concessions, 0U);
  EXPECT_GT(with_rivals, instance_count);
  EXPECT_GT(with_side_arcs, instance_count);
  EXPECT_GT(deepened, instance_count);
  EXPECT_GT(junctions, instance_count / 4);
}

TEST(Lifting, CutsHoldForEveryArborescence) { check_lifting_at_random_points(40); }

TEST(LiftingSlow, CutsHoldForEveryArborescence) { check_lifting_at_random_points(800); }

Instance instance_of(int vertices, const std::vector<std::array<int, 4>>& rows,
                     const std::vector<int>& terminals) {
  std::vector<stp::Edge> edges;
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  for (const auto& [from, to, low, high] : rows) {
    edges.push_back({VertexIndex(from), VertexIndex(to)});
    lower.push_back(low);
    upper.push_back(high);
  }
  return {stp::Graph(vertices, edges, std::vector<VertexIndex>(terminals.begin(), terminals.end())), lower,
          upper};
}

// A mean of arborescences has true products, which the bounds must hold.
TEST(ProductBounds, CutsTightenThemAndKeepTheTrueProducts) {
  int tightened = 0;
  for (std::uint64_t seed = 0; seed < 400; seed += 4) {
    const Instance instance = lifting_instance(seed);
    const FlatInstance flat(instance);
    const VertexIndex root = flat.graph.terminals().front();
    const Arborescences arborescences(flat, Enumeration(instance), root);
    Random random(seed);
    const std::array mixed{arborescences.draw(random), arborescences.draw(random),
                           arborescences.draw(random)};
    std::vector<double> point(flat.graph.arc_count());
    for (const std::vector<ArcIndex>& arcs : mixed) {
      for (const ArcIndex arc : arcs) point[arc] += 1.0 / 3;
    }
    const auto product = [&](ArcIndex trigger, stp::EdgeIndex edge) {
      const auto has_both = [&](const std::vector<ArcIndex>& arcs) {
        return std::ranges::count(arcs, trigger) > 0 && std::ranges::count(arcs, edge, stp::edge_of) > 0;
      };
      return static_cast<double>(std::ranges::count_if(mixed, has_both)) / 3;
    };
    robust::ProductBounds local(flat.graph, root);
    local.load(point);
    robust::ProductBounds bounds(flat.graph, root);
    bounds.load(point, random_cuts(random, flat.graph, root));
    for (const ArcIndex trigger : mixed.front()) {
      const robust::ProductBounds::View given = bounds.given(trigger);
      for (stp::EdgeIndex edge; edge < flat.graph.edge_count(); ++edge) {
        ASSERT_GE(given.risk_used(edge), product(trigger, edge) - 1e-9) << "seed " << seed;
        ASSERT_GE(given.risk_unused(edge), point[trigger] - product(trigger, edge) - 1e-9) << "seed " << seed;
        tightened += given.risk_used(edge) < local.given(trigger).risk_used(edge) - 0.1 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(tightened, 0);
}

// The tree has the edge [0, 10] for sure and the edge [4, 100] half the time, so the swap saves 6 half the
// time.
TEST(Concessions, ASetbackCostsNoMoreThanThePrize) {
  const Instance instance = instance_of(3, {{0, 1, 0, 10}, {1, 2, 4, 100}, {0, 2, 1, 1}}, {0, 1, 2});
  const FlatInstance flat(instance);
  const std::vector<double> point{1, 0, 0.5, 0, 0.5, 0};
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(point);
  robust::Swap swap{ArcIndex(0), {stp::EdgeIndex(0)}, {stp::EdgeIndex(1)}};
  robust::Concessions(flat).choose(swap, bounds.given(swap.trigger));
  EXPECT_DOUBLE_EQ(swap.gain, 3);
}

// The swap drops a path of seven edges for a parallel one, and saves 70 - 66. A tree that leaves the path
// after its first edge has six setbacks. They are derived from one end of the path or the other, so two
// count.
TEST(ThetaCutWriter, SetbacksWithOneCauseCostThePrizeOnce) {
  std::vector<std::array<int, 4>> rows{{0, 7, 66, 66}, {1, 7, 99, 99}};
  std::vector<double> point{0.5, 0, 0, 0};
  Tree path;
  for (int vertex = 0; vertex < 7; ++vertex) {
    path.emplace_back(rows.size());
    rows.push_back({vertex, vertex + 1, 0, 10});
    point.insert(point.end(), {0.5, 0});
  }
  const Instance instance = instance_of(8, rows, {0, 7});
  const FlatInstance flat(instance);
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(point);
  const robust::Strategy strategy{path, {{forward_arc(path.front()), path, {stp::EdgeIndex(0)}}}};
  const lp::Row cut = robust::ThetaCutWriter(flat, lp::ColumnIndex(point.size())).lifted(strategy, bounds);
  const auto charge_at = [&](const std::vector<int>& arcs) {
    double charge = cut.upper;
    for (const auto& [column, coefficient] : cut.terms)
      charge -= static_cast<double>(std::ranges::count(arcs, column.value())) * coefficient;
    return charge;
  };
  EXPECT_EQ(charge_at({4, 6, 8, 10, 12, 14, 16}), 66);
  EXPECT_EQ(charge_at({4, 2}), 10 - 4 + 2 * 4);
}

// The adversary is one side of a ring, which is longer than any window.
TEST(Lifting, TriesTheSwapsThatItRemembers) {
  constexpr int length = 80;
  std::vector<std::array<int, 4>> rows;
  Tree side;
  for (int vertex = 0; vertex < length; ++vertex) {
    rows.push_back({vertex, vertex + 1, 0, 10});
    side.emplace_back(vertex);
  }
  rows.push_back({0, length, 20, 20});
  const Instance instance = instance_of(length + 1, rows, {0, length});
  const FlatInstance flat(instance);
  std::vector<double> point(flat.graph.arc_count());
  for (stp::EdgeIndex edge; edge <= length; ++edge) point[forward_arc(edge)] = 0.5;
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(point, {}, 4);
  robust::Lifter lifter(flat, VertexIndex(0), bounds);
  EXPECT_GT(lifter.lift({side}, {}).value, 200);
  lifter.remember({side, {{forward_arc(side.back()), side, {stp::EdgeIndex(length)}, 390}}});
  EXPECT_LT(lifter.lift({side}, {}).value, 100);
}

// Two pairs of parallel edges in a row. The second adversary is the cheaper in both pairs at the point, but a
// swap makes the first the deeper in one.
TEST(Crossing, TakesEachPartFromTheDeeperCut) {
  const Instance instance = instance_of(3, {{0, 1, 5, 5}, {0, 1, 4, 4}, {1, 2, 5, 5}, {1, 2, 4, 4}}, {0, 2});
  const FlatInstance flat(instance);
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(std::vector<double>(flat.graph.arc_count()));
  const robust::Strategy first{edge_list({0, 2}),
                               {{.trigger = ArcIndex(0), .dropped = edge_list({0}), .gain = 2}}};
  const robust::Strategy second{edge_list({1, 3})};
  robust::Crossing crossing(flat, bounds);
  EXPECT_EQ(crossing.cross(first, second).value_or(first).tree, edge_list({0, 3}));
  EXPECT_EQ(crossing.cross(second, first).value_or(second).tree, edge_list({0, 3}));
  EXPECT_FALSE(crossing.cross(first, first));
}

// On a path of terminals, the old swaps drop the first two edges and the next two. The new ones drop one, two
// and one of them, so all are tied together, but only the first is worth the old swap in its way.
TEST(Crossing, CutsAChainOfClashesWhereThatPays) {
  const Instance instance = instance_of(
      6, {{0, 1, 1, 1}, {1, 2, 1, 1}, {2, 3, 1, 1}, {3, 4, 1, 1}, {4, 5, 1, 1}}, {0, 1, 2, 3, 4, 5});
  const FlatInstance flat(instance);
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(std::vector<double>(flat.graph.arc_count()));
  const auto swap = [](const std::vector<int>& dropped, double gain) {
    return robust::Swap{ArcIndex(2 * dropped.front()), {dropped.begin(), dropped.end()}, {}, gain};
  };
  const Tree path = swap({0, 1, 2, 3, 4}, 0).dropped;
  const robust::Strategy from{path, {swap({0, 1}, 5), swap({2, 3}, 10)}};
  const robust::Strategy to{path, {swap({0}, 6), swap({1, 2}, 4), swap({3}, 3)}};
  std::vector<double> gains;
  const robust::Strategy draft = robust::Crossing(flat, bounds).cross(from, to).value_or(from);
  std::ranges::transform(draft.swaps, std::back_inserter(gains), &robust::Swap::gain);
  EXPECT_EQ(gains, (std::vector<double>{6, 10}));
}

// The adversary is the path 0-1-2-3, and the tree is sure to use its last edge.
TEST(Lifting, AdoptsOnlySwapsThatReconnectTheTree) {
  const Instance instance =
      instance_of(4, {{0, 1, 1, 1}, {1, 2, 1, 1}, {2, 3, 1, 50}, {0, 2, 1, 1}, {0, 3, 1, 1}}, {0, 1, 2, 3});
  const FlatInstance flat(instance);
  robust::ProductBounds bounds(flat.graph, VertexIndex(0));
  bounds.load(std::vector<double>{1, 0, 1, 0, 1, 0, 0, 0, 0, 0});
  robust::Lifter lifter(flat, VertexIndex(0), bounds);
  const auto adopts = [&](int dropped, int bought) {
    const robust::Swap swap{ArcIndex(4), {stp::EdgeIndex(dropped)}, {stp::EdgeIndex(bought)}};
    return !lifter.adopt({{stp::EdgeIndex(0), stp::EdgeIndex(1), stp::EdgeIndex(2)}, {swap}}).swaps.empty();
  };
  EXPECT_TRUE(adopts(2, 4));
  EXPECT_FALSE(adopts(2, 3));
  EXPECT_FALSE(adopts(2, 1));
}

// The adversary is the path 0-1-2-3, and the swaps of all three edges go round by 4-5. They buy that edge
// three times, so two junctions must not save it four times.
TEST(Junctions, SaveAnEdgeOfASwapOnlyOnce) {
  const Instance instance = instance_of(6,
                                        {{0, 1, 0, 100},
                                         {1, 2, 0, 100},
                                         {2, 3, 0, 100},
                                         {0, 5, 1, 1},
                                         {1, 4, 1, 1},
                                         {5, 2, 1, 1},
                                         {4, 3, 1, 1},
                                         {5, 4, 10, 10}},
                                        {0, 3});
  const FlatInstance flat(instance);
  const VertexIndex root(0);
  robust::ProductBounds bounds(flat.graph, root);
  bounds.load(std::vector<double>{0.9, 0, 0.9, 0, 0.9, 0, 0.1, 0, 0, 0, 0, 0, 0.1, 0, 0.1, 0});
  const robust::Strategy strategy = robust::Lifter(flat, root, bounds)
                                        .adopt({edge_list({0, 1, 2}),
                                                {{ArcIndex(0), edge_list({0}), edge_list({3, 4, 7})},
                                                 {ArcIndex(2), edge_list({1}), edge_list({4, 5, 7})},
                                                 {ArcIndex(4), edge_list({2}), edge_list({5, 6, 7})}}});
  ASSERT_EQ(strategy.junctions.size(), 2U);
  const lp::Row cut =
      robust::ThetaCutWriter(flat, lp::ColumnIndex(flat.graph.arc_count())).lifted(strategy, bounds);
  EXPECT_TRUE(Arborescences(flat, Enumeration(instance), root).all_meet(cut));
}

/// Whether the terminals stay connected when the swaps are made whose triggers, and none of whose rivals, are
/// among `arcs`.
bool survives(const robust::Strategy& strategy, std::span<const ArcIndex> arcs, stp::TreeBuilder& builder) {
  Tree edges = strategy.tree;
  Tree bought;
  for (const robust::Swap& swap : strategy.swaps) {
    const auto is_used = [&](ArcIndex arc) { return std::ranges::find(arcs, arc) != arcs.end(); };
    if (!is_used(swap.trigger) || std::ranges::any_of(swap.rivals, is_used)) continue;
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
    robust::StrategyPool strategies(flat, root, bounds, seed);
    for (int round = 0; round < 8; ++round) {
      robust::Strategy strategy = lifter.lift({random_tree(random, flat)}, {});
      if (round > 0) strategies.cross(strategy, strategies.mix({}, {}));
      strategies.keep(strategy);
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
        ASSERT_TRUE(survives(strategy, fired, builder)) << "seed " << seed << " round " << round;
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
    robust::Search search(instance, options);
    robust::Context& context = search.context();
    std::optional<Arborescences> arborescences;
    std::vector<bool> usable;
    context.on_usable_arcs = [&](const std::vector<bool>& arcs) { usable = arcs; };
    context.on_theta_cut = [&](const lp::Row& cut, VertexIndex root) {
      if (!arborescences) arborescences.emplace(context.instance(), trees, root);
      EXPECT_TRUE(arborescences->all_meet(cut, usable)) << "seed " << seed;
      ++checked;
    };
    EXPECT_EQ(search.run().status, core::Status::optimal);
  }
  EXPECT_GT(checked, 3000);
}

}  // namespace
}  // namespace mmrstp::test
