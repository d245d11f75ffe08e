// What a search by branching is to do for a problem with scenarios.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "scenarios/goal/scenario_problem.hpp"

namespace mmrstp::robust {

struct ScenarioTask {
  /// It has two terminals or more.
  const ScenarioProblem& problem;
  /// By edge: costs near those of the scenarios that matter. Any will do for the result.
  std::vector<Cost> guide;
  /// A good tree at those costs, and a terminal in its middle.
  Tree guess;
  VertexIndex root;
  /// Only trees of less regret count, and one that is good enough ends the search.
  Cost regret_to_beat = 0;
  Cost good_enough = 0;
  /// No tree has less regret.
  Cost lower_bound = 0;
  /// Otherwise only trees are wanted.
  bool wants_bound = false;
  std::optional<Work> work;
  /// Called with each better tree, one call at a time.
  std::function<void(const Tree&)> on_tree;
  core::ProgressObserver on_progress;
};

}  // namespace mmrstp::robust
