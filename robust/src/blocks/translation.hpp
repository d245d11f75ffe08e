// Carries what a search has learnt over to a block, whose edges have other numbers.
#pragma once

#include <span>
#include <vector>

#include "cuts/repertoire.hpp"

namespace mmrstp::robust {

/// `origins` lists the old edges behind each new one. Other edges are left out, so a tree may be in pieces
/// and a swap may no longer fit. Triggers lose their direction, so each swap comes once for either.
[[nodiscard]] Repertoire::Memory translate(const Repertoire::Memory& repertoire,
                                           std::span<const std::vector<EdgeIndex>> origins,
                                           int old_edge_count);

}  // namespace mmrstp::robust
