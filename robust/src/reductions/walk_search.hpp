// Bounds the bottleneck Steiner distance between an edge's ends, at upper costs.
#pragma once

#include <vector>

#include "instance/flat_instance.hpp"
#include "stp/vertex_heap.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::robust {

/// Seeks a walk between an edge's ends. A vertex's label is the least cost since the last terminal.
class WalkSearch {
 public:
  explicit WalkSearch(const FlatInstance& instance)
      : instance_(instance),
        heap_(instance.graph.vertex_count()),
        labelled_(instance.graph.vertex_count()),
        label_(instance.graph.vertex_count()) {}

  bool connects(stp::Edge ends, Cost longest_stretch, const std::vector<bool>& closed) {
    heap_.clear();
    labelled_.clear();
    reach(ends.from, 0);
    int budget = arc_budget;
    while (!heap_.empty()) {
      const auto [cost, vertex] = heap_.pop();
      for (const auto [arc, head] : instance_.graph.out(vertex)) {
        if (--budget < 0) return false;
        const Cost stretch = cost + instance_.upper[edge_of(arc)];
        if (stretch > longest_stretch || closed[edge_of(arc)]) continue;
        if (head == ends.to) return true;
        reach(head, instance_.graph.is_terminal(head) ? 0 : stretch);
      }
    }
    return false;
  }

 private:
  /// Arcs that one search may look at. It keeps the tests linear in the graph.
  static constexpr int arc_budget = 400;

  void reach(VertexIndex vertex, Cost label) {
    if (!labelled_.insert(vertex) && label >= label_[vertex]) return;
    label_[vertex] = label;
    heap_.push(vertex, label);
  }

  const FlatInstance& instance_;
  stp::VertexHeap<Cost> heap_;
  Marks labelled_;
  std::vector<Cost> label_;
};

}  // namespace mmrstp::robust
