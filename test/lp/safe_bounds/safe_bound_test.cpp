// Safe bounds against exact arithmetic, and their tightness where costs are of very different sizes.
#include "safe_bounds/safe_bound.hpp"

#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include "lp/support.hpp"

namespace mmrstp::lp::test {
namespace {

/// Wide enough that no sum or product below is rounded.
using Exact =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<200>, boost::multiprecision::et_off>;

/// The least value, over the columns' box, of the Lagrangian less the terms that `claimed` promises on top.
/// The safe bound and its reduced costs are right if the bound is no more than this.
Exact exact_bound(const Problem& problem, std::span<const double> duals, std::span<const double> claimed) {
  Exact sum = Exact(problem.offset);
  std::vector<Exact> reduced_costs;
  reduced_costs.reserve(problem.columns.size());
  for (const Column& column : problem.columns) reduced_costs.push_back(Exact(column.cost));
  for (std::size_t index = 0; index < duals.size(); ++index) {
    const Row& row = problem.rows[index];
    const double side = duals[index] > 0 ? row.lower : row.upper;
    if (std::isinf(side)) continue;
    const Exact dual = Exact(duals[index]);
    sum += dual * side;
    for (const Term& term : row.terms) reduced_costs[term.column] -= dual * term.coefficient;
  }
  for (std::size_t index = 0; index < claimed.size(); ++index) {
    const Column& column = problem.columns[index];
    const Exact rest = reduced_costs[index] - Exact(claimed[index]);
    sum += Exact(claimed[index]) * (claimed[index] > 0 ? column.lower : column.upper);
    sum += rest * (rest > 0 ? column.lower : column.upper);
  }
  return sum;
}

TEST(SafeBound, NeverExceedsTheExactValueOfItsDuals) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Problem problem = disguised(random_problem(10, 14, true, random).problem, 3, random);
    const double size = seed % 2 == 0 ? 1 : 1e11;
    for (Column& column : problem.columns) column.cost *= size;
    Simplex simplex(problem);
    simplex.solve({.iterations = seed % 5 == 0 ? 2 : 1000});
    std::vector<double> duals(simplex.duals().begin(), simplex.duals().end());
    if (seed % 3 == 0) {
      for (double& dual : duals) dual += random.fraction() - 0.5;
    }
    SafeBound bound;
    BoundProver().prove_bound(problem, duals, false, bound);
    ASSERT_TRUE(bound.rigorous);
    const Exact truth = exact_bound(problem, duals, bound.reduced_costs);
    ASSERT_TRUE(Exact(bound.value) <= truth);
    ASSERT_TRUE(Exact(bound.value + 1e-10 * size + 1e-13 * std::abs(bound.value)) >= truth);
  }
}

TEST(SafeBound, ARayThatMissesByRoundingProvesNothing) {
  // 0.1 + 0.2 rounds up, so in doubles the two lower bounds seem to exceed the third row's upper bound.
  const ColumnIndex x(0);
  const ColumnIndex y(1);
  Problem problem{.columns = {{0, 0, 1}, {0, 0, 1}},
                  .rows = {{{{x, 1}}, 0.1, 1}, {{{y, 1}}, 0.2, 1}, {{{x, 1}, {y, 1}}, 0, 0.1 + 0.2}}};
  const std::vector<double> ray{1, 1, -1};
  SafeBound bound;
  EXPECT_FALSE(BoundProver().prove_infeasible(problem, ray, bound));
  problem.rows[2].upper = 0.3 - 1e-15;
  EXPECT_TRUE(BoundProver().prove_infeasible(problem, ray, bound));
  EXPECT_EQ(bound.value, infinity);
}

