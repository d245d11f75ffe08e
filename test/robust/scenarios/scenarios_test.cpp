#include <gmock/gmock.h>

#include <stop_token>

#include "robust/scenarios/drawn.hpp"

namespace mmrstp::test {
namespace {

robust::Model model_for(std::uint64_t seed) {
  return seed % 2 == 0 ? robust::Model::scenarios : robust::Model::classes;
}

/// Returns whether there is a plan.
bool expect_least_regret_over_scenarios(std::uint64_t seed, RestrictionKinds kinds) {
  SCOPED_TRACE(testing::Message() << "seed " << seed << ", kinds " << kinds);
  const Instance instance = tiny_modelled_instance(seed, model_for(seed), kinds);
  const Regrets regrets(instance);
  const robust::Result result =
      robust::solve(instance, {.formulation = seed % 7 == 0 ? stp::Formulation::flow : stp::Formulation::cut,
                               .threads = seed % 11 == 0 ? 2 : 1,
                               .seed = seed,
                               .reductions = seed % 5 != 0,
                               .local_search = seed % 3 != 0,
                               .parameters = {.dense_rows = seed % 13 < 4 ? 0 : 600}});
  if (regrets.all().plans().empty()) {
    EXPECT_EQ(result.status, core::Status::infeasible);
    return false;
  }
  EXPECT_EQ(result.status, core::Status::optimal);
  EXPECT_TRUE(regrets.all().is_plan(result.tree));
  EXPECT_EQ(result.regret, regrets.least());
  EXPECT_EQ(result.regret, regrets.of(result.tree));
  const std::vector<Cost> worst = listed_scenarios(*instance.scenarios()).at(result.scenario.value());
  EXPECT_THAT(regrets.all().trees(), testing::Contains(result.adversary));
  EXPECT_EQ(result.regret, stp::cost_of(result.tree, worst) - stp::cost_of(result.adversary, worst));
  const Tree& other = regrets.all().plans()[seed % regrets.all().plans().size()];
  EXPECT_EQ(robust::evaluate(instance, other).regret, regrets.of(other));
  return true;
}

void expect_scenarios_right(std::uint64_t first, std::uint64_t count) {
  std::uint64_t feasible = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    EXPECT_TRUE(expect_least_regret_over_scenarios(seed, 0));
    feasible += expect_least_regret_over_scenarios(seed, 1U << seed / 2 % 8 | 1U << seed / 16 % 8) ? 1 : 0;
  }
  EXPECT_GT(feasible, count / 3);
}

TEST(Scenarios, MatchEnumeration) { expect_scenarios_right(0, 32); }

TEST(ScenariosSlow, MatchEnumeration) { expect_scenarios_right(1000, 2000); }

/// Costs that jump about on a dense graph leave the weights a gap, which the search must close. Some are too
/// large for single precision to tell apart.
Instance noisy_instance(std::uint64_t seed) {
  Random random(seed);
  const stp::Graph graph = quirky_graph(random, 9, 22, 3 + random.below(5)).graph;
  std::vector<std::vector<Cost>> rows(3 + random.below(10), std::vector<Cost>(graph.edge_count()));
  const auto draw = [&] {
    if (seed % 7 == 4) return 5 * random.between(0, 20);
    if (seed % 7 == 5) return 100'000'000'000 + random.between(0, 50);
    if (seed % 7 == 6) return 1'000'000'000 * random.between(0, 4) + random.between(0, 3);
    return random.between(0, 50);
  };
  for (std::vector<Cost>& row : rows) std::ranges::generate(row, draw);
  return {graph, robust::Scenarios(robust::Model::scenarios, std::move(rows))};
}

void expect_noisy_scenarios_right(std::uint64_t first, std::uint64_t count) {
  std::int64_t nodes = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = noisy_instance(seed);
    const Enumeration all(instance);
    std::vector<Cost> regrets(all.leafless().size());
    for (const std::vector<Cost>& costs : instance.scenarios()->rows()) {
      const Cost least = all.least_cost(costs);
      for (std::size_t at = 0; at < regrets.size(); ++at)
        regrets[at] = std::max(regrets[at], stp::cost_of(all.leafless()[at], costs) - least);
    }
    // The dense search alone, the engine alone, and the engine after the dense search has given up.
    for (const int dense_rows : {600, 0, 24}) {
      const robust::Result result = robust::solve(instance, {.threads = seed % 5 == 0 ? 2 : 1,
                                                             .local_search = seed % 2 == 0,
                                                             .parameters = {.dense_rows = dense_rows}});
      EXPECT_EQ(result.status, core::Status::optimal);
      EXPECT_EQ(result.regret, std::ranges::min(regrets));
      nodes += result.nodes;
    }
  }
  EXPECT_GT(nodes, 3 * count);
}

TEST(Scenarios, NoisyCostsMatchEnumeration) { expect_noisy_scenarios_right(0, 8); }

TEST(ScenariosSlow, NoisyCostsMatchEnumeration) { expect_noisy_scenarios_right(100, 400); }

TEST(Scenarios, EveryMethodAndLimitGiveValidBounds) {
  std::stop_source stopped;
  stopped.request_stop();
  using robust::Method;
  const std::vector<robust::Options> settings{{.method = Method::am},
                                              {.method = Method::au},
                                              {.method = Method::amu},
                                              {.method = Method::local},
                                              {.limits = {.stop = {.token = stopped.get_token()}}},
                                              {.limits = {.nodes = 1}},
                                              {.limits = {.gap = 0.3}}};
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Instance instance = noisy_instance(seed);
    const Cost least = robust::solve(instance, {.threads = 1}).regret;
    for (robust::Options options : settings) {
      options.threads = 1;
      const robust::Result result = robust::solve(instance, options);
      const Cost regret = robust::evaluate(instance, result.tree).regret;
      EXPECT_THAT(result.regret, result.regret_exact ? testing::Matcher<Cost>(regret) : testing::Ge(regret));
      EXPECT_LE(result.lower_bound, least);
      EXPECT_TRUE(options.limits.gap == 0 || result.gap() <= options.limits.gap);
    }
  }
}

TEST(Scenarios, RepeatOnTwoThreads) {
  const Instance instance = noisy_instance(3);
  const robust::Result first = robust::solve(instance, {.threads = 2});
  const robust::Result second = robust::solve(instance, {.threads = 2});
  EXPECT_EQ(std::tie(first.tree, first.nodes, first.statistics.work),
            std::tie(second.tree, second.nodes, second.statistics.work));
}

TEST(Scenarios, RefuseWhatNeedsIntervalsAndTooManyClasses) {
  EXPECT_THROW(std::ignore = robust::solve(noisy_instance(0), {.method = robust::Method::benders}),
               std::invalid_argument);
  EXPECT_THROW(robust::Scenarios(robust::Model::classes, {robust::max_classes + 2, {1}}),
               std::invalid_argument);
  EXPECT_THROW(robust::Scenarios(robust::Model::scenarios, {{1, 2}, {1}}), std::invalid_argument);
}

}  // namespace
}  // namespace mmrstp::test
