// Clp's dual simplex behind the calls of lp::Simplex.
#pragma once

#include <ClpSimplex.hpp>
#include <algorithm>
#include <climits>
#include <span>
#include <vector>

#include "mmrstp/lp/simplex.hpp"

namespace mmrstp::perf {

/// Gives Clp what a careful user would: new rows in one batch, and with `keep_factors` its work arrays and
/// factorisation kept between solves. It computes no safe bounds, so their cost counts against us alone.
template <bool keep_factors, bool scaled>
class ClpSimplexPeer {
 public:
  explicit ClpSimplexPeer(const lp::Problem& problem) : offset_(problem.offset) {
    model_.setLogLevel(0);
    if (!scaled) model_.scaling(0);
    model_.setPerturbation(50);  // The setting of Clp's own binary.
    model_.resize(0, static_cast<int>(problem.columns.size()));
    for (lp::ColumnIndex index; index < std::ssize(problem.columns); ++index) {
      set_bounds(index, problem.columns[index].lower, problem.columns[index].upper);
      set_cost(index, problem.columns[index].cost);
    }
    for (const lp::Row& row : problem.rows) add_row(row);
    flush_rows();
  }

  void add_row(const lp::Row& row) {
    for (const lp::Term& term : row.terms) {
      new_rows_.columns.push_back(term.column);
      new_rows_.values.push_back(term.coefficient);
    }
    new_rows_.starts.push_back(static_cast<CoinBigIndex>(new_rows_.columns.size()));
    new_rows_.lower.push_back(finite(row.lower));
    new_rows_.upper.push_back(finite(row.upper));
  }

  void remove_rows(std::span<const lp::RowIndex> rows) {
    flush_rows();
    const std::vector<int> indices(rows.begin(), rows.end());
    model_.deleteRows(static_cast<int>(indices.size()), indices.data());
    same_basis_ = false;
  }

  void set_bounds(lp::ColumnIndex column, double lower, double upper) {
    if (trying_) column_undo_.push_back({column, model_.columnLower()[column], model_.columnUpper()[column]});
    model_.setColumnBounds(column, finite(lower), finite(upper));
  }

  void set_bounds(lp::RowIndex row, double lower, double upper) {
    flush_rows();
    if (trying_) row_undo_.push_back({row, model_.rowLower()[row], model_.rowUpper()[row]});
    model_.setRowBounds(row, finite(lower), finite(upper));
  }

  void set_cost(lp::ColumnIndex column, double cost) { model_.setObjectiveCoefficient(column, cost); }

  void set_basis(const lp::Basis& basis) {
    flush_rows();
    if (!model_.statusExists()) model_.createStatus();
    for (int index = 0; index < model_.numberColumns(); ++index) {
      model_.setColumnStatus(index, translated(basis.columns[index]));
    }
    for (int index = 0; index < model_.numberRows(); ++index) {
      model_.setRowStatus(index, translated(basis.rows[index]));
    }
    same_basis_ = false;
  }

  lp::Status solve(const lp::Limits& limits = {}) {
    flush_rows();
    model_.setDualObjectiveLimit(finite(limits.cutoff - offset_));
    model_.setMaximumIterations(static_cast<int>(std::min<std::int64_t>(limits.iterations, INT_MAX)));
    constexpr int keep_arrays = 1;
    constexpr int reuse_factors = 2;
    constexpr int skip_set_up = 4;
    model_.dual(0, keep_factors ? keep_arrays | (same_basis_ ? reuse_factors | skip_set_up : 0) : 0);
    same_basis_ = true;
    iterations_ += model_.numberIterations();
    if (model_.isProvenOptimal()) return lp::Status::optimal;
    if (model_.isProvenPrimalInfeasible()) return lp::Status::infeasible;
    if (model_.isProvenDualInfeasible()) return lp::Status::unbounded;
    return model_.isIterationLimitReached() ? lp::Status::iteration_limit : lp::Status::numerical_trouble;
  }

  [[nodiscard]] double objective() const { return model_.objectiveValue() + offset_; }

  [[nodiscard]] int row_count() const {
    return model_.numberRows() + static_cast<int>(new_rows_.lower.size());
  }

  [[nodiscard]] lp::BasisStatus status(lp::RowIndex row) const {
    const bool basic =
        row >= model_.numberRows() || !model_.statusExists() || model_.getRowStatus(row) == ClpSimplex::basic;
    return basic ? lp::BasisStatus::basic : lp::BasisStatus::at_lower;
  }

  void safe_bound() {}

  void checkpoint() {
    flush_rows();
    if (!model_.statusExists()) model_.createStatus();
    status_.assign(model_.statusArray(), model_.statusArray() + model_.numberColumns() + model_.numberRows());
    column_undo_.clear();
    row_undo_.clear();
    trying_ = true;
  }

  void rollback() {
    for (; !column_undo_.empty(); column_undo_.pop_back()) {
      model_.setColumnBounds(column_undo_.back().index, column_undo_.back().lower, column_undo_.back().upper);
    }
    for (; !row_undo_.empty(); row_undo_.pop_back()) {
      model_.setRowBounds(row_undo_.back().index, row_undo_.back().lower, row_undo_.back().upper);
    }
    std::ranges::copy(status_, model_.statusArray());
    same_basis_ = false;
  }

  [[nodiscard]] std::int64_t iterations() const { return iterations_; }

 private:
  struct Bounds {
    int index;
    double lower;
    double upper;
  };

  struct Rows {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> columns;
    std::vector<double> values;
    std::vector<double> lower;
    std::vector<double> upper;
  };

  static double finite(double value) { return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX); }

  static ClpSimplex::Status translated(lp::BasisStatus status) {
    if (status == lp::BasisStatus::basic) return ClpSimplex::basic;
    if (status == lp::BasisStatus::free) return ClpSimplex::isFree;
    return status == lp::BasisStatus::at_lower ? ClpSimplex::atLowerBound : ClpSimplex::atUpperBound;
  }

  void flush_rows() {
    if (new_rows_.lower.empty()) return;
    model_.addRows(static_cast<int>(new_rows_.lower.size()), new_rows_.lower.data(), new_rows_.upper.data(),
                   new_rows_.starts.data(), new_rows_.columns.data(), new_rows_.values.data());
    new_rows_ = {};
    same_basis_ = trying_ = false;
  }

  ClpSimplex model_;
  double offset_;
  Rows new_rows_;
  bool same_basis_ = false;
  bool trying_ = false;
  std::vector<unsigned char> status_;
  std::vector<Bounds> column_undo_;
  std::vector<Bounds> row_undo_;
  std::int64_t iterations_ = 0;
};

}  // namespace mmrstp::perf
