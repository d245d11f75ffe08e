#include "strategies/window.hpp"

#include <algorithm>
#include <cassert>

namespace mmrstp::robust {

void Window::grow(ArcIndex trigger, TreeIndex start, WindowShape shape) {
  assert(2 <= shape.pieces && shape.pieces <= most_pieces);
  has_edge_.clear();
  is_inner_.clear();
  edges_.clear();
  gates_.clear();
  vertices_.assign(1, tree_[start].parent);
  add(start, start);
  int pieces = 2;
  for (std::size_t next = 0; next < vertices_.size(); ++next) {
    std::swap(vertices_[next], vertices_[next + random_.below(vertices_.size() - next)]);
    const TreeIndex at = vertices_[next];
    const auto for_each_new_edge = [&](auto visit) {
      if (at > 0 && !has_edge_into(at)) visit(at, tree_[at].parent);
      tree_.for_each_child(at, [&](TreeIndex child) {
        if (!has_edge_into(child)) visit(child, child);
      });
    };
    // A vertex brings in all its other edges or none. If it must stay, it remains a piece by itself.
    const bool stays = tree_.is_terminal(at) || !packing_.may_free(trigger, at);
    const int new_edges = tree_[at].degree - 1;
    const int new_pieces = new_edges - (stays ? 0 : 1);
    bool opens = pieces + new_pieces <= shape.pieces && std::ssize(edges_) + new_edges <= shape.edges;
    if (opens)
      for_each_new_edge(
          [&](TreeIndex edge, TreeIndex) { opens = opens && packing_.may_drop(trigger, edge); });
    if (opens) {
      pieces += new_pieces;
      for_each_new_edge([&](TreeIndex edge, TreeIndex end) { add(edge, end); });
    }
    if (opens && !stays) {
      is_inner_.insert(at);
    } else {
      gates_.push_back(at);
    }
  }
  std::ranges::sort(gates_);
  assert(std::ssize(gates_) == pieces);
}

void Window::add(TreeIndex edge, TreeIndex end) {
  has_edge_.insert(edge);
  edges_.push_back(edge);
  vertices_.push_back(end);
}

}  // namespace mmrstp::robust
