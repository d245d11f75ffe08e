// How a run of `bc` goes about its work, beyond what users choose.
#pragma once

#include <cstdint>
#include <optional>

#include "blocks/division.hpp"
#include "cuts/repertoire.hpp"

namespace mmrstp::robust {

/// How far a search goes before others get to: so many rounds of its opening, and so many nodes.
struct Turn {
  int rounds = 0;
  std::int64_t nodes = 0;
};

struct Tactics {
  /// Given for the search of a block, whose status at the end of the turn is `incomplete`.
  std::optional<Turn> turn;
  DivisionRule division;
  /// For the first turn of a block: what the search of the whole has learnt, in the input's edges.
  Repertoire::Memory inheritance;
  /// A first Steiner solve that is expected to take more work goes without its proof for the time being, or
  /// the bound would stay at half the regret for as long.
  std::int64_t patience = 5'000'000'000;
};

}  // namespace mmrstp::robust
