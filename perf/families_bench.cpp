// Whole regret solves on each family of instances, drawn by our generators over several seeds.
#include <benchmark/benchmark.h>

#include "mmrstp/robust/generate.hpp"
#include "mmrstp/robust/solve.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {
namespace {

using Family = Instance (*)(std::uint64_t seed);

Instance with_intervals(const BaseGraph& base, Recipe recipe, std::string_view parameter,
                        std::uint64_t seed) {
  return draw_intervals(base.graph, base.costs, recipe, Parameter::parse(parameter), seed);
}

/// The paper's recipes, on a grid of the size of its wire-routing graphs.
BaseGraph paper_grid(std::uint64_t seed) {
  return grid_graph({.rows = 12, .columns = 12, .terminals = 13, .seed = seed});
}

Instance paper_be(std::uint64_t seed) { return with_intervals(paper_grid(seed), Recipe::be, "0.3", seed); }

Instance paper_mo(std::uint64_t seed) { return with_intervals(paper_grid(seed), Recipe::mo, "1000", seed); }

Instance paper_kz(std::uint64_t seed) { return with_intervals(paper_grid(seed), Recipe::kz, "1000", seed); }

/// A sparse graph in the plane, with 20 % either side of each length.
Instance streets(std::uint64_t seed) {
  const BaseGraph base = geometric_graph({.vertices = 600, .terminals = 40, .degree = 4, .seed = seed});
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  for (const Cost length : base.costs) {
    lower.push_back(4 * length);
    upper.push_back(6 * length);
  }
  return {base.graph, std::move(lower), std::move(upper)};
}

Instance narrow(std::uint64_t seed) {
  return with_intervals(grid_graph({.rows = 3, .columns = 100, .terminals = 60, .seed = seed}), Recipe::kz,
                        "1000", seed);
}

Instance spanning(std::uint64_t seed) {
  return with_intervals(geometric_graph({.vertices = 40, .terminals = 40, .degree = 10, .seed = seed}),
                        Recipe::kz, "1000", seed);
}

/// Thirty scenarios on a nearly complete graph, in which each cost is up to four times the length.
Instance scenarios(std::uint64_t seed) {
  const BaseGraph base = geometric_graph({.vertices = 40, .terminals = 16, .degree = 30, .seed = seed});
  Random random(seed);
  std::vector<Scenarios::Costs> rows(30);
  for (Scenarios::Costs& row : rows) {
    for (const Cost length : base.costs)
      row.push_back(random.between(0, random.below(4) == 0 ? 4 * length : length));
  }
  return {base.graph, Scenarios(Model::scenarios, std::move(rows))};
}

void regret_family(benchmark::State& state, Family draw) {
  const Instance instance = draw(static_cast<std::uint64_t>(state.range(0)));
  Result result;
  for ([[maybe_unused]] const auto iteration : state) result = solve(instance, {.threads = 1});
  if (result.status != core::Status::optimal) state.SkipWithError("the search ended without a proof");
  state.counters["work"] = static_cast<double>(result.statistics.work);
  state.counters["nodes"] = static_cast<double>(result.nodes);
  state.counters["pivots"] = static_cast<double>(result.lp_iterations);
}

void over_seeds(benchmark::internal::Benchmark* cases) {
  cases->ArgName("seed")->DenseRange(1, 4)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(regret_family, paper_be, paper_be)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, paper_mo, paper_mo)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, paper_kz, paper_kz)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, streets, streets)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, narrow, narrow)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, spanning, spanning)->Apply(over_seeds);
BENCHMARK_CAPTURE(regret_family, scenarios, scenarios)->Apply(over_seeds);

}  // namespace
}  // namespace mmrstp::robust
