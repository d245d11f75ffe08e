#include "bounds/mean_cut.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "stp/bounds.hpp"

namespace mmrstp::robust {
namespace {

/// Rounding loses up to one unit on each arc of a tree, so small costs are scaled up by as much as this.
constexpr Cost finest_scale = 1 << 16;
constexpr Cost largest_scaled_total = Cost{1} << 40;

}  // namespace

MeanCut::MeanCut(const FlatInstance& instance) : instance_(instance), scale_(finest_scale) {
  sums_.coefficients.resize(instance.graph.arc_count());
  sums_.loads.resize(instance.graph.arc_count());
  const Cost total = std::accumulate(instance.upper.begin(), instance.upper.end(), Cost{0});
  while (scale_ > 1 && total > largest_scaled_total / scale_) scale_ /= 2;
}

void MeanCut::add(const lp::Row& cut, std::span<const Cost> loads, Cost dual_objective, std::int64_t weight) {
  assert(weight > 0 && cut.terms.back().coefficient == 1);
  for (const auto& [column, coefficient] : std::span(cut.terms).first(cut.terms.size() - 1)) {
    sums_.coefficients[column] -= Wide{weight} * static_cast<Cost>(coefficient);
  }
  sums_.constant += Wide{weight} * static_cast<Cost>(cut.upper);
  for (std::size_t arc = 0; arc < loads.size(); ++arc) sums_.loads[arc] += Wide{weight} * loads[arc];
  sums_.dual_objective += Wide{weight} * dual_objective;
  sums_.weight += weight;
}

MeanCut::Wide MeanCut::mean(Wide sum) const {
  assert(sums_.weight > 0);
  return sum == 0 ? 0 : (sum + (sum > 0 ? sums_.weight - 1 : 0)) / sums_.weight;
}

ArcBound MeanCut::bound(const std::vector<bool>& usable) const {
  const stp::FlatGraph& graph = instance_.graph;
  // Lowering a cost is safe, and this keeps the sum along a path in range.
  const Wide dearest = stp::unreached<Cost> / graph.vertex_count();
  ArcBound bound{.costs = std::vector(graph.arc_count(), static_cast<Cost>(dearest))};
  Wide offset = -mean(sums_.constant * scale_ - sums_.dual_objective);
  std::vector<std::pair<ArcIndex, Wide>> entries;
  for (VertexIndex vertex; vertex < graph.vertex_count(); ++vertex) {
    entries.clear();
    for (const stp::OutArc& out : graph.out(vertex)) {
      const ArcIndex arc = reverse(out.arc);
      const Wide upper = Wide{instance_.upper[edge_of(arc)]} * scale_;
      if (usable[arc])
        entries.emplace_back(arc, upper - mean(sums_.coefficients[arc] * scale_ + sums_.loads[arc]));
    }
    if (entries.empty()) continue;
    // A vertex is entered at most once, and a terminal but the root exactly once, so its cheapest arc counts.
    Wide least = std::ranges::min(entries, {}, &std::pair<ArcIndex, Wide>::second).second;
    if (!graph.is_terminal(vertex)) least = std::min<Wide>(least, 0);
    offset += least;
    for (const auto& [arc, cost] : entries)
      bound.costs[arc] = static_cast<Cost>(std::min(cost - least, dearest));
  }
  // A bound too low to hold in 64 bits cannot be raised to where it would, so it gives way to the bound 0.
  if (offset < -stp::unreached<Cost>) return {.costs = std::vector<Cost>(graph.arc_count())};
  bound.offset = static_cast<Cost>(std::min<Wide>(offset, stp::unreached<Cost>));
  return bound;
}

}  // namespace mmrstp::robust
