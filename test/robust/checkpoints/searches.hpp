// Small searches with known optima, and running them from and to checkpoints.
#pragma once

#include <gtest/gtest.h>

#include "mmrstp/robust/checkpoint.hpp"
#include "mmrstp/robust/generate.hpp"
#include "robust/enumeration.hpp"

namespace mmrstp::test {

using robust::Checkpoint;

struct SmallSearch {
  Instance instance;
  robust::Options options;
  Cost optimum = 0;
};

inline Instance loose_grid(int rows, int columns, int terminals, std::uint64_t seed) {
  const robust::BaseGraph base =
      robust::grid_graph({.rows = rows, .columns = columns, .terminals = terminals, .seed = seed});
  return robust::draw_intervals(base.graph, base.costs, robust::Recipe::be, robust::Parameter::parse("1"),
                                seed);
}

/// Without lifting and local search, the search has to branch and to find the optimum itself.
inline robust::Options weak_options(std::uint64_t seed) {
  return {.formulation = seed % 5 == 0 ? stp::Formulation::flow : stp::Formulation::cut,
          .threads = 1,
          .seed = seed,
          .lifting = seed % 4 == 0,
          .reductions = seed % 3 == 0,
          .local_search = false};
}

/// The first `count` tiny instances on which both scenario trees fail, with their optima by enumeration.
inline std::vector<SmallSearch> enumerated_searches(std::size_t count) {
  std::vector<SmallSearch> searches;
  for (const std::uint64_t seed : deceptive_seeds(count)) {
    const Instance instance = tiny_instance(seed);
    const Enumeration trees(instance);
    searches.push_back({instance, weak_options(seed), trees.regret(trees.optimal_trees().front())});
  }
  return searches;
}

/// The first `count` grids that take a dozen nodes or more, with the optima of the default solver.
inline std::vector<SmallSearch> grid_searches(std::size_t count) {
  std::vector<SmallSearch> searches;
  for (std::uint64_t seed = 1; searches.size() < count; ++seed) {
    const Instance instance = loose_grid(5, 5, 6, seed);
    if (robust::solve(instance, weak_options(seed)).nodes < 12) continue;
    searches.push_back({instance, weak_options(seed), robust::solve(instance, {.threads = 1}).regret});
  }
  return searches;
}

inline Checkpoint through_file(const Checkpoint& checkpoint) {
  return robust::read_checkpoint(Input::from_memory(checkpoint.bytes(), checkpoint.name()));
}

/// One run from the checkpoint, if there is one, which it replaces by its last.
inline robust::Result carry_on(const SmallSearch& search, std::optional<Checkpoint>& checkpoint,
                               std::optional<std::int64_t> nodes = {}, int threads = 1) {
  robust::Options options = search.options;
  options.threads = threads;
  options.limits.nodes = nodes;
  const auto keep = [&](const Checkpoint& taken) { checkpoint = through_file(taken); };
  return robust::solve_with_checkpoints(search.instance, options,
                                        {.resume = checkpoint, .on_checkpoint = keep});
}

inline Checkpoint finished(const SmallSearch& search, const Checkpoint& start) {
  std::optional<Checkpoint> checkpoint = start;
  carry_on(search, checkpoint);
  return checkpoint.value();
}

/// What holds for a result however far the search has come.
inline void expect_valid(const SmallSearch& search, const robust::Result& result) {
  EXPECT_LE(result.lower_bound, search.optimum);
  EXPECT_GE(result.regret, search.optimum);
  if (result.status != core::Status::optimal) return;
  EXPECT_EQ(result.lower_bound, result.regret);
  EXPECT_EQ(robust::evaluate(search.instance, result.tree, {.threads = 1}).regret, search.optimum);
}

inline void expect_optimal(const SmallSearch& search, const robust::Result& result) {
  EXPECT_EQ(result.status, core::Status::optimal);
  expect_valid(search, result);
}

}  // namespace mmrstp::test
