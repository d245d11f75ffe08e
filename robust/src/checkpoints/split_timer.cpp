#include "checkpoints/split_timer.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>

namespace mmrstp::robust {
namespace {

/// The split ends once it has solved so many nodes for each part, or has so many open.
constexpr double most_nodes_per_part = 8;
/// With k nodes each, the longest part exceeds the mean by about this share over the root of k.
constexpr double part_imbalance = 1.5;
/// A node of the split takes as long as so many of a part, since it is cut for longer.
constexpr double split_node_cost = 4;

}  // namespace

bool SplitTimer::is_due(const core::Progress& progress) {
  assert(progress.nodes + 1 >= std::ssize(bounds_));
  bounds_.resize(progress.nodes + 1, progress.lower_bound);
  if (progress.open_nodes < parts_) return false;
  // With P parts and N nodes in all, the wait is  cost k P + (N / P) (1 + imbalance / sqrt k).  This k makes
  // it least.
  const double parts = parts_;
  const double best_per_part =
      std::pow(part_imbalance * expected_nodes(progress) / (2 * split_node_cost * parts * parts), 2.0 / 3);
  return static_cast<double>(progress.open_nodes) >= most_nodes_per_part * parts ||
         static_cast<double>(progress.nodes) >= std::min(best_per_part, most_nodes_per_part) * parts;
}

// The bound of a best-first search rises about evenly with the logarithm of its nodes.
double SplitTimer::expected_nodes(const core::Progress& progress) const {
  const std::int64_t earlier = (progress.nodes + 3) / 4;
  const double rise = progress.lower_bound - bounds_[earlier];
  if (!std::isfinite(rise) || rise <= 0) return std::numeric_limits<double>::infinity();
  const auto nodes = static_cast<double>(progress.nodes);
  const double gap = progress.upper_bound - progress.lower_bound;
  return nodes * std::pow(nodes / static_cast<double>(earlier), gap / rise);
}

}  // namespace mmrstp::robust
