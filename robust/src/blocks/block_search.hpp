// Solves the blocks of a subgraph apart.
#pragma once

#include "solver/run.hpp"

namespace mmrstp::robust {

class Journal;

/// From the search that the blocks take over from.
struct Handover {
  Repertoire::Memory repertoire;
  /// What this run has used of its node limit.
  std::int64_t nodes = 0;
};

/// Within the subgraph, regret is a sum over its blocks. Confining the adversary to it can only lower a
/// regret, so the blocks' bounds add up to one on the whole graph. Their trees together meet the adversary of
/// the whole graph, and if that does better, the subgraph gains its edges. The run must have a `best`.
core::Status solve_by_blocks(Run& run, RegretOracle& oracle, Subgraph subgraph, Journal& journal,
                             const Handover& handover = {});

}  // namespace mmrstp::robust
