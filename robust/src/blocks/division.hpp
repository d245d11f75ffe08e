// Whether the edges that still matter fall into blocks that are better solved apart.
#pragma once

#include <span>
#include <vector>

#include "instance/flat_instance.hpp"

namespace mmrstp::robust {

/// By edge: whether it belongs to a subgraph that holds some optimal tree.
using Subgraph = std::vector<bool>;

/// The difficulty of a block is measured by the arcs on which a point is fractional.
struct DivisionRule {
  /// An easier instance stays whole.
  int least_fractional_arcs = 100;
  /// The most that the hardest block may have of them, during the opening and at its end. Each block plays
  /// its own opening anew, so only an even division is worth breaking one off.
  double early_share = 0.6;
  double final_share = 0.85;
};

[[nodiscard]] bool is_fractional(double value);

/// The subgraph's blocks, smallest first, each with its edges and terminals sorted.
[[nodiscard]] std::vector<stp::Part> blocks_of(const stp::FlatGraph& graph, const Subgraph& subgraph);

/// Whether all blocks are smaller than the graph, and none has more than `share` of the fractional arcs.
[[nodiscard]] bool divides_evenly(const stp::FlatGraph& graph, const Subgraph& subgraph,
                                  std::span<const double> point, double share);

}  // namespace mmrstp::robust
