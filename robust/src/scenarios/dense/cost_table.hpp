// The scenarios and the constraints of a task, as dense rows in single precision.
#pragma once

#include <span>
#include <vector>

#include "scenarios/dense/dense_simplex.hpp"
#include "scenarios/goal/scenario_task.hpp"

namespace mmrstp::robust {

/// It has a row for each scenario and, after those, for each constraint. Coefficients are rounded to the safe
/// side. The objective is a tree's regret, in units of about an edge's cost.
class CostTable {
 public:
  explicit CostTable(const ScenarioTask& task);

  [[nodiscard]] int row_count() const { return static_cast<int>(heads_.size()); }

  [[nodiscard]] RowHead head(int row) const { return heads_[row]; }

  /// By edge.
  [[nodiscard]] std::span<const float> coefficients(std::size_t row) const {
    return std::span(by_row_).subspan(row * edge_count_, edge_count_);
  }

  /// By row, how far a point falls short of it.
  void find_violations(std::span<const ArcShare> support, double objective,
                       std::vector<float>& violations) const;

  /// The arcs that a tree of less regret than the task's may use.
  [[nodiscard]] const std::vector<ArcIndex>& arcs() const { return arcs_; }

  /// A power of two.
  [[nodiscard]] double unit() const { return unit_; }

  /// Every regret is a multiple of it.
  [[nodiscard]] Cost step() const { return step_; }

  /// An allowance for what pivots in single precision get wrong of an objective.
  [[nodiscard]] double noise() const { return noise_; }

 private:
  void add_row(RowKind kind, std::span<const Cost> costs, Cost limit, double unit);

  std::size_t edge_count_;
  double unit_ = 1;
  double noise_ = 0;
  Cost step_ = 0;
  std::vector<ArcIndex> arcs_;
  std::vector<RowHead> heads_;
  std::vector<float> by_row_;
  std::vector<float> by_edge_;
};

}  // namespace mmrstp::robust
