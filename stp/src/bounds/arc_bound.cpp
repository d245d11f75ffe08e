#include "stp/arc_bound.hpp"

#include <algorithm>
#include <optional>

namespace mmrstp::stp {

Cost scale_for(Cost total) {
  constexpr Cost largest_scaled_total = Cost{1} << 40;
  Cost scale = 1 << 16;
  while (scale > 1 && total > largest_scaled_total / scale) scale /= 2;
  return scale;
}

std::vector<Cost> arc_costs_of(std::span<const Cost> costs, Cost scale) {
  std::vector<Cost> both(2 * costs.size());
  for (ArcIndex arc; arc < std::ssize(both); ++arc) both[arc] = scale * costs[edge_of(arc)];
  return both;
}

std::optional<Wide> cheapest_entry(const RawBound& raw, const FlatGraph& graph,
                                   const std::vector<bool>& usable, VertexIndex vertex) {
  std::optional<Wide> least = graph.is_terminal(vertex) ? std::nullopt : std::optional<Wide>(0);
  for (const OutArc& out : graph.out(vertex)) {
    const ArcIndex arc = reverse(out.arc);
    if (usable[arc]) least = std::min(least.value_or(raw.costs[arc]), raw.costs[arc]);
  }
  return least;
}

ArcBound normalised(const RawBound& raw, const FlatGraph& graph, const std::vector<bool>& usable) {
  // Lowering a cost is safe.
  const Wide dearest = unreached<Cost> / graph.vertex_count();
  ArcBound bound{.costs = std::vector(graph.arc_count(), static_cast<Cost>(dearest)), .scale = raw.scale};
  Wide offset = raw.offset;
  for (VertexIndex vertex; vertex < graph.vertex_count(); ++vertex) {
    const std::optional<Wide> least = cheapest_entry(raw, graph, usable, vertex);
    if (!least) continue;
    offset += *least;
    for (const OutArc& out : graph.out(vertex)) {
      const ArcIndex arc = reverse(out.arc);
      if (usable[arc]) bound.costs[arc] = static_cast<Cost>(std::min(raw.costs[arc] - *least, dearest));
    }
  }
  // A bound too low to hold in 64 bits cannot be raised to where it would, so it gives way to the bound 0.
  if (offset < -unreached<Cost>) return {.costs = std::vector<Cost>(graph.arc_count()), .scale = raw.scale};
  bound.offset = static_cast<Cost>(std::min<Wide>(offset, unreached<Cost>));
  return bound;
}

}  // namespace mmrstp::stp
