#include "cuts/rooted_tree.hpp"

#include <algorithm>
#include <cassert>

namespace mmrstp::robust {

RootedTree::RootedTree(const stp::FlatGraph& graph, VertexIndex root)
    : graph_(graph),
      root_(root),
      builder_(graph),
      of_vertex_(graph.vertex_count(), nowhere),
      of_edge_(graph.edge_count(), nowhere) {}

void RootedTree::lay_out(const Tree& tree) {
  for (const Place& place : places_) {
    of_vertex_[place.vertex] = nowhere;
    if (place.entry != stp::no_arc) of_edge_[edge_of(place.entry)] = nowhere;
  }
  places_.assign(1, {.vertex = root_, .end = TreeIndex(1)});
  of_vertex_[root_] = TreeIndex(0);
  for (const ArcIndex arc : builder_.orient(tree, root_)) {
    const TreeIndex parent = of_vertex_[graph_.tail(arc)];
    of_vertex_[graph_.head(arc)] = of_edge_[edge_of(arc)] = TreeIndex(size());
    ++places_[parent].degree;
    places_.push_back({graph_.head(arc), arc, parent, TreeIndex(size() + 1), 1});
  }
  assert(size() == std::ssize(tree) + 1);
  for (int position = size() - 1; position > 0; --position) {
    Place& parent = places_[places_[position].parent];
    parent.end = std::max(parent.end, places_[position].end);
  }
}

}  // namespace mmrstp::robust
