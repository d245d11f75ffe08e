// Random linear programs, and a check of optimality that shares nothing with the simplex.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "mmrstp/lp/simplex.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::lp::test {

inline double draw(Random& random, int low, int high) {
  return static_cast<double>(random.between(low, high));
}

inline std::vector<int> random_order(std::size_t size, Random& random) {
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  return order;
}

/// A row of small integers that `point` satisfies, often with equality.
inline Row random_row(const std::vector<double>& point, int size, Random& random) {
  Row row;
  double activity = 0;
  for (const int column : random_order(point.size(), random)) {
    if (std::ssize(row.terms) == size) break;
    row.terms.push_back({ColumnIndex(column), draw(random, 1, 4) * (random.below(2) == 0 ? 1 : -1)});
    activity += row.terms.back().coefficient * point[column];
  }
  const int kind = random.below(6);
  if (kind != 0 && kind != 1) row.lower = activity - draw(random, 0, 1);
  if (kind != 2 && kind != 3) row.upper = activity + draw(random, 0, 1);
  return row;
}

struct FeasibleProblem {
  Problem problem;
  std::vector<double> point;
};

/// A degenerate problem with a known feasible point. Unless `boxed` it has columns without bounds, and may
/// be unbounded.
inline FeasibleProblem random_problem(int rows, int columns, bool boxed, Random& random) {
  FeasibleProblem result;
  result.problem.offset = draw(random, -5, 5);
  for (int index = 0; index < columns; ++index) {
    const double value = draw(random, -1, 2);
    Column column{draw(random, -4, 4), value - draw(random, 0, 2), value + draw(random, 0, 2)};
    if (!boxed && random.below(4) == 0) column.lower = -infinity;
    if (!boxed && random.below(3) == 0) column.upper = infinity;
    result.problem.add_column(column);
    result.point.push_back(value);
  }
  for (int index = 0; index < rows; ++index) {
    const int size = random.below(8) == 0 ? columns : 1 + random.below(5);
    result.problem.rows.push_back(random_row(result.point, size, random));
  }
  return result;
}

/// The same problem in another order, with rows and columns scaled by up to 10^`decades` either way.
inline Problem disguised(const Problem& problem, double decades, Random& random) {
  const auto draw_scale = [&] { return std::pow(10.0, decades * (2 * random.fraction() - 1)); };
  Problem result{.offset = problem.offset};
  std::vector<Term> images(problem.columns.size());
  for (const int index : random_order(problem.columns.size(), random)) {
    const Column& column = problem.columns[index];
    const double scale = draw_scale();
    images[index] = {result.add_column({column.cost * scale, column.lower / scale, column.upper / scale}),
                     scale};
  }
  for (const int index : random_order(problem.rows.size(), random)) {
    const double scale = draw_scale();
    Row& row = result.rows.emplace_back(problem.rows[index]);
    for (Term& term : row.terms) {
      term = {images[term.column].column, term.coefficient * images[term.column].coefficient * scale};
    }
    row.lower *= scale;
    row.upper *= scale;
  }
  return result;
}

/// Statuses drawn blindly, so the basis is usually singular and of the wrong size.
inline Basis random_basis(const Problem& problem, Random& random) {
  Basis basis{std::vector<BasisStatus>(problem.columns.size()),
              std::vector<BasisStatus>(problem.rows.size())};
  for (auto* statuses : {&basis.columns, &basis.rows}) {
    for (BasisStatus& status : *statuses) status = static_cast<BasisStatus>(random.below(7) % 4);
  }
  return basis;
}

/// Whether the solution satisfies the Karush-Kuhn-Tucker conditions, and the safe bound meets its value.
inline testing::AssertionResult is_optimal(const Problem& problem, Simplex& simplex) {
  constexpr double slack = 2e-6;
  const auto complementary = [](double value, double lower, double upper, double multiplier) {
    return value >= lower - slack && value <= upper + slack &&
           (multiplier <= slack || value <= lower + slack) &&
           (multiplier >= -slack || value >= upper - slack);
  };
  std::vector<double> reduced_costs;
  reduced_costs.reserve(problem.columns.size());
  for (const Column& column : problem.columns) reduced_costs.push_back(column.cost);
  for (std::size_t index = 0; index < problem.rows.size(); ++index) {
    const Row& row = problem.rows[index];
    double activity = 0;
    for (const Term& term : row.terms) {
      activity += term.coefficient * simplex.values()[term.column];
      reduced_costs[term.column] -= term.coefficient * simplex.duals()[index];
    }
    if (!complementary(activity, row.lower, row.upper, simplex.duals()[index]) ||
        std::abs(activity - simplex.row_activities()[index]) > slack) {
      return testing::AssertionFailure() << "row " << index << " at " << activity;
    }
  }
  double objective = problem.offset;
  for (std::size_t index = 0; index < problem.columns.size(); ++index) {
    const Column& column = problem.columns[index];
    objective += column.cost * simplex.values()[index];
    if (!complementary(simplex.values()[index], column.lower, column.upper, reduced_costs[index]) ||
        std::abs(reduced_costs[index] - simplex.reduced_costs()[index]) > slack) {
      return testing::AssertionFailure()
             << "column " << index << " with reduced cost " << reduced_costs[index];
    }
  }
  const double bound = simplex.safe_bound().value;
  if (std::abs(objective - simplex.objective()) <= slack && std::abs(objective - bound) <= 10 * slack) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "objective " << objective << ", reported " << simplex.objective()
                                     << ", safe bound " << bound;
}

}  // namespace mmrstp::lp::test
