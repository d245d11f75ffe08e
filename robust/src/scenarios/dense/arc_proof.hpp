// The one step of the dense search that rounding errors must not spoil: a bound from any duals.
#pragma once

#include <span>
#include <vector>

#include "scenarios/dense/arc_rows.hpp"

namespace mmrstp::robust {

/// No tree that meets the rows has an objective below `value` plus the reduced costs of its arcs.
struct ArcProof {
  double value = 0;
  /// By column; none is negative. Infinite if the column is barred.
  std::vector<double> reduced_costs;
};

/// For the trees that enter each vertex at most once, enter the required ones, and use no column whose
/// `barriers` entry is other than 0. `duals` has one for each row.
void prove_bound(const ArcRows& rows, std::span<const float> duals, std::span<const float> barriers,
                 const std::vector<bool>& is_required, ArcProof& proof);

}  // namespace mmrstp::robust
