// The model after validation, with the lookups that all workers share.
#pragma once

#include <span>
#include <vector>

#include "cuts/cut.hpp"
#include "mmrstp/core/model.hpp"

namespace mmrstp::core {

/// "Variables" are the columns followed by the sums.
struct PreparedModel {
  /// Throws std::invalid_argument if the model is malformed.
  explicit PreparedModel(const Model& model);

  /// Leaves out the columns that the model fixes at 0. Throws std::invalid_argument if the row is malformed.
  [[nodiscard]] CutPointer make_cut(lp::Row row) const;

  [[nodiscard]] int column_count() const { return static_cast<int>(problem.columns.size()); }

  [[nodiscard]] int variable_count() const { return static_cast<int>(is_integer.size()); }

  [[nodiscard]] bool is_sum(ColumnIndex variable) const { return variable >= column_count(); }

  [[nodiscard]] const lp::Row& sum(ColumnIndex variable) const { return sums[variable - column_count()]; }

  /// Fills in the sums of `values`, which has an entry for each variable.
  void complete_sums(std::span<double> values) const;
  /// Whether the columns' `values`, integral where they must be, meet the bounds, rows and sums.
  [[nodiscard]] bool admits(std::span<const double> values) const;
  [[nodiscard]] double objective(std::span<const double> values) const;
  /// The largest objective that counts as an improvement on `objective`.
  [[nodiscard]] double cutoff_for(double objective) const;
  /// `bound`, rounded up if the objective is integral.
  [[nodiscard]] double round_bound(double bound) const;

  lp::Problem problem;
  std::vector<lp::Row> sums;
  std::vector<CutPointer> starting_cuts;
  std::vector<CutPointer> pooled_cuts;
  std::vector<ColumnIndex> integers;
  std::vector<char> is_integer;
  /// For each column, the sums that hold it.
  std::vector<std::vector<ColumnIndex>> sums_of;
  bool integral_objective = false;
  double objective_step;
};

}  // namespace mmrstp::core
