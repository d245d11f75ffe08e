// The bound without an LP, and all that it hands to the LP, against enumeration.
#include "bounds/proximal_play.hpp"

#include <gtest/gtest.h>

#include "robust/arborescences.hpp"
#include "stp/bounds.hpp"

namespace mmrstp::test {
namespace {

/// A play on an instance as given, in which all arcs but those into the root are usable.
struct Game {
  Game(const Instance& instance, std::uint64_t seed, int threads)
      : options{.threads = threads, .seed = seed, .reductions = false}, run(instance, options) {}

  [[nodiscard]] VertexIndex root() const { return run.instance().graph.terminals().back(); }

  [[nodiscard]] lp::ColumnIndex theta() const { return lp::ColumnIndex(run.instance().graph.arc_count()); }

  robust::ProximalPlay& play(int rounds, const robust::PlayState* state = nullptr) {
    std::vector<bool> usable(theta(), true);
    for (const stp::OutArc& out : run.instance().graph.out(root())) usable[reverse(out.arc)] = false;
    Random random(options.seed);
    last.emplace(run, pool, random_tree(random, run.instance()), root(), theta(), usable, state);
    for (int round = 0; round < rounds; ++round) last->play_round();
    return *last;
  }

  robust::Options options;
  robust::Run run;
  robust::AdversaryPool pool;
  std::optional<robust::ProximalPlay> last;
};

TEST(ProximalPlay, ItsBoundAndRowsHoldForEveryArborescence) {
  int exact_bounds = 0;
  std::size_t fixed_arcs = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = lifting_instance(seed);
    const Enumeration trees(instance);
    Game game(instance, seed, 1);
    const stp::FlatGraph& graph = game.run.instance().graph;
    const robust::ProximalPlay& play = game.play(1 + static_cast<int>(seed % 5) * 15);
    const Cost optimum = trees.regret(trees.optimal_trees().front());
    ASSERT_LE(play.lower_bound(), optimum);
    exact_bounds += optimum > 0 && play.lower_bound() == optimum ? 1 : 0;

    const robust::ArcBound bound = play.arc_bound();
    const Cost scale = play.mean_cut().scale();
    const auto beyond = stp::arcs_beyond(graph, game.root(), bound.costs, optimum * scale - bound.offset);
    fixed_arcs += beyond.size();
    const auto rows = play.projection().rows();
    stp::TreeBuilder builder(graph);
    for (const Tree& tree : trees.leafless()) {
      std::vector<int> x(graph.arc_count());
      Cost estimate = bound.offset;
      for (const ArcIndex arc : builder.orient(tree, game.root())) {
        x[arc] = 1;
        estimate += bound.costs[arc];
      }
      const Cost regret = trees.regret(tree);
      ASSERT_LE(estimate, scale * regret);
      ASSERT_TRUE(regret > optimum || std::ranges::none_of(beyond, [&](ArcIndex arc) { return x[arc] > 0; }));
      for (const stp::PricedRow& row : rows) {
        int activity = 0;
        for (int entry = 0; entry < std::ssize(row.arcs); ++entry)
          activity += entry < row.positive_count ? x[row.arcs[entry]] : -x[row.arcs[entry]];
        ASSERT_GE(activity, row.side);
      }
      const Cost theta = stp::cost_of(tree, instance.upper()) - regret;
      for (const lp::Row& cut : play.cuts()) {
        double activity = 0;
        for (const auto& [column, coefficient] : cut.terms)
          activity += coefficient * static_cast<double>(column == game.theta() ? theta : x[column]);
        ASSERT_LE(activity, cut.upper);
      }
    }
  }
  EXPECT_GT(exact_bounds, 10);
  EXPECT_GT(fixed_arcs, 1000U);
}

Instance played_grid() {
  Random random(2);
  const stp::Graph graph = robust::grid_graph({.rows = 10, .columns = 10, .terminals = 12, .seed = 1}).graph;
  std::vector<Cost> lower(graph.edge_count());
  std::vector<Cost> upper(graph.edge_count());
  for (std::size_t edge = 0; edge < lower.size(); ++edge) {
    lower[edge] = random.between(0, 1000);
    upper[edge] = lower[edge] + random.between(0, 1000);
  }
  return {graph, lower, upper};
}

TEST(ProximalPlay, DoesNotDependOnTheThreads) {
  const Instance instance = played_grid();
  const robust::PlayState alone = Game(instance, 1, 1).play(30).state();
  const robust::PlayState together = Game(instance, 1, 2).play(30).state();
  EXPECT_EQ(alone.point, together.point);
  EXPECT_TRUE(alone.sums.loads == together.sums.loads);
}

TEST(ProximalPlay, GoesOnFromItsState) {
  const Instance instance = played_grid();
  Game game(instance, 1, 1);
  const Cost early = game.play(20).lower_bound();
  const robust::PlayState state = game.last->state();
  EXPECT_EQ(game.play(0, &state).lower_bound(), early);
  EXPECT_GT(game.play(20, &state).lower_bound(), early);
  EXPECT_EQ(game.last->rounds(), 40);
}

}  // namespace
}  // namespace mmrstp::test
