// The heuristic methods against enumeration and known answers.
#include <gtest/gtest.h>

#include "mmrstp/robust/files.hpp"
#include "mmrstp/robust/generate.hpp"
#include "robust/enumeration.hpp"
#include "support/data.hpp"

namespace mmrstp::test {
namespace {

TEST(Heuristics, MatchTheirDefinitions) {
  int local_misses = 0;
  for (const std::uint64_t seed : mixed_seeds(40, 200)) {
    SCOPED_TRACE(seed);
    const Instance instance = tiny_instance(seed);
    const Enumeration trees(instance);
    const Cost optimum = trees.regret(trees.optimal_trees().front());
    const auto run = [&](robust::Method method) {
      robust::Result result = robust::solve(instance, {.method = method, .reductions = seed % 2 == 0});
      EXPECT_EQ(result.status, core::Status::heuristic);
      EXPECT_TRUE(is_leafless_tree(instance.graph(), result.tree));
      EXPECT_EQ(result.regret, trees.regret(result.tree));
      EXPECT_EQ(result.regret, robust::evaluate(instance, result.tree).regret);
      EXPECT_LE(result.lower_bound, optimum);
      return result;
    };
    const robust::Result am = run(robust::Method::am);
    const std::vector<Cost> midpoint = instance.doubled_midpoint();
    EXPECT_EQ(stp::cost_of(am.tree, midpoint), trees.least_cost(midpoint));
    EXPECT_LE(am.regret, 2 * optimum);
    EXPECT_EQ(am.lower_bound, (am.regret + 1) / 2);
    const robust::Result au = run(robust::Method::au);
    EXPECT_EQ(stp::cost_of(au.tree, instance.upper()), trees.least_cost(instance.upper()));
    const robust::Result amu = run(robust::Method::amu);
    EXPECT_EQ(amu.regret, std::min(am.regret, au.regret));
    EXPECT_EQ(amu.lower_bound, am.lower_bound);
    const robust::Result local = run(robust::Method::local);
    EXPECT_LE(local.regret, amu.regret);
    local_misses += local.regret > optimum;
  }
  EXPECT_LE(local_misses, 3);
}

TEST(HeuristicsDataSlow, LocalSearchComesWithinThreeTenthsOfAPercent) {
  MMRSTP_SKIP_WITHOUT_DATA();
  const auto rows = read_answers(data_folder() / "paper" / "reference.csv");
  double excess = 0;
  for (const auto& row : rows) {
    const Instance instance =
        robust::read_instance(data_folder() / "paper" / (row.at("name") + ".stp")).instance;
    const robust::Result result = robust::solve(instance, {.method = robust::Method::local});
    excess += static_cast<double>(result.regret) / std::stod(row.at("regret")) - 1;
  }
  EXPECT_LT(excess / static_cast<double>(rows.size()), 0.003);
}

// The first descents end on their allowance, and the bound then needs no LP.
TEST(HeuristicsSlow, LocalSearchLeavesRoomForTheBound) {
  const robust::BaseGraph base = robust::grid_graph({.rows = 60, .columns = 60, .terminals = 200, .seed = 3});
  const Instance instance =
      robust::draw_intervals(base.graph, base.costs, robust::Recipe::be, robust::Parameter::parse("0.5"), 3);
  const robust::Result result = robust::solve(instance, {.threads = 1, .limits = {.gap = 0.35}});
  EXPECT_EQ(result.status, core::Status::gap_limit);
  EXPECT_TRUE(result.regret_exact);
  EXPECT_EQ(result.lp_iterations, 0);
}

}  // namespace
}  // namespace mmrstp::test