TEST(SafeBound, SaysWhenAMissingBoundWasTrusted) {
  const ColumnIndex x(0);
  Simplex simplex({.columns = {{1, -infinity, infinity}}, .rows = {{{{x, 3}}, 1, infinity}}});
  ASSERT_EQ(simplex.solve({.iterations = 0}), Status::iteration_limit);
  EXPECT_EQ(simplex.safe_bound().value, -infinity);
  ASSERT_EQ(simplex.solve(), Status::optimal);
  EXPECT_FALSE(simplex.safe_bound().rigorous);
  EXPECT_NEAR(simplex.safe_bound().value, 1.0 / 3, 1e-12);
}

/// An assignment problem: its optimum is integral, so enumeration gives the true value.
struct Assignment {
  static constexpr int size = 6;

  explicit Assignment(const std::vector<double>& costs) {
    problem.rows.assign(2 * size, {{}, 1, 1});
    for (int cell = 0; cell < size * size; ++cell) {
      const ColumnIndex column = problem.add_column({costs[cell], 0, 1});
      problem.rows[cell / size].terms.push_back({column, 1});
      problem.rows[size + cell % size].terms.push_back({column, 1});
    }
    std::vector<int> order{0, 1, 2, 3, 4, 5};
    do {
      double cost = 0;
      for (int row = 0; row < size; ++row) cost += costs[row * size + order[row]];
      optimum = std::min(optimum, cost);
    } while (std::ranges::next_permutation(order).found);
  }

  void expect_resolved(double precision) const {
    Simplex simplex(problem);
    ASSERT_EQ(simplex.solve(), Status::optimal);
    EXPECT_NEAR(simplex.objective(), optimum, precision);
    EXPECT_LE(simplex.safe_bound().value, optimum);
    EXPECT_GE(simplex.safe_bound().value, optimum - precision);
  }

  Problem problem;
  double optimum = infinity;
};

TEST(MixedCosts, SmallCostsCountBesideOnesTenMillionTimesAsLarge) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<double> costs(36);
    for (double& cost : costs) cost = draw(random, 1, 9);
    // One large cost, of either sign, or a whole row of them so that one must be paid.
    for (int cell = 0; cell < (seed % 2 == 0 ? 1 : 6); ++cell) costs[cell] += seed % 4 < 2 ? 9e7 : -9e7;
    Assignment(costs).expect_resolved(1e-4);
  }
}

TEST(MixedCosts, HugeCostsThatDifferByOneAreToldApart) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<double> costs(36);
    for (double& cost : costs) cost = 1e11 + draw(random, 0, 3);
    Assignment(costs).expect_resolved(0.01);
  }
}

/// Rows like theta cuts arrive after the first solve. The optimum is integral by construction: choose one
/// of each pair of columns, at the cost of the larger of two nearly equal sums.
TEST(MixedCosts, RowsOfTwoScalesAreResolvedToLessThanOneUnit) {
  for (const double large : {1e5, 1e8, 1e11}) {
    Problem problem;
    const ColumnIndex theta = problem.add_column({-1, 0, 100 * large});
    Row first{{{theta, 1}}, -infinity, 7};
    Row second{{{theta, 1}}, -infinity, 6};
    for (int pair = 0; pair < 20; ++pair) {
      const double size = pair % 2 == 0 ? large : 50;
      const ColumnIndex left = problem.add_column({2 * size + 1, 0, 1});
      const ColumnIndex right = problem.add_column({2 * size + 3, 0, 1});
      problem.rows.push_back({{{left, 1}, {right, 1}}, 1, 1});
      for (Row* row : {&first, &second})
        row->terms.insert(row->terms.end(), {{left, -size}, {right, -size - 1}});
    }
    Simplex simplex(problem);
    ASSERT_EQ(simplex.solve(), Status::optimal);
    for (const Row& row : {first, second}) {
      simplex.add_row(row);
      ASSERT_EQ(simplex.solve(), Status::optimal);
      const double optimum = 10 * large + 10 * 50 + 20 - row.upper;
      EXPECT_LE(simplex.safe_bound().value, optimum) << large;
      EXPECT_GE(simplex.safe_bound().value, optimum - 0.05) << large;
    }
  }
}

}  // namespace
}  // namespace mmrstp::lp::test
