// Writes an adversary's strategy as a row of the master problem, in integers.
#pragma once

#include "mmrstp/lp/problem.hpp"
#include "strategies/lifting.hpp"
#include "strategies/reply_log.hpp"

namespace mmrstp::robust {

/// Rows read theta - (terms in x) <= constant, with theta last.
class ThetaCutWriter {
 public:
  /// With `lemmas`, each row is derived there, and strategies must have no junctions.
  ThetaCutWriter(const FlatInstance& instance, lp::ColumnIndex theta, Lemmas* lemmas = nullptr);

  [[nodiscard]] lp::Row plain(const Tree& adversary);
  /// `bounds` must still be at the point where the strategy was found. Gives the plain cut if the lifted one
  /// has a number beyond what a double holds exactly. The simplex is faster on rows in single precision, so
  /// the coefficients are rounded up to that if it costs no more than `allowed_loss` in all.
  [[nodiscard]] lp::Row lifted(const Strategy& strategy, ProductBounds& bounds, double allowed_loss = 0);

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  void start(const Tree& adversary);
  void add(const Swap& swap, ProductBounds& bounds);
  [[nodiscard]] lp::Row finish(const Tree& adversary, double allowed_loss);

  const FlatInstance& instance_;
  lp::ColumnIndex theta_;
  /// What the adversary pays at most.
  ArcForm form_;
  std::optional<ReplyLog> log_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
