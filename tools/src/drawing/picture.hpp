// A network, a tree and its adversary in Graphviz's DOT language.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mmrstp/robust/network.hpp"

namespace mmrstp::tools {

enum class View {
  /// All of a small graph. Of a large one a map around the trees, or the trees alone if it has no positions.
  automatic,
  /// Every edge.
  graph,
  /// The tree and its adversary alone, with their chains shortened.
  trees
};

struct DrawnTrees {
  stp::Tree tree;
  stp::Tree adversary;
  /// An upper bound on the tree's maximum regret unless `exact`.
  stp::Cost regret = 0;
  bool exact = true;
  /// Set for a tree at fixed costs, which has no adversary. The legend gives it in place of the regret.
  std::optional<std::string> cost;
};

struct Picture {
  std::string dot;
  /// What the picture leaves out or makes up.
  std::vector<std::string> notes;
};

/// Width and dashes tell the kinds of edges apart, and shape the kinds of vertices; colour only repeats that.
/// Edges follow their geometry if the network was read with its attributes. Throws std::invalid_argument on
/// `View::trees` without trees.
[[nodiscard]] Picture draw_picture(const robust::Network& network, const std::optional<DrawnTrees>& trees,
                                   View view = View::automatic);

}  // namespace mmrstp::tools
