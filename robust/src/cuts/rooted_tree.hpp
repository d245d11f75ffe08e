// A tree laid out in preorder, so that each subtree is a range of positions.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "instance/flat_instance.hpp"
#include "stp/tree_builder.hpp"

namespace mmrstp::robust {

/// A *position* in a `RootedTree`: a vertex, and also the edge that enters it. The root is at 0.
using TreeIndex = Index<struct TreeIndexTag>;
inline constexpr TreeIndex nowhere{-1};

/// The graph must outlive this object.
class RootedTree {
 public:
  struct Place {
    VertexIndex vertex;
    /// The arc from the parent.
    ArcIndex entry = stp::no_arc;
    TreeIndex parent = nowhere;
    /// One past the last position of the subtree.
    TreeIndex end;
    int degree = 0;
  };

  RootedTree(const stp::FlatGraph& graph, VertexIndex root);

  /// Takes a leafless Steiner tree.
  void lay_out(const Tree& tree);

  [[nodiscard]] int size() const { return static_cast<int>(places_.size()); }

  [[nodiscard]] const Place& operator[](TreeIndex position) const { return places_[position]; }

  [[nodiscard]] EdgeIndex edge_into(TreeIndex position) const { return edge_of(places_[position].entry); }

  /// `nowhere` for what is not in the tree.
  [[nodiscard]] TreeIndex position_of(VertexIndex vertex) const { return of_vertex_[vertex]; }

  [[nodiscard]] TreeIndex position_of(EdgeIndex edge) const { return of_edge_[edge]; }

  [[nodiscard]] bool is_terminal(TreeIndex position) const {
    return graph_.is_terminal(places_[position].vertex);
  }

  [[nodiscard]] bool is_in_subtree(TreeIndex candidate, TreeIndex top) const {
    return candidate >= top && candidate < places_[top].end;
  }

  /// How many of the `tops`, which come in preorder, there are up to the last that has the position in its
  /// subtree. That numbers the pieces which cutting the edges above them leaves.
  [[nodiscard]] int piece_of(TreeIndex position, std::span<const TreeIndex> tops) const {
    auto piece = static_cast<int>(tops.size());
    while (piece > 0 && !is_in_subtree(position, tops[piece - 1])) --piece;
    return piece;
  }

  template <class Visit>
  void for_each_child(TreeIndex position, Visit visit) const {
    for (TreeIndex child(position + 1); child < places_[position].end; child = places_[child].end)
      visit(child);
  }

  /// Visits the edges of the least subtree that holds the positions, which are distinct. It uses those up.
  template <class Visit>
  void for_each_edge_between(std::vector<TreeIndex>& positions, Visit visit) const {
    // The last in preorder is no ancestor of another, so the edge into it lies between them.
    std::ranges::sort(positions);
    while (positions.size() > 1) {
      const TreeIndex parent = places_[positions.back()].parent;
      visit(positions.back());
      positions.pop_back();
      const auto place = std::ranges::lower_bound(positions, parent);
      if (place == positions.end() || *place != parent) positions.insert(place, parent);
    }
  }

  [[nodiscard]] std::int64_t work() const { return 2 * builder_.work(); }

 private:
  const stp::FlatGraph& graph_;
  VertexIndex root_;
  stp::TreeBuilder builder_;
  std::vector<Place> places_;
  std::vector<TreeIndex> of_vertex_;
  std::vector<TreeIndex> of_edge_;
};

}  // namespace mmrstp::robust
