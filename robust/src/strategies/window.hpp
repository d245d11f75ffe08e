// The part of an adversary around a trigger that a swap may rebuild.
#pragma once

#include <span>
#include <vector>

#include "cuts/rooted_tree.hpp"
#include "cuts/swap_packing.hpp"
#include "toolkit/marks.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {

struct WindowShape {
  /// With 2 pieces the window is a stretch of key path, and each further one may be a branch off it.
  int pieces = 2;
  int edges = 0;
};

/// A subtree of the adversary. Without it the adversary falls into *pieces*, one at each vertex of the window
/// that is a terminal or has an edge outside. Piece 0 holds the root.
class Window {
 public:
  static constexpr int most_pieces = 7;
  static constexpr int no_piece = -1;

  Window(const RootedTree& tree, const SwapPacking& packing, int vertex_count)
      : tree_(tree), packing_(packing), has_edge_(vertex_count), is_inner_(vertex_count) {}

  /// Grows in random order from the edge into `start`, over what the swaps taken leave to the trigger.
  void grow(ArcIndex trigger, TreeIndex start, WindowShape shape);

  /// The positions that the window's edges enter, the start first.
  [[nodiscard]] std::span<const TreeIndex> edges() const { return edges_; }

  [[nodiscard]] bool has_edge_into(TreeIndex position) const { return has_edge_.contains(position); }

  /// Where each piece meets the window.
  [[nodiscard]] std::span<const TreeIndex> gates() const { return gates_; }

  [[nodiscard]] int piece_of(TreeIndex position) const {
    return is_inner_.contains(position) ? no_piece : tree_.piece_of(position, std::span(gates_).subspan(1));
  }

 private:
  /// Adds the edge into `edge`, and queues `end`, which is one of its ends.
  void add(TreeIndex edge, TreeIndex end);

  const RootedTree& tree_;
  const SwapPacking& packing_;
  std::vector<TreeIndex> edges_;
  std::vector<TreeIndex> vertices_;
  /// In preorder, so that the last one above a position is its piece's.
  std::vector<TreeIndex> gates_;
  Random random_{0};
  Marks has_edge_;
  Marks is_inner_;
};

}  // namespace mmrstp::robust
