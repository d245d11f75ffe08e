// Small integer programs with answers by enumeration, and callbacks made of lambdas.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "mmrstp/core/solve.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::test {

using lp::ColumnIndex;

inline bool meets(const lp::Row& row, std::span<const double> values) {
  double sum = 0;
  for (const auto& [column, coefficient] : row.terms) sum += coefficient * values[column];
  return sum >= row.lower - 1e-6 && sum <= row.upper + 1e-6;
}

inline bool meets_all(const std::vector<lp::Row>& rows, std::span<const double> values) {
  return std::all_of(rows.begin(), rows.end(), [&](const lp::Row& row) { return meets(row, values); });
}

inline double objective_of(const core::Model& model, std::span<const double> values) {
  double sum = model.problem.offset;
  for (std::size_t column = 0; column < values.size(); ++column)
    sum += model.problem.columns[column].cost * values[column];
  return sum;
}

/// General integers, ranges, equations and sums. In one model of three, a cost is 10^7 times the rest.
inline core::Model random_integer_program(Random& random) {
  core::Model model{.integral_objective = random.below(2) == 0};
  const auto draw = [&](int low, int high) { return static_cast<double>(random.between(low, high)); };
  std::vector<double> inside;
  for (int count = 3 + random.below(5); count > 0; --count) {
    const double lower = draw(-2, 0);
    model.integers.push_back(model.problem.add_column({draw(-9, 9), lower, lower + draw(1, 3)}));
    inside.push_back(lower + draw(0, 1));
  }
  if (random.below(3) == 0) model.problem.columns[0].cost *= 1e7;
  const auto random_row = [&](int least_coefficient, int largest_coefficient) {
    lp::Row row;
    double centre = 0;
    for (const ColumnIndex column : model.integers) {
      if (random.below(3) == 0) continue;
      row.terms.push_back({column, draw(least_coefficient, largest_coefficient)});
      centre += row.terms.back().coefficient * inside[column];
    }
    if (random.below(3) > 0) row.lower = centre - draw(-1, 4);
    if (random.below(3) > 0) row.upper = std::max(row.lower, centre + draw(-1, 4));
    return row;
  };
  for (int count = 1 + random.below(5); count > 0; --count) model.problem.rows.push_back(random_row(-7, 7));
  for (int count = random.below(3); count > 0; --count) model.sums.push_back(random_row(1, 3));
  return model;
}

/// An optimal solution of a model whose columns are all bounded integers.
inline std::optional<std::vector<double>> enumerated_solution(const core::Model& model) {
  std::optional<std::vector<double>> best;
  std::vector<double> values;
  values.reserve(model.problem.columns.size());
  for (const lp::Column& column : model.problem.columns) values.push_back(column.lower);
  while (true) {
    if ((!best || objective_of(model, values) < objective_of(model, *best)) &&
        meets_all(model.problem.rows, values) && meets_all(model.sums, values)) {
      best = values;
    }
    std::size_t column = 0;
    for (; column < values.size() && ++values[column] > model.problem.columns[column].upper; ++column) {
      values[column] = model.problem.columns[column].lower;
    }
    if (column == values.size()) return best;
  }
}

/// A knapsack of several rows, whose search takes hundreds of nodes from about 25 items.
inline core::Model knapsack(int items, std::uint64_t seed) {
  Random random(seed);
  core::Model model{.integral_objective = true};
  model.problem.rows.resize(4, {.upper = 25.0 * items});
  for (int item = 0; item < items; ++item) {
    auto profit = static_cast<double>(random.between(0, 30));
    for (lp::Row& row : model.problem.rows) {
      row.terms.push_back({ColumnIndex(item), static_cast<double>(random.between(1, 100))});
      profit += row.terms.back().coefficient;
    }
    model.integers.push_back(model.problem.add_column({-profit, 0, 1}));
  }
  return model;
}

using Hook = std::function<void(core::Node&)>;

/// Holds back `lazy_rows`, and calls the hooks that are set.
struct Hooks {
  std::vector<lp::Row> lazy_rows;
  Hook on_separate;
  Hook on_propagate;
  Hook on_find_solutions;
  std::function<std::optional<ColumnIndex>(core::Node&)> on_branch;
};

class HookedCallbacks final : public core::Callbacks {
 public:
  explicit HookedCallbacks(Hooks hooks) : hooks_(std::move(hooks)) {}

  bool check(core::Node& /*node*/, std::span<double> candidate) override {
    return meets_all(hooks_.lazy_rows, candidate);
  }

  core::Enforcement enforce(core::Node& node) override {
    for (const lp::Row& row : hooks_.lazy_rows) {
      if (node.add_cut(row)) return core::Enforcement::violated;
    }
    return core::Enforcement::feasible;
  }

  void separate(core::Node& node) override { call(hooks_.on_separate, node); }

  void propagate(core::Node& node) override { call(hooks_.on_propagate, node); }

  void find_solutions(core::Node& node) override { call(hooks_.on_find_solutions, node); }

  std::optional<ColumnIndex> branch(core::Node& node) override {
    return hooks_.on_branch ? hooks_.on_branch(node) : std::nullopt;
  }

 private:
  static void call(const Hook& hook, core::Node& node) {
    if (hook) hook(node);
  }

  Hooks hooks_;
};

inline core::CallbackFactory hooked(const Hooks& hooks) {
  return [hooks](int) { return std::make_unique<HookedCallbacks>(hooks); };
}

}  // namespace mmrstp::test
