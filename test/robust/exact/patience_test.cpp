// A first tree whose Steiner solves go without their proofs.
#include "checkpoints/journal.hpp"
#include "robust/checkpoints/searches.hpp"
#include "solver/methods.hpp"

namespace mmrstp::test {
namespace {

TEST(Patience, AnUnprovenFirstRegretIsSettledBeforeTheSearch) {
  int unproven = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = loose_grid(6, 6, 14, seed);
    SmallSearch search{instance, {.threads = 1, .reductions = false}, robust::solve(instance).regret};
    search.options.limits.gap = seed % 2 == 0 ? 0 : 0.6;
    std::optional<Checkpoint> hasty;
    const auto keep = [&](const Checkpoint& taken) {
      if (!taken.state().head.regret_exact) hasty = through_file(taken);
    };
    const robust::Result result =
        robust::solve_with_journal(instance, search.options, {{}, 0, keep}, {}, {.patience = 0}).result;
    expect_valid(search, result);
    EXPECT_TRUE(result.regret_exact);
    EXPECT_LE(result.gap(), search.options.limits.gap);
    if (!hasty) continue;
    ++unproven;
    search.options.limits.gap = 0;
    expect_optimal(search,
                   robust::solve_with_journal(instance, search.options, {hasty}, {}, {.patience = 0}).result);
    expect_optimal(search, carry_on(search, hasty));
  }
  EXPECT_GT(unproven, 2);
}

}  // namespace
}  // namespace mmrstp::test
