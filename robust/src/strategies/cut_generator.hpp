// Answers a point with theta cuts, from fresh searches and from the strategies that it has kept.
#pragma once

#include <optional>
#include <span>

#include "strategies/adversary_search.hpp"
#include "strategies/strategy_pool.hpp"
#include "strategies/theta_cut.hpp"

namespace mmrstp::robust {

/// All strategies that it takes and gives are valued at the loaded point. `gap` is the distance between the
/// bounds.
class CutGenerator {
 public:
  CutGenerator(const Context& context, const ReplyPool& pool, VertexIndex root, lp::ColumnIndex theta,
               std::uint64_t seed);
  CutGenerator(const CutGenerator&) = delete;

  /// As `ProductBounds::load`.
  void load(std::span<const double> point, const stp::ArcLists& cuts) {
    bounds_.load(point, cuts, thoroughness_);
  }

  /// For the points that are loaded from now on.
  void set_thoroughness(double thoroughness) { thoroughness_ = thoroughness; }

  /// A mixture of the kept strategies, if there are any.
  [[nodiscard]] std::optional<Strategy> mix(double gap, const Stop& stop);
  /// Crosses the strategy, if any, with a fresh answer.
  [[nodiscard]] Strategy improve(std::optional<Strategy> strategy, double gap);

  /// The steps of `improve(mix())` for two threads. After `set_aside`, one calls `answer_aside` and the other
  /// `mix_ahead`, which loads a new point. Then `finish` crosses the two results. The pool of strategies
  /// must not be empty.
  void set_aside(double gap);
  /// Answers the point that was loaded before `set_aside`. It and the next return their work.
  Work answer_aside();
  Work mix_ahead(std::span<const double> point, const stp::ArcLists& cuts, const Stop& stop);
  [[nodiscard]] Strategy finish();

  [[nodiscard]] Strategy lift(const Tree& adversary, double gap);

  [[nodiscard]] lp::Row write(const Strategy& strategy, double gap);

  [[nodiscard]] AdversarySearch& adversary_search() { return adversary_search_; }

  [[nodiscard]] const AdversarySearch& adversary_search() const { return adversary_search_; }

  [[nodiscard]] StrategyPool& strategies() { return strategies_; }

  [[nodiscard]] const StrategyPool& strategies() const { return strategies_; }

  [[nodiscard]] std::int64_t work() const {
    return bounds_.work() + search_bounds_.work() + adversary_search_.work() + strategies_.work() +
           writer_.work();
  }

 private:
  /// Makes a call to the search for adversaries, with the loaded bounds in its hands.
  template <class Call>
  void lend_bounds(const Call& call);

  const Context& context_;
  VertexIndex root_;
  ProductBounds bounds_;
  /// Bounds are derived on demand, so each thread needs its own.
  ProductBounds search_bounds_;
  AdversarySearch adversary_search_;
  StrategyPool strategies_;
  ThetaCutWriter writer_;
  double thoroughness_ = 1;
  /// Between `set_aside` and `finish`.
  double gap_ = 0;
  LiftingOptions options_;
  Strategy mixture_;
  Strategy answer_;
};

}  // namespace mmrstp::robust
