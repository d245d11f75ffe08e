// The simplex on the work that the search gives it.
#include <benchmark/benchmark.h>

#include "lp_workloads.hpp"

namespace mmrstp::perf {
namespace {

/// Every re-solve of a regret search, after cuts and after branching, without the search around them.
void lp_resolves(benchmark::State& state, robust::Recipe recipe) {
  const std::vector<lp::Recording> recordings = record_grid_solve(recipe);
  ReplayCounts counts;
  for ([[maybe_unused]] const auto round : state) counts = replay<lp::Simplex>(recordings);
  if (counts.disagreements > 0) state.SkipWithError("the replay disagrees with the recording");
  const auto time_for_each = benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert;
  state.counters["solves"] = static_cast<double>(counts.solves);
  state.counters["pivots"] = static_cast<double>(counts.pivots);
  state.counters["per_solve"] = {static_cast<double>(counts.solves),
                                 benchmark::Counter::Flags(time_for_each)};
  state.counters["per_pivot"] = {static_cast<double>(counts.pivots),
                                 benchmark::Counter::Flags(time_for_each)};
}

BENCHMARK_CAPTURE(lp_resolves, mo, robust::Recipe::mo)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lp_resolves, kz, robust::Recipe::kz)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace mmrstp::perf
