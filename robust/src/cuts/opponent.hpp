// Answers a point with theta cuts, from fresh searches and from the strategies that it has kept.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "cuts/repertoire.hpp"
#include "cuts/strategist.hpp"
#include "cuts/theta_cut.hpp"

namespace mmrstp::robust {

/// All strategies that it takes and gives are valued at the loaded point. `gap` is the distance between the
/// bounds.
class Opponent {
 public:
  Opponent(const Run& run, const AdversaryPool& pool, VertexIndex root, lp::ColumnIndex theta,
           std::uint64_t seed);
  Opponent(const Opponent&) = delete;

  /// As `ProductBounds::load`.
  void load(std::span<const double> point, const stp::ArcLists& cuts) { bounds_.load(point, cuts); }

  /// The repertoire's mixture, if it has any strategy.
  [[nodiscard]] std::optional<Strategy> mix(double gap, const Stop& stop);
  /// Crosses the strategy, if any, with a fresh answer.
  [[nodiscard]] Strategy improve(std::optional<Strategy> strategy, double gap);
  /// As `improve(mix())`, on two threads. One answers the loaded point, while the other calls `move`, which
  /// must `load` a point again, and mixes there. Whichever is free first after the move does the `chore`, if
  /// any. The repertoire must not be empty.
  [[nodiscard]] Strategy mix_beside_answer(double gap, const std::function<void()>& move,
                                           const std::function<void()>& chore, const Stop& stop);
  [[nodiscard]] Strategy lift(const Tree& adversary, double gap);

  [[nodiscard]] lp::Row write(const Strategy& strategy);

  [[nodiscard]] Strategist& strategist() { return strategist_; }

  [[nodiscard]] const Strategist& strategist() const { return strategist_; }

  [[nodiscard]] Repertoire& repertoire() { return repertoire_; }

  [[nodiscard]] const Repertoire& repertoire() const { return repertoire_; }

  [[nodiscard]] std::int64_t work() const {
    return bounds_.work() + strategist_bounds_.work() + strategist_.work() + repertoire_.work() +
           writer_.work();
  }

 private:
  /// Makes a call to the strategist, with the loaded bounds in its hands.
  template <class Call>
  void lend_bounds(const Call& call);

  const Run& run_;
  VertexIndex root_;
  ProductBounds bounds_;
  /// Bounds are derived on demand, so each thread needs its own.
  ProductBounds strategist_bounds_;
  Strategist strategist_;
  Repertoire repertoire_;
  ThetaCutWriter writer_;
};

}  // namespace mmrstp::robust
