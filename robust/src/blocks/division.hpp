// Whether the edges that still matter fall into blocks that are better solved apart.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "instance/flat_instance.hpp"

namespace mmrstp::robust {

/// Who may use an edge. Checkpoints hold these numbers.
enum class Access : std::uint8_t {
  nobody,
  both,
  adversary,
  /// Both, and the tree is sure to.
  tree_always,
};

/// By edge. Some optimal tree keeps to it.
using Subgraph = std::vector<Access>;

/// The difficulty of a block is measured by the arcs on which a point is fractional.
struct DivisionRule {
  /// An easier instance stays whole.
  int least_fractional_arcs = 100;
  /// The most that the hardest block may have of them, during the opening and at its end. Each block plays
  /// its own opening anew, so only an even division is worth breaking one off.
  double early_share = 0.6;
  double final_share = 0.85;
  /// The effort of a node grows with the tree. So the opening's end, and a search that has ruled out enough
  /// edges, also give way to blocks of which none has more than this part of a tree of so many edges.
  double tree_share = 0.8;
  int least_tree_edges = 100;

  [[nodiscard]] bool is_worth_shortening(const Tree& tree) const {
    return std::ssize(tree) >= least_tree_edges;
  }
};

[[nodiscard]] bool is_fractional(double value);

/// The subgraph's blocks, smallest first, each with its edges and terminals sorted.
[[nodiscard]] std::vector<stp::Part> blocks_of(const stp::FlatGraph& graph, const Subgraph& subgraph);

/// Whether all blocks are smaller than the graph, and none has more than `share` of the fractional arcs.
[[nodiscard]] bool divides_evenly(const stp::FlatGraph& graph, std::span<const stp::Part> blocks,
                                  std::span<const double> point, double share);

/// Whether all blocks are smaller than the graph, and cut the sorted tree as short as the rule asks.
[[nodiscard]] bool shortens(const stp::FlatGraph& graph, std::span<const stp::Part> blocks, const Tree& tree,
                            const DivisionRule& rule);

/// Whether the sorted tree uses only what the subgraph allows it, and all that it is sure to.
[[nodiscard]] bool keeps_to(const Tree& tree, const Subgraph& subgraph);
/// Widens the subgraph so that the sorted tree keeps to it.
void admit_tree(const Tree& tree, Subgraph& subgraph);
void open_to_adversary(std::span<const EdgeIndex> edges, Subgraph& subgraph);

}  // namespace mmrstp::robust
