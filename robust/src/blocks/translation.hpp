// Carries what a search has learnt over to a block, whose edges have other numbers.
#pragma once

#include <span>
#include <vector>

#include "cuts/repertoire.hpp"
#include "solver/run.hpp"

namespace mmrstp::robust {

/// `origins` lists the old edges behind each new one. Other edges are left out, so a tree may be in pieces
/// and a swap may no longer fit. A forward trigger stays one.
[[nodiscard]] Repertoire::Memory translate(const Repertoire::Memory& repertoire,
                                           std::span<const std::vector<EdgeIndex>> origins,
                                           int old_edge_count);

/// The inheritance of a block's run, in the reduced instance's edges and with whole trees.
[[nodiscard]] Repertoire::Memory inherit(const Run& run);

}  // namespace mmrstp::robust
