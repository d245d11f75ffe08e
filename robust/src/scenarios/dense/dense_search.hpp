// Branch-and-cut for tasks whose LPs are small and dense, and whose gaps take very many nodes.
// docs/mathematics.md has the argument.
#pragma once

#include <optional>

#include "scenarios/goal/scenario_task.hpp"

namespace mmrstp::robust {

struct DenseOutcome {
  /// Nothing if the task has turned out not to be of that kind. The rest holds all the same.
  std::optional<core::Status> status;
  /// For the trees of less regret than the task's.
  Cost lower_bound = 0;
  std::int64_t nodes = 0;
  std::int64_t pivots = 0;
  Work work = 0;
};

[[nodiscard]] DenseOutcome search_densely(const ScenarioTask& task, const Options& options);

}  // namespace mmrstp::robust
