// Snapshots of a running search, and dealing their nodes.
#include <gtest/gtest.h>
#include <oneapi/tbb/global_control.h>

#include <atomic>

#include "core/continuation.hpp"
#include "core/models.hpp"

namespace mmrstp::test {
namespace {

struct TakenState {
  core::SearchState state;
  double objective = lp::infinity;
};

/// The best objective of the state's own solution and those in its nodes.
double objective_from(const core::Model& model, const core::SearchState& state, double objective) {
  const core::Result result = core::solve(model, {}, {.objective_limit = objective}, {.resume = &state});
  return std::min(result.objective, objective);
}

/// Returns how many snapshots came before the optimum was found.
int check_snapshots(std::uint64_t seed_count, int chances_per_snapshot) {
  const tbb::global_control control(tbb::global_control::max_allowed_parallelism, 4);
  int before_optimum = 0;
  for (std::uint64_t seed = 1; seed <= seed_count; ++seed) {
    const core::Model model = knapsack(18, seed);
    const core::Result plain = core::solve(model, {}, {.threads = 4});
    double best = lp::infinity;
    std::vector<TakenState> taken;
    std::atomic<int> chances = 0;
    const core::Result watched = core::solve(
        model, {},
        {.threads = 4, .on_solution = [&](std::span<const double>, double objective) { best = objective; }},
        {.is_snapshot_due = [&] { return ++chances % chances_per_snapshot == 0; },
         .on_snapshot =
             [&](core::Snapshot snapshot) {
               taken.push_back({std::move(snapshot.state), best});
             }});
    EXPECT_EQ(std::pair(watched.nodes, watched.lp_iterations), std::pair(plain.nodes, plain.lp_iterations));
    for (const auto& [state, objective] : taken) {
      before_optimum += objective > plain.objective ? 1 : 0;
      EXPECT_EQ(objective_from(model, state, objective), plain.objective);
      double best_of_parts = lp::infinity;
      std::size_t dealt = 0;
      for (const core::SearchState& part : core::deal(state, 3, objective)) {
        best_of_parts = std::min(best_of_parts, objective_from(model, part, objective));
        dealt += part.nodes.size();
      }
      EXPECT_EQ(std::pair(best_of_parts, dealt), std::pair(plain.objective, state.nodes.size()));
    }
  }
  return before_optimum;
}

TEST(ParallelSnapshots, LeaveTheSearchAloneAndLoseNoSolution) { EXPECT_GE(check_snapshots(2, 40), 1); }

TEST(SnapshotsSlow, LeaveTheSearchAloneAndLoseNoSolution) { EXPECT_GE(check_snapshots(3, 10), 5); }

}  // namespace
}  // namespace mmrstp::test
