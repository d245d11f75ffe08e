// Choices that no optimal tree makes, though its adversary may.
#pragma once

#include <vector>

#include "instance/flat_instance.hpp"
#include "mmrstp/toolkit/stop.hpp"

namespace mmrstp::robust {

/// A terminal that is a leaf of every optimal tree, and the edges by which it may hang.
struct Pendant {
  VertexIndex terminal;
  std::vector<EdgeIndex> edges;
};

/// Finds the terminals whose edges all cost more than the distance D between any two neighbours, as in a
/// group Steiner problem. Both players then use one edge each. On its own, edge b would be regretted by
/// rho(b) = u(b) - min(u(b), l of the other edges), and changing it moves the rest of the regret by at most 2
/// D. So b is out if rho(b) exceeds another edge's rho by more than 2 D.
[[nodiscard]] std::vector<Pendant> find_pendants(const FlatInstance& instance, const Stop& stop);

/// The edges whose midpoint cost exceeds the bottleneck Steiner distance D between their ends at upper costs.
/// A tree that takes the detour saves at least u - D, and its adversary at most D - l.
[[nodiscard]] std::vector<EdgeIndex> find_dominated_edges(const FlatInstance& instance, const Stop& stop);

/// The edges that by themselves cost more than a given tree and its regret, at upper costs. Against a tree
/// with such an edge, the adversary gains more than that regret by playing the given tree.
[[nodiscard]] std::vector<EdgeIndex> find_unaffordable_edges(const FlatInstance& instance, const Tree& tree,
                                                             Cost regret);

}  // namespace mmrstp::robust
