// The scaled constraint matrix.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "packed_lists.hpp"

namespace mmrstp::lp {

/// A value for each variable, and the list of the nonzero ones if they are few. Zero between uses.
struct PivotRow {
  std::vector<double> values;
  std::vector<int> nonzeros;
  bool sparse = false;
};

/// The matrix [A I] of A x + s = 0. Variables are numbered with the columns of A first; the *logical* s of
/// row i is variable `column_count() + i`. A is held by rows and by columns. A long row whose entries are
/// exact in single precision is also held as a dense array, which vector instructions add up faster.
class Matrix {
 public:
  /// Starts again with no rows. `append_row` then leaves the columns alone until `index_columns`.
  void reset(int column_count);
  void append_row(std::span<const Entry> entries);
  void index_columns();

  [[nodiscard]] int column_count() const { return column_count_; }

  [[nodiscard]] int row_count() const { return rows_.count(); }

  [[nodiscard]] int variable_count() const { return column_count_ + row_count(); }

  [[nodiscard]] std::span<const Entry> row(int index) const { return rows_[index]; }

  [[nodiscard]] std::span<const Entry> column(int index) const { return columns_[index]; }

  /// Calls `visit(row, value)` for each nonzero in a variable's column of [A I].
  template <class Visit>
  void for_each_in_column(int variable, Visit visit) const {
    if (variable >= column_count_) return visit(variable - column_count_, 1.0);
    for (const Entry& entry : columns_[variable]) visit(entry.index, entry.value);
    work_ += 5 + columns_.size(variable);
  }

  /// Adds the rows of [A I], with these multipliers, to a zero `result`.
  void combine_rows(std::span<const Entry> multipliers, PivotRow& result) const;

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct DenseTerm {
    const float* row;
    double multiplier;
  };

  void combine_few(std::span<const Entry> multipliers, PivotRow& result) const;
  void add_dense_terms(double* sums) const;

  int column_count_ = 0;
  bool indexed_ = false;
  SparseLists rows_;
  SparseLists columns_;
  std::vector<std::ptrdiff_t> dense_start_;  // For each row, its place in `dense_rows_`, or -1.
  std::vector<float> dense_rows_;
  std::vector<int> sizes_;
  mutable std::vector<DenseTerm> dense_terms_;
  mutable std::int64_t work_ = 0;
};

}  // namespace mmrstp::lp
