// A node of the dense search, which carries its LP with it.
#pragma once

#include <optional>
#include <vector>

#include "scenarios/dense/dense_simplex.hpp"

namespace mmrstp::robust {

/// An edge or, after those, a vertex: something that a tree has or lacks.
using ItemIndex = Index<struct ItemTag>;

struct ItemChoice {
  ItemIndex item;
  bool is_taken = false;
  /// How far that moves the parent's point, and the objective there.
  double distance = 0;
  double parent_objective = 0;
};

/// It stands for the leafless trees that keep to the arcs which its LP has not barred, and that have the
/// required vertices and the taken edges.
struct DenseNode {
  DenseSimplex simplex;
  /// By vertex: whether each of those trees enters it.
  std::vector<bool> is_required;
  std::vector<stp::EdgeIndex> taken;
  /// The branching that has led here.
  std::optional<ItemChoice> choice;
};

}  // namespace mmrstp::robust
