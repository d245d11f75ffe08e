// What branching on each variable has gained so far, per unit by which it moved the variable.
#pragma once

#include <array>
#include <vector>

#include "open_node.hpp"

namespace mmrstp::core {

struct Observation {
  ColumnIndex variable;
  Direction direction = Direction::down;
  double gain_per_unit = 0;
};

class Pseudocosts {
 public:
  explicit Pseudocosts(int variable_count) : means_(variable_count) {}

  void record(const Observation& observation) {
    const auto side = static_cast<std::size_t>(observation.direction);
    means_[observation.variable][side].add(observation.gain_per_unit);
    overall_[side].add(observation.gain_per_unit);
  }

  [[nodiscard]] int count(ColumnIndex variable, Direction direction) const {
    return means_[variable][static_cast<std::size_t>(direction)].count;
  }

  /// The variable's mean gain per unit, or that of all variables if it has none.
  [[nodiscard]] double estimate(ColumnIndex variable, Direction direction) const {
    const auto side = static_cast<std::size_t>(direction);
    const Mean& mean = means_[variable][side].count > 0 ? means_[variable][side] : overall_[side];
    return mean.count > 0 ? mean.sum / mean.count : 1;
  }

 private:
  struct Mean {
    double sum = 0;
    int count = 0;

    void add(double value) {
      sum += value;
      ++count;
    }
  };

  std::vector<std::array<Mean, 2>> means_;
  std::array<Mean, 2> overall_;
};

}  // namespace mmrstp::core
