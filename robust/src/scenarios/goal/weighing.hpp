// The bound of an adversary who draws a scenario at random. docs/mathematics.md has the argument.
#pragma once

#include <vector>

#include "instance/exchanges.hpp"
#include "mmrstp/lp/simplex.hpp"
#include "scenarios/goal/scenario_problem.hpp"

namespace mmrstp::robust {

/// Costs between those of the scenarios. No tree's regret times the `scale` is below its cost less the
/// `target`.
struct MeanScenario {
  std::vector<Cost> costs;
  Cost target = 0;
  Cost scale = 1;
};

/// The weights add up to 1.
[[nodiscard]] MeanScenario mean_scenario(const Goal& goal, const std::vector<double>& weights, Cost scale);

/// Seeks the weights of the scenarios under which the cheapest tree has the largest mean regret, by Kelley's
/// cutting planes: a small LP finds the best weights against the trees so far, and a Steiner solve answers
/// them.
class Weighing {
 public:
  /// The problem must outlive it, and have two terminals or more.
  Weighing(const ScenarioProblem& problem, const Options& options);

  /// Tries some weights side by side, and returns the trees that have answered them.
  std::vector<Tree> step();

  [[nodiscard]] Cost bound() const { return bound_; }

  /// No weights give a bound above this.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  /// After a step: the best weights, their mean scenario, its cheapest tree, and the trees that the LP rests
  /// on.
  [[nodiscard]] const std::vector<double>& weights() const { return best_weights_; }

  [[nodiscard]] const MeanScenario& mean() const { return mean_; }

  [[nodiscard]] const Tree& cheapest() const { return cheapest_; }

  [[nodiscard]] std::vector<Tree> support() const;

  [[nodiscard]] Work work() const { return work_ + simplex_.work(); }

 private:
  void add(const Tree& tree);

  const Goal& goal_;
  const Stop stop_;
  std::vector<stp::Solver> solvers_;
  /// A column for each scenario and one for the value; a row for the sum of the weights, and one for each
  /// tree.
  lp::Simplex simplex_;
  std::vector<Tree> trees_;
  /// What the LP counts regrets in.
  double unit_ = 0;
  Cost scale_;
  std::vector<double> best_weights_;
  std::vector<double> next_weights_;
  double best_value_ = -lp::infinity;
  double ceiling_ = lp::infinity;
  MeanScenario mean_;
  Tree cheapest_;
  Cost bound_ = 0;
  Work work_ = 0;
};

/// Makes those exchanges towards `other` that lower the tree's regret and keep it admissible, one by one.
/// Returns the work.
Work descend_towards(Tree& tree, const Tree& other, const Goal& goal, Exchanges& exchanges);

}  // namespace mmrstp::robust
