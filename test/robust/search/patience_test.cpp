// A first tree whose Steiner solves go without their proofs.
#include "robust/checkpoints/searches.hpp"
#include "saving/saved_search.hpp"

namespace mmrstp::test {
namespace {

TEST(PatienceSlow, AnUnprovenRegretIsSettledBeforeTheEndAlsoFromACheckpoint) {
  int unproven = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = loose_grid(14, 14, 70, seed);
    const robust::Options options{
        .threads = 1, .limits = {.gap = 0.3}, .reductions = false, .parameters = {.patience = 0}};
    std::optional<Checkpoint> hasty;
    const auto keep = [&](const Checkpoint& taken) {
      if (!taken.state().head.regret_exact) hasty = through_file(taken);
    };
    const auto expect_settled = [&](const robust::Result& result) {
      EXPECT_TRUE(result.regret_exact);
      EXPECT_EQ(result.regret, robust::evaluate(instance, result.tree).regret);
      EXPECT_LE(result.gap(), options.limits.gap);
    };
    expect_settled(robust::solve_with_checkpoints(instance, options, {{}, 0, keep}));
    if (!hasty) continue;
    ++unproven;
    expect_settled(robust::solve_with_checkpoints(instance, options, {hasty}));
  }
  EXPECT_GT(unproven, 0);
}

TEST(PatienceSlow, ASecondThreadProvesTheRegretBesideThePlay) {
  int unproven = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = loose_grid(14, 14, 70, seed);
    const robust::Options options{
        .threads = 2, .limits = {.gap = 0.12}, .reductions = false, .parameters = {.patience = 0}};
    const robust::Result result = robust::solve(instance, options);
    EXPECT_TRUE(result.regret_exact);
    EXPECT_EQ(result.regret, robust::evaluate(instance, result.tree).regret);
    const robust::Result again = robust::solve(instance, options);
    EXPECT_EQ(std::tie(again.tree, again.lower_bound), std::tie(result.tree, result.lower_bound));
    unproven += std::ranges::count(result.statistics.parts, "exact_regret", &robust::PartStatistics::name);
  }
  EXPECT_GT(unproven, 0);
}

}  // namespace
}  // namespace mmrstp::test
