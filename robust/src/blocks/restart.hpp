// Whether a branch-and-cut has ruled out so much that the rest is better solved in blocks.
#pragma once

#include <optional>

#include "core/continuation.hpp"
#include "exact/master.hpp"
#include "solver/run.hpp"

namespace mmrstp::robust {

/// The edges that the open nodes allow, with those of the best tree and of known strategies, if their blocks
/// are worth a restart. The run must have a `best`.
[[nodiscard]] std::optional<Subgraph> find_restart(const Run& run, const Master& master,
                                                   const core::OpenRanges& ranges,
                                                   const Repertoire::Memory& repertoire);

}  // namespace mmrstp::robust
