// Lower bounds on a function of arborescences that are linear in the arcs.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "stp/flat_graph.hpp"

namespace mmrstp::stp {

using Wide = __int128_t;

/// At each leafless arborescence of usable arcs, the function times `scale` is at least `offset` plus the
/// costs of the arcs.
template <class Value>
struct LinearBound {
  Value offset = 0;
  std::vector<Value> costs;
  Cost scale = 1;
};

/// Its costs have any sign.
using RawBound = LinearBound<Wide>;
/// Its costs are not negative, so its offset is a bound by itself. They add up along a path without overflow.
using ArcBound = LinearBound<Cost>;

/// Rounding loses up to one unit on each arc of a tree, so costs of this sum are scaled up by the result.
[[nodiscard]] Cost scale_for(Cost total);

/// Gives both arcs of each edge its cost times the scale.
[[nodiscard]] std::vector<Cost> arc_costs_of(std::span<const Cost> costs, Cost scale);

/// What entering the vertex costs at least. A non-terminal need not be entered, and the root cannot be.
[[nodiscard]] std::optional<Wide> cheapest_entry(const RawBound& raw, const FlatGraph& graph,
                                                 const std::vector<bool>& usable, VertexIndex vertex);

/// Moves the cost of each vertex's cheapest entry into the offset. No arc into the root is `usable`.
[[nodiscard]] ArcBound normalised(const RawBound& raw, const FlatGraph& graph,
                                  const std::vector<bool>& usable);

/// Rounded up, and at least 0.
[[nodiscard]] inline Cost whole_offset(const ArcBound& bound) {
  return bound.offset > 0 ? (bound.offset - 1) / bound.scale + 1 : 0;
}

/// Moves a running mean by this part of the way to a value, with 16 bits of precision in the part. The result
/// is rounded down, so a mean of lower bounds is one.
class Blend {
 public:
  explicit Blend(double part) : part_(static_cast<int>(part * (1 << bits))) {}

  void operator()(Wide& mean, Wide value) const { mean += (value - mean) * part_ >> bits; }

  /// As it is rounded.
  [[nodiscard]] double part() const { return static_cast<double>(part_) / (1 << bits); }

 private:
  static constexpr int bits = 16;

  int part_;
};

}  // namespace mmrstp::stp
