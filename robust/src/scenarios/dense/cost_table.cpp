#include "scenarios/dense/cost_table.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

namespace mmrstp::robust {
namespace {

/// As a part of a tree's cost.
constexpr double relative_noise = 1e-4;

double power_of_two_near(Cost size) {
  return static_cast<double>(std::bit_floor(static_cast<std::uint64_t>(std::max<Cost>(size, 1))));
}

float rounded_up(double value) {
  const auto nearest = static_cast<float>(value);
  return nearest < value ? std::nextafter(nearest, std::numeric_limits<float>::infinity()) : nearest;
}

}  // namespace

CostTable::CostTable(const ScenarioTask& task) : edge_count_(task.problem.graph().edge_count()) {
  const stp::FlatGraph& graph = task.problem.graph();
  const Goal& goal = task.problem.goal();
  const Cost dearest_tree = std::max<Cost>(std::ranges::max(goal.targets) + task.regret_to_beat, 1);
  unit_ = power_of_two_near(dearest_tree / std::ssize(task.guess));
  noise_ = relative_noise * static_cast<double>(dearest_tree) / unit_;

  std::vector<bool> is_too_dear(edge_count_);
  for (ScenarioIndex scenario; scenario < goal.costs.count(); ++scenario) {
    const std::vector<Cost> costs = goal.costs.costs(scenario);
    const Cost target = goal.targets[scenario];
    step_ = std::gcd(step_, target);
    for (std::size_t edge = 0; edge < edge_count_; ++edge) {
      if (step_ != 1) step_ = std::gcd(step_, costs[edge]);
      if (costs[edge] - target >= task.regret_to_beat) is_too_dear[edge] = true;
    }
    add_row(RowKind::scenario, costs, target, unit_);
  }
  step_ = std::max<Cost>(step_, 1);
  for (const EdgeConstraint& constraint : goal.constraints) {
    std::vector<Cost> costs(edge_count_);
    Cost total = 0;
    for (const auto& [edge, coefficient] : constraint.terms) {
      costs[edge] += coefficient;
      total += is_too_dear[edge] ? 0 : std::abs(coefficient);
    }
    add_row(RowKind::cut, costs, constraint.limit,
            power_of_two_near(total / std::max<Cost>(std::ssize(constraint.terms), 1)));
  }

  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (!is_too_dear[edge_of(arc)] && graph.head(arc) != task.root && graph.head(arc) != graph.tail(arc))
      arcs_.push_back(arc);
  }
  by_edge_.reserve(by_row_.size());
  for (std::size_t edge = 0; edge < edge_count_; ++edge) {
    for (std::size_t row = 0; row < heads_.size(); ++row) by_edge_.push_back(coefficients(row)[edge]);
  }
}

void CostTable::add_row(RowKind kind, std::span<const Cost> costs, Cost limit, double unit) {
  heads_.push_back({kind, -static_cast<double>(limit) / unit});
  for (const Cost cost : costs) by_row_.push_back(rounded_up(-static_cast<double>(cost) / unit));
}

void CostTable::find_violations(std::span<const ArcShare> support, double objective,
                                std::vector<float>& violations) const {
  violations.resize(heads_.size());
  std::ranges::transform(heads_, violations.begin(), [&](const RowHead& head) {
    return static_cast<float>(head.side - (head.kind == RowKind::scenario ? objective : 0));
  });
  vectorised([support, rows = std::ssize(heads_), table = by_edge_.data(), sums = violations.data()] {
    for (const auto [arc, value] : support) {
      const float* entries = table + edge_of(arc) * rows;
      MMRSTP_INDEPENDENT_ITERATIONS
      for (std::ptrdiff_t row = 0; row < rows; ++row) sums[row] -= value * entries[row];
    }
  });
}

}  // namespace mmrstp::robust
