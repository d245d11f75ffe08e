// A lower bound without an LP, in rounds that each work on the whole graph at once.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "bounds/mean_cut.hpp"
#include "cuts/opponent.hpp"
#include "stp/projection.hpp"

namespace mmrstp::robust {

/// All that a play needs to go on, after one round or more. The vectors of numbers are by arc. The bound
/// rests on `rows` and `sums`; the rest only steers.
struct PlayState {
  int rounds = 0;
  std::vector<double> point;
  std::vector<double> centre;
  std::vector<double> mean_costs;
  std::vector<double> variances;
  std::vector<stp::PricedRow> rows;
  MeanCut::Sums sums;
  Strategist::Memory memory;
};

/// The proximal subgradient method on the master's relaxation. In each round the adversary answers the point
/// with a lifted theta cut, and the point takes a short step against that cut, within the
/// relaxation. The steps add up to little, so the mean cut and the mean duals leave almost no arc a negative
/// cost, and bound the regret. A graph of many loosely tied parts improves in all of them in every round,
/// where an LP with one theta would need rounds for each.
///
/// The result does not depend on the number of threads.
class ProximalPlay {
 public:
  /// Starts from a leafless tree. `usable` has one value an arc, and is true on some optimal arborescence.
  /// If given, `state` and `repertoire` come from a play on the same instance and root. If the run's stop is
  /// due afterwards, the play is of no use.
  ProximalPlay(const Run& run, const AdversaryPool& pool, const Tree& start, VertexIndex root,
               lp::ColumnIndex theta, std::vector<bool> usable, const PlayState* state = nullptr,
               const Repertoire::Memory& repertoire = {});

  void play_round();

  [[nodiscard]] PlayState state() const;

  [[nodiscard]] int rounds() const { return rounds_; }

  /// These need a round to have been played.
  [[nodiscard]] ArcBound arc_bound() const { return mean_cut_.bound(usable_); }

  [[nodiscard]] const MeanCut& mean_cut() const { return mean_cut_; }

  [[nodiscard]] Cost lower_bound() const;

  /// By arc: a running mean of the points.
  [[nodiscard]] std::span<const double> centre() const { return centre_; }

  /// The theta cuts of the last rounds, the newest last.
  [[nodiscard]] const std::deque<lp::Row>& cuts() const { return cuts_; }

  [[nodiscard]] const stp::Projection& projection() const { return projection_; }

  [[nodiscard]] const Strategist& strategist() const { return opponent_.strategist(); }

  [[nodiscard]] const Repertoire& repertoire() const { return opponent_.repertoire(); }

  [[nodiscard]] std::int64_t work() const;

 private:
  void resume(const PlayState& state);
  void step();
  /// Loads the point as the adversary sees it.
  void show_point();
  /// Makes the strategy's cut the newest.
  void settle_on(Strategy strategy);
  /// Sets the costs and lengths of the next step.
  void aim();

  const Run& run_;
  const FlatInstance& instance_;
  std::vector<bool> usable_;
  Opponent opponent_;
  stp::Projection projection_;
  MeanCut mean_cut_;
  std::deque<lp::Row> cuts_;
  stp::ArcLists binding_cuts_;
  int rounds_ = 0;

  /// All by arc. The point as the adversary sees it.
  std::vector<double> seen_;
  std::vector<double> centre_;
  /// The scaled objective under the last cut, and under a blend of the last few.
  std::vector<double> last_costs_;
  std::vector<double> costs_;
  /// How much the cuts make an arc's cost vary: a running mean and variance, and a floor for the deviation.
  std::vector<double> mean_costs_;
  std::vector<double> variances_;
  std::vector<double> least_deviations_;
  std::vector<double> lengths_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
