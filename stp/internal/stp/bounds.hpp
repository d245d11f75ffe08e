// What the Steiner solver's bounds and tests can tell about other problems on the same graph.
#pragma once

#include <span>
#include <vector>

#include "mmrstp/toolkit/stop.hpp"
#include "stp/flat_graph.hpp"

namespace mmrstp::stp {

/// Edges that are in no leafless minimum Steiner tree at any costs between `lower` and `upper`, by the
/// extended test.
[[nodiscard]] std::vector<EdgeIndex> never_minimal_edges(const FlatGraph& graph, std::span<const Cost> lower,
                                                         std::span<const Cost> upper, int threads,
                                                         const Stop& stop);

/// The arcs that are in no leafless Steiner arborescence from `root` that costs at most `budget`. Takes one
/// cost an arc, from 0 to `unreached`.
[[nodiscard]] std::vector<ArcIndex> arcs_beyond(const FlatGraph& graph, VertexIndex root,
                                                std::span<const Cost> arc_costs, Cost budget);

}  // namespace mmrstp::stp
