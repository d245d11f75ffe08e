// How an adversary reacts to the master's tree. docs/mathematics.md has the argument.
//
// Theta is the cost of the cheapest tree in the worst scenario of the master's tree x. There edge e costs
// l_e + d_e w_e: its lower cost, and its spread times the sum of x on its two arcs. Any Steiner tree, the
// *adversary*, gives the plain cut theta <= sum of those costs over its edges. A *swap* lets the adversary
// react to one arc of x.
#pragma once

#include <algorithm>
#include <vector>

#include "instance/flat_instance.hpp"

namespace mmrstp::robust {

/// "If the tree uses the trigger and it pays, drop these edges and buy those." By itself it leaves a
/// connected graph that holds the terminals.
struct Swap {
  static constexpr double nothing_conceded = 2;

  ArcIndex trigger;
  /// Both sorted.
  std::vector<EdgeIndex> dropped;
  std::vector<EdgeIndex> bought;
  /// By how much it lowers the cut's right side at the point.
  double gain = 0;
  /// Setbacks of this risk or more are conceded: see `Concessions`. Any value gives a valid cut.
  double conceded_risk = nothing_conceded;
  /// What its junctions save.
  Cost bonus = 0;
  /// It is not made if the tree uses one of these triggers, whose swaps it would clash with.
  std::vector<ArcIndex> rivals;
  /// Once it is in a strategy: the vertices of the adversary that it frees and touches; see `SwapPacking`.
  std::vector<VertexIndex> freed;
  std::vector<VertexIndex> touched;
};

/// Whether it is plain that no arborescence has both arcs.
[[nodiscard]] inline bool exclude_each_other(ArcIndex one, ArcIndex other, const stp::FlatGraph& graph) {
  return one != other && (one == reverse(other) || graph.head(one) == graph.head(other));
}

/// Whether no tree makes both swaps.
[[nodiscard]] inline bool are_exempt(const Swap& one, const Swap& other, const stp::FlatGraph& graph) {
  return exclude_each_other(one.trigger, other.trigger, graph) ||
         std::ranges::count(one.rivals, other.trigger) > 0 ||
         std::ranges::count(other.rivals, one.trigger) > 0;
}

/// Two swaps, by their positions in the strategy, that cost `saving` less together than apart.
struct Junction {
  int first = 0;
  int second = 0;
  Cost saving = 0;
  /// As for a swap.
  double gain = 0;
};

/// An adversary with swaps that leave the terminals connected, whichever of them a tree triggers.
struct Strategy {
  Tree tree;
  std::vector<Swap> swaps;
  /// The cut's right side at the point, or a little more.
  double value = 0;
  std::vector<Junction> junctions;
};

}  // namespace mmrstp::robust
