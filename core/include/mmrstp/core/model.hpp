// A mixed-integer program, of which callbacks may hold back any number of rows.
#pragma once

#include <cstdint>
#include <vector>

#include "mmrstp/lp/problem.hpp"

namespace mmrstp::core {

using lp::ColumnIndex;

struct Model {
  /// The columns, and the rows that every LP holds.
  lp::Problem problem;
  std::vector<ColumnIndex> integers;
  /// Sums of integer columns with positive integer coefficients, and their ranges, to branch on as if they
  /// were columns. Sum k goes by the index `problem.columns.size() + k`. It takes a row of the LP only while
  /// its range is not implied by its columns' bounds. The ranges given here are constraints.
  std::vector<lp::Row> sums;
  /// Valid inequalities that the first LP holds and that leave it once they are slack.
  std::vector<lp::Row> starting_cuts;
  /// Valid inequalities that enter an LP when they are violated.
  std::vector<lp::Row> pooled_cuts;
  /// Promises that the best objective of every assignment of the integer columns is a whole number.
  bool integral_objective = false;
  /// With `integral_objective`: that number is a multiple of this one, which is positive.
  std::int64_t objective_step = 1;
};

}  // namespace mmrstp::core
