// Branch-and-cut over an arborescence, with a lazy row for each scenario.
#pragma once

#include <vector>

#include "scenarios/goal/scenario_task.hpp"
#include "scenarios/goal/weighing.hpp"

namespace mmrstp::robust {

/// The status is `infeasible` if there is no such tree.
[[nodiscard]] core::Result branch_and_cut(const ScenarioTask& task, const Options& options);

/// The edges that no tree of less regret has, by reduced costs at the mean scenario. `cheapest` is a good
/// tree there. Adds to the work.
[[nodiscard]] std::vector<bool> hopeless_edges(const stp::FlatGraph& graph, const MeanScenario& mean,
                                               const Tree& cheapest, Cost regret, const Options& options,
                                               Work& work);

}  // namespace mmrstp::robust
