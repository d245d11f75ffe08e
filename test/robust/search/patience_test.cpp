// A first tree whose Steiner solves go without their proofs.
#include "methods/exchanges/exchanges.hpp"
#include "methods/first_trees/first_trees.hpp"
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

void run_round(robust::Subsolver& subsolver, robust::SharedState& state) {
  robust::Round round{.expected_work = 1000};
  subsolver.plan(round);
  for (const auto& task : round.tasks) task();
  subsolver.synchronise();
  state.end_round();
}

TEST(PatienceSlow, TheExchangesProveTheRegretIfThereIsAThreadForThem) {
  int unproven = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const Instance instance = loose_grid(14, 14, 70, seed);
    for (const int threads : {1, 2}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", threads " << threads);
      const robust::Options options{.threads = threads, .reductions = false, .parameters = {.patience = 0}};
      robust::Context context(instance, options);
      robust::SharedState state(context, {});
      const auto first_trees = robust::make_first_trees(state);
      while (first_trees->poll() == robust::Role::leader) run_round(*first_trees, state);
      if (state.has_exact_best()) continue;
      ++unproven;
      robust::Ledger ledger;
      ledger.measure(robust::Part::play, [&] { return state.oracle().missing_work(); });
      state.accounts().book(ledger);
      const auto exchanges = robust::make_exchanges(state);
      ASSERT_EQ(exchanges->poll(), threads > 1 ? robust::Role::follower : robust::Role::none);
      if (threads == 1) continue;
      run_round(*exchanges, state);
      EXPECT_TRUE(state.has_exact_best());
      EXPECT_EQ(state.upper_bound(),
                robust::evaluate(instance, state.incumbent().in_input().value().tree).regret);
    }
  }
  EXPECT_GT(unproven, 1);
}

}  // namespace
}  // namespace mmrstp::test
