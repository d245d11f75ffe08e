// The search for better trees that runs beside the play.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <optional>
#include <stop_token>

#include "heuristics/exchange_search.hpp"
#include "solver/run.hpp"

namespace mmrstp::robust {

/// One `ExchangeSearch` for each thread that the play does not need, and at least one.
class Searchers {
 public:
  explicit Searchers(const Run& run);

  /// Gives each so much work, and merges their trees. Nothing if the run allows no search from this tree.
  [[nodiscard]] std::optional<EvaluatedTree> improve(const EvaluatedTree& best, const Guidance& guidance,
                                                     std::int64_t work);

  /// Whether a gain waits for its exact solve.
  [[nodiscard]] bool has_waiting_gain() const {
    return std::ranges::any_of(searches_, &ExchangeSearch::has_waiting_gain);
  }

  /// Ends the search for good. Any thread may call it.
  void dismiss() { dismissal_.request_stop(); }

  /// Of one searcher.
  [[nodiscard]] std::int64_t work() const { return searches_.empty() ? 0 : searches_.front().work(); }

 private:
  const Run& run_;
  std::stop_source dismissal_;
  std::stop_callback<std::function<void()>> forward_stop_;
  std::deque<RegretOracle> oracles_;
  std::deque<ExchangeSearch> searches_;
};

}  // namespace mmrstp::robust
