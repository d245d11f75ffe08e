#include <cassert>

#include "bounds/reduced_distances.hpp"
#include "stp/bounds.hpp"

namespace mmrstp::stp {

std::vector<ArcIndex> arcs_beyond(const FlatGraph& graph, VertexIndex root, std::span<const Cost> arc_costs,
                                  Cost budget) {
  assert(0 <= budget && budget < unreached<Cost>);
  ReducedDistances<Cost> distances(graph);
  distances.measure_from_root(arc_costs, root, budget + 1);
  distances.measure_to_terminals(arc_costs, root, budget + 1);
  std::vector<ArcIndex> arcs;
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (distances.through(arc, arc_costs) > budget) arcs.push_back(arc);
  }
  return arcs;
}

}  // namespace mmrstp::stp
