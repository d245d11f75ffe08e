// Trees from fractional points, under scenarios.
#pragma once

#include <optional>
#include <vector>

#include "instance/exchanges.hpp"
#include "scenarios/goal/scenario_task.hpp"
#include "stp/heuristics.hpp"

namespace mmrstp::robust {

struct JudgedTree {
  Tree tree;
  Cost regret = 0;
};

/// Each worker has its own. The task must outlive it.
class Rounder {
 public:
  Rounder(const ScenarioTask& task, int worker);

  /// Grows a tree along a point, given by each edge's share, and crosses it with the best that was judged.
  [[nodiscard]] std::vector<Tree> round(std::vector<double> shares, const Stop& stop);

  /// The regret of a tree, if it is admissible.
  std::optional<Cost> judge(const Tree& tree);

  [[nodiscard]] const std::optional<JudgedTree>& best() const { return best_; }

  [[nodiscard]] Work work() const { return work_ + heuristics_.work(); }

 private:
  const ScenarioTask& task_;
  stp::Heuristics<double> heuristics_;
  Exchanges exchanges_;
  std::size_t next_start_;
  std::optional<JudgedTree> best_;
  Work work_ = 0;
};

}  // namespace mmrstp::robust
