// What branching on each variable has gained so far, per unit by which it moved the variable.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "open_node.hpp"

namespace mmrstp::core {

struct Observation {
  ColumnIndex variable;
  Direction direction = Direction::down;
  double gain_per_unit = 0;
  double weight = 1;
};

class Pseudocosts {
 public:
  explicit Pseudocosts(const PreparedModel& model) : means_(model.variable_count()) {
    for (ColumnIndex variable; variable < model.variable_count(); ++variable) {
      double scale = lp::infinity;
      if (!model.is_sum(variable))
        scale = std::abs(model.problem.columns[variable].cost);
      else
        for (auto& t : model.sum(variable).terms)
          scale = std::min(scale, std::abs(model.problem.columns[t.column].cost));
      scales_.push_back(std::pow(scale + 1, 0.0));
    }
  }

  std::vector<double> scales_;

  void record(const Observation& observation) {
    const auto side = static_cast<std::size_t>(observation.direction);
    means_[observation.variable][side].add(observation.gain_per_unit, observation.weight);
    overall_[side].add(observation.gain_per_unit / scales_[observation.variable], observation.weight);
  }

  [[nodiscard]] int count(ColumnIndex variable, Direction direction) const {
    return means_[variable][static_cast<std::size_t>(direction)].count;
  }

  /// The variable's mean gain per unit, or that of all variables if it has none.
  [[nodiscard]] double estimate(ColumnIndex variable, Direction direction) const {
    const auto side = static_cast<std::size_t>(direction);
    const Mean& mean = means_[variable][side].count > 0 ? means_[variable][side] : overall_[side];
    return (mean.count > 0 ? mean.sum / mean.total : 1) * (&mean == &overall_[side] ? scales_[variable] : 1);
  }

 private:
  struct Mean {
    double sum = 0;
    int count = 0;

    double total = 0;

    void add(double value, double weight) {
      sum = sum * 1.0 + value * weight;
      total = total * 1.0 + weight;
      ++count;
    }
  };

  std::vector<std::array<Mean, 2>> means_;
  std::array<Mean, 2> overall_;
};

}  // namespace mmrstp::core
