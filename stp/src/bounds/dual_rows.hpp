// Rows with coefficients 1 and -1 over the arcs, each with a dual that is improved by itself.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "stp/projection.hpp"

namespace mmrstp::stp {

/// An arc's value is the positive part of `level`, which rises by `length` for each unit of load on the arc.
struct ArcLevel {
  float level = 0;
  float length = 0;
};

class DualRows {
 public:
  /// Adds the row "the first `positive_count` arcs less the others carry at least `side`", unless it is
  /// there.
  void add(std::span<const ArcIndex> arcs, int positive_count, int side, Cost dual = 0);

  /// Gives each row in turn the dual at which it is just met, or 0, and keeps `arcs` in step.
  void sweep(std::span<ArcLevel> arcs);

  /// Rounds the duals to whole numbers, fills in each arc's load, and returns the sum of dual times side.
  Cost price(std::span<Cost> loads);

  /// Drops the rows whose dual has been 0 at more than `patience` calls in a row.
  void forget(int patience);

  [[nodiscard]] std::vector<PricedRow> binding() const;
  /// The binding rows that ask for 1 on some arcs.
  void list_binding_cuts(ArcLists& cuts) const;

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  /// It has `size` entries of `arcs_` from `begin` on, of which the first `middle` are positive.
  struct Row {
    std::size_t begin;
    int middle;
    int size;
    int side;
    int idle_count;
    double dual;
    std::uint64_t hash;
  };

  [[nodiscard]] std::span<const ArcIndex> arcs_of(const Row& row) const {
    return std::span(arcs_).subspan(row.begin, row.size);
  }

  void adjust(Row& row, std::span<ArcLevel> arcs);
  /// Returns the change in the row's activity.
  float raise(Row& row, double rise, std::span<ArcLevel> arcs);

  std::vector<Row> rows_;
  std::vector<ArcIndex> arcs_;
  std::unordered_set<std::uint64_t> hashes_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::stp
