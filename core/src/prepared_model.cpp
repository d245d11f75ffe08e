#include "prepared_model.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "tolerances.hpp"

namespace mmrstp::core {

PreparedModel::PreparedModel(const Model& model)
    : problem(model.problem),
      sums(model.sums),
      is_integer(problem.columns.size()),
      sums_of(problem.columns.size()),
      integral_objective(model.integral_objective),
      objective_step(static_cast<double>(model.objective_step)) {
  if (objective_step < 1) throw std::invalid_argument("the objective's step is not positive");
  for (const lp::Column& column : problem.columns) {
    if (!std::isfinite(column.cost) || std::isnan(column.lower) || std::isnan(column.upper)) {
      throw std::invalid_argument("a column has a cost that is not finite or a bound that is NaN");
    }
  }
  for (lp::Row& row : problem.rows) normalise(row, column_count());
  for (const ColumnIndex column : model.integers) {
    if (column < 0 || column >= column_count())
      throw std::invalid_argument("an integer is no column of the model");
    if (is_integer[column] != 0) continue;
    is_integer[column] = 1;
    integers.push_back(column);
    problem.columns[column].lower = std::ceil(problem.columns[column].lower);
    problem.columns[column].upper = std::floor(problem.columns[column].upper);
  }
  for (lp::Row& sum : sums) {
    normalise(sum, column_count());
    sum.lower = std::ceil(sum.lower);
    sum.upper = std::floor(sum.upper);
    for (const auto& [column, coefficient] : sum.terms) {
      const lp::Column& bounds = problem.columns[column];
      if (is_integer[column] == 0 || !std::isfinite(bounds.upper - bounds.lower) || coefficient < 1 ||
          coefficient != std::floor(coefficient)) {
        throw std::invalid_argument("a sum needs bounded integer columns and positive integer coefficients");
      }
      sums_of[column].emplace_back(is_integer.size());
    }
    is_integer.push_back(1);
  }
  for (const lp::Row& row : model.starting_cuts) starting_cuts.push_back(make_cut(row));
  for (const lp::Row& row : model.pooled_cuts) pooled_cuts.push_back(make_cut(row));
}

CutPointer PreparedModel::make_cut(lp::Row row) const {
  normalise(row, column_count());
  std::erase_if(row.terms, [&](const lp::Term& term) {
    return problem.columns[term.column].lower == 0 && problem.columns[term.column].upper == 0;
  });
  return std::make_shared<const Cut>(std::move(row));
}

void PreparedModel::complete_sums(std::span<double> values) const {
  for (ColumnIndex variable(column_count()); variable < variable_count(); ++variable) {
    values[variable] = activity(sum(variable), values);
  }
}

bool PreparedModel::admits(std::span<const double> values) const {
  for (ColumnIndex column; column < column_count(); ++column) {
    const double value = values[column];
    const double slack = is_integer[column] != 0 ? 0 : tolerance::feasibility(std::abs(value));
    const lp::Column& bounds = problem.columns[column];
    if (!std::isfinite(value) || value < bounds.lower - slack || value > bounds.upper + slack) return false;
  }
  const auto holds = [&](const lp::Row& row) {
    long double sum = 0;
    // Whole numbers add up exactly, so only the other terms earn a tolerance.
    double magnitude = 0;
    for (const auto& [column, coefficient] : row.terms) {
      sum += static_cast<long double>(coefficient) * values[column];
      if (is_integer[column] == 0 || coefficient != std::floor(coefficient)) {
        magnitude = std::max(magnitude, std::abs(coefficient * values[column]));
      }
    }
    const double slack = tolerance::feasibility(magnitude);
    return sum >= row.lower - slack && sum <= row.upper + slack;
  };
  return std::all_of(problem.rows.begin(), problem.rows.end(), holds) &&
         std::all_of(sums.begin(), sums.end(), holds);
}

double PreparedModel::objective(std::span<const double> values) const {
  long double sum = problem.offset;
  for (ColumnIndex column; column < column_count(); ++column) {
    sum += static_cast<long double>(problem.columns[column].cost) * values[column];
  }
  return static_cast<double>(sum);
}

double PreparedModel::cutoff_for(double objective) const {
  if (!std::isfinite(objective)) return objective;
  // A solution's continuous columns may leave its objective a little above the whole number it stands for.
  return integral_objective ? round_bound(objective - tolerance::integrality) - objective_step
                            : objective - tolerance::improvement(objective);
}

double PreparedModel::round_bound(double bound) const {
  if (!integral_objective || !std::isfinite(bound)) return bound;
  const double whole = std::ceil(bound);
  const double excess = std::fmod(whole, objective_step);
  return whole - excess + (excess > 0 ? objective_step : 0);
}

}  // namespace mmrstp::core
