// Every tolerance of the search. None of them decides a pruning under an integral objective: they choose
// what to try, and safe bounds decide.
#pragma once

#include <cmath>

namespace mmrstp::core::tolerance {

/// A value this close to an integer is not worth branching on; the LP's own errors are ten times smaller.
inline constexpr double integrality = 1e-6;

/// By how much a row must be violated before the LP can be expected to notice, given its largest coefficient.
inline double violation(double largest_coefficient) { return 1e-6 + 1e-8 * largest_coefficient; }

/// By how much a solution may miss a row with continuous columns, given the largest term's magnitude.
inline double feasibility(double magnitude) { return 1e-6 + 1e-9 * magnitude; }

/// Without an integral objective, the least improvement that is searched for.
inline double improvement(double objective) { return 1e-7 + 1e-10 * std::abs(objective); }

}  // namespace mmrstp::core::tolerance
