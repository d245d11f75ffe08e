// What a relaxation leaves to the other subsolvers.
#pragma once

#include <optional>
#include <vector>

#include "heuristics/exchange_search.hpp"
#include "stp/arc_bound.hpp"
#include "strategies/strategy_pool.hpp"

namespace mmrstp::robust {

/// Any of it may be empty.
struct Hints {
  /// Rises whenever they are renewed; 0 while there are none.
  int edition = 0;
  /// Whether the relaxation has gone as far as it pays.
  bool is_final = false;
  Guidance guidance;
  StrategyPool::Memory strategies;
  /// On the regret, where no barred arc is usable.
  std::optional<stp::ArcBound> reduced_costs;
  /// Valid rows of the master problem that are likely to bind.
  std::vector<lp::Row> rows;
};

}  // namespace mmrstp::robust
