// The LU factors of the basis, with the update of Forrest and Tomlin (1972).
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "../matrix.hpp"
#include "markowitz.hpp"
#include "step_vector.hpp"

namespace mmrstp::lp {

/// Keeps R_t ... R_1 L^-1 B = U, with each R a row operation and U triangular.
///
/// Vectors are indexed by *step*, a diagonal position of U. Each row of the matrix has a step, fixed until
/// the next factorisation, and so has each basic variable. The *kernel*, the basic columns in the rows
/// whose logical is not basic, is all that is eliminated, and takes the first steps. The basic logicals
/// follow; their columns of U are unit vectors, so a new row is just one more such step.
///
/// An update *retires* the step of the leaving variable and gives the entering one a new last step.
/// Nothing is deleted: the retired row and column stay in U, and what they produce is discarded. So an
/// update costs only its own entries, and is undone by dropping them.
class Factor {
 public:
  /// Factorises the basis of these variables. If they are too many, too few or dependent, some are left out
  /// or joined by logicals. On return `basic[step]` is the variable of each step.
  void factorise(const Matrix& matrix, std::vector<int>& basic);

  /// Makes later factorisations favour accuracy over sparsity.
  void be_careful() { careful_ = true; }

  /// Extends the basis by a row and its logical. `entries` are the row's basic columns, by step.
  void append_row(std::span<const Entry> entries);

  [[nodiscard]] int step_count() const { return static_cast<int>(lu_.inverse_pivots.size()); }

  [[nodiscard]] int update_count() const { return static_cast<int>(lu_.updates.size()); }

  [[nodiscard]] int step_of_row(int row) const { return lu_.step_of_row[row]; }

  [[nodiscard]] int row_of_step(int step) const { return lu_.row_of_step[step]; }

  /// Solves B x = b, from the steps of rows to the steps of basic variables.
  void solve(StepVector<double>& vector);
  /// Solves B^T y = c, from the steps of basic variables to the steps of rows.
  void solve_transposed(StepVector<double>& vector);

  /// Sets a zero `vector` to the row of B^-1 at `step`, which is about to leave.
  void solve_leaving(int step, StepVector<double>& vector);
  /// Solves for two right-hand sides, of which the first is the column about to enter.
  void solve_entering(StepVector<Pair>& vector);
  /// Exchanges the variables of the last two calls, given the entering column's result at the leaving step.
  void update(double pivot);

  /// Whether the updates have slowed the solves by as much as a new factorisation costs.
  [[nodiscard]] bool worn() const;

  /// Remembers the present factors. No row may be appended until `forget`.
  void remember();
  void restore();

  void forget() { memory_ = Memory::none; }

  [[nodiscard]] std::int64_t work() const { return work_ + markowitz_.work(); }

 private:
  struct Update {
    int retired_step;
    int new_step;
    double retired_inverse_pivot;
  };

  struct Triangles {
    int kernel_size = 0;
    std::vector<int> step_of_row;
    std::vector<int> row_of_step;  // -1 for the steps of updates.
    SparseLists lower_columns;     // By kernel step.
    SparseLists lower_rows;
    std::vector<std::uint64_t> has_lower_column;  // A bit for each kernel step.
    std::vector<std::uint64_t> has_lower_row;
    SparseLists upper_columns;  // By step, without the diagonal.
    SparseLists upper_rows;
    std::vector<double> inverse_pivots;  // 0 once retired.
    std::vector<Update> updates;
    SparseLists row_operations;  // By update: the new step as a combination of earlier ones.
    std::int64_t factorisation_work = 0;
    std::int64_t update_entries = 0;
    std::int64_t wear = 0;
  };

  enum class Memory : std::uint8_t { none, in_place, set_aside };

  const Elimination& eliminate_kernel(const Matrix& matrix, std::span<const int> basic);
  void repair(const Matrix& matrix, const Elimination& elimination, std::vector<int>& basic) const;
  void number_steps(const Matrix& matrix, const Elimination& elimination, std::vector<int>& basic);
  void store_lower(const Elimination& elimination);
  void store_upper(const Matrix& matrix, const Elimination& elimination, std::span<const int> basic);
  void undo_update();

  template <bool hypersparse, class Value>
  void forward(StepVector<Value>& vector);
  template <bool hypersparse>
  void backward(StepVector<double>& vector, int leaving_step);
  template <bool hypersparse, class Value>
  void finish(StepVector<Value>& vector);

  Triangles lu_;
  bool careful_ = false;

  Memory memory_ = Memory::none;
  Triangles set_aside_;
  int remembered_updates_ = 0;
  std::int64_t remembered_wear_ = 0;

  int leaving_step_ = 0;
  std::vector<Entry> leaving_row_;  // The row of U^-1 at the leaving step.
  std::vector<Entry> spike_;        // The entering column before the solve with U.

  Markowitz markowitz_;
  std::vector<int> kernel_rows_;
  std::vector<int> kernel_columns_;
  std::vector<int> kernel_place_;  // By row: its place in `kernel_rows_`, or -1.
  std::vector<int> column_steps_;  // By place in `kernel_columns_`.
  std::vector<int> sizes_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::lp
