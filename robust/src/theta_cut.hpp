// Writes an adversary's strategy as a row of the master problem, in integers.
#pragma once

#include <vector>

#include "mmrstp/lp/problem.hpp"
#include "robust/src/lifting.hpp"

namespace mmrstp::robust {

class ThetaCutWriter {
 public:
  ThetaCutWriter(const FlatInstance& instance, VertexIndex root, lp::ColumnIndex theta);

  /// theta - (terms in x) <= constant. Swaps that would take a number beyond what a double holds exactly are
  /// left out.
  [[nodiscard]] lp::Row write(const Strategy& strategy);

 private:
  /// Returns false if a number grew too large.
  bool accumulate(const Tree& tree, std::span<const Swap> swaps);
  void add_dropped(const Swap& swap);
  void add_detour(const Swap& swap);
  void add(Cost& sum, Cost amount);
  void add_edge(EdgeIndex edge, Cost amount);
  void add_entering(VertexIndex vertex, Cost amount);

  const FlatInstance& instance_;
  VertexIndex root_;
  lp::ColumnIndex theta_;
  /// The right side, by arc.
  std::vector<Cost> coefficients_;
  Cost constant_ = 0;
  bool is_exact_ = true;
};

}  // namespace mmrstp::robust
