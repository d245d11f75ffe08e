// A lower bound without an LP, in steps that each work on the whole graph at once.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "methods/play/saved_play.hpp"
#include "stp/projection.hpp"
#include "strategies/cut_generator.hpp"

namespace mmrstp::robust {

/// The proximal subgradient method on the master's relaxation. In each *step* the adversary answers a
/// fractional arborescence, the *point*, with a lifted theta cut. The point then moves a little against that
/// cut, within the relaxation. The moves add up to little, so the mean cut and the mean duals leave almost no
/// arc a negative cost, and bound the regret. A graph of many loosely tied parts improves in all of them in
/// every step, where an LP with one theta would need rounds of cuts for each.
///
/// With four threads or more, several *lanes* each find a cut, and the point moves against their mean. That
/// has less noise, so fewer steps are needed. Otherwise the result does not depend on the threads.
class ProximalPlay {
 public:
  /// Starts from a leafless tree. `usable` has one value an arc, and is true on some optimal arborescence.
  /// If given, `state` and `strategies` come from a play on the same instance and root. If the stop is
  /// due afterwards, the play is of no use.
  ProximalPlay(const Context& context, const ReplyPool& pool, const Tree& start, VertexIndex root,
               lp::ColumnIndex theta, std::vector<bool> usable, Cost gap, const SavedPlay* state = nullptr,
               const StrategyPool::Memory& strategies = {});

  /// `gap` is the distance between the search's bounds.
  void take_step(Cost gap);

  /// Lifts the adversary at the point, and keeps it for the cuts of the steps to come.
  void adopt(const Tree& adversary, Cost gap);

  /// It counts its cuts here, and what ran side by side.
  [[nodiscard]] Ledger& ledger() { return ledger_; }

  [[nodiscard]] SavedPlay save() const;

  [[nodiscard]] int steps() const { return steps_; }

  [[nodiscard]] int lane_count() const { return static_cast<int>(lanes_.size()); }

  /// These two bound the regret, and need a step to have been taken.
  [[nodiscard]] stp::ArcBound arc_bound() const;
  /// Seeks better duals for the mean cut than the mean of those of the steps, unless that could gain little
  /// of the `gap`. It takes about as long as two steps.
  [[nodiscard]] std::optional<stp::ArcBound> polished_bound(Cost gap);

  [[nodiscard]] const MeanCut& mean_cut() const { return mean_cut_; }

  /// By arc: a running mean of the points.
  [[nodiscard]] std::span<const double> centre() const { return centre_; }

  /// The theta cuts of the last steps, the newest last.
  [[nodiscard]] const std::deque<lp::Row>& cuts() const { return cuts_; }

  [[nodiscard]] const stp::Projection& projection() const { return projection_; }

  [[nodiscard]] const AdversarySearch& adversary_search() const { return lanes_.front().adversary_search(); }

  [[nodiscard]] const StrategyPool& strategies() const { return lanes_.front().strategies(); }

  [[nodiscard]] std::int64_t work() const;

 private:
  void resume(const SavedPlay& state);
  void move();
  /// Sets `seen_`, `binding_cuts_`, and how thoroughly the lanes look at them.
  void show_point();
  /// Makes the strategies' cuts the newest. Each lane has one, and `find` gives it.
  template <class Find>
  void settle_on(Cost gap, const Find& find);
  /// Sets the costs and lengths of the next move.
  void aim();

  const Context& context_;
  const FlatInstance& instance_;
  std::vector<bool> usable_;
  VertexIndex root_;
  std::deque<CutGenerator> lanes_;
  stp::Projection projection_;
  MeanCut mean_cut_;
  std::deque<lp::Row> cuts_;
  /// By lane.
  std::vector<lp::Row> newest_cuts_;
  stp::ArcLists binding_cuts_;
  int steps_ = 0;

  /// All by arc. The point as the adversary sees it.
  std::vector<double> seen_;
  std::vector<double> centre_;
  /// The scaled objective under the newest cuts, and under a blend of the last few steps'.
  std::vector<double> last_costs_;
  std::vector<double> costs_;
  /// How much the cuts make an arc's cost vary: a running mean and variance, and a floor for the deviation.
  std::vector<double> mean_costs_;
  std::vector<double> variances_;
  std::vector<double> least_deviations_;
  std::vector<double> lengths_;
  Ledger ledger_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
