// Chooses the adversaries whose theta cuts enter the LP.
#pragma once

#include <vector>

#include "lp/src/random.hpp"
#include "mmrstp/core/callbacks.hpp"
#include "robust/src/run.hpp"
#include "robust/src/theta_cut.hpp"

namespace mmrstp::robust {

class ThetaSeparator {
 public:
  ThetaSeparator(const Run& run, RegretOracle& oracle, VertexIndex root, lp::ColumnIndex theta,
                 std::uint64_t seed);

  /// Adds cuts that the node's fractional point violates.
  void separate(core::Node& node);
  /// Adds the cuts of a given adversary.
  void add_cuts_of(const Tree& adversary, core::Node& node);

  [[nodiscard]] std::int64_t work() const {
    return work_ + bounds_.work() + lifter_.work() + heuristic_.work() + local_search_.work();
  }

 private:
  void load_point(const core::Node& node, double pull);
  [[nodiscard]] Strategy strategy_of(const Tree& adversary);
  [[nodiscard]] lp::Row write(const Strategy& strategy);
  [[nodiscard]] Tree fresh_adversary();
  void set_costs(double weight);
  int add_best(core::Node& node, int fresh);

  const Run& run_;
  const FlatInstance& instance_;
  RegretOracle& oracle_;
  VertexIndex root_;
  Random random_;
  ProductBounds bounds_;
  Lifter lifter_;
  ThetaCutWriter writer_;
  stp::ShortestPathHeuristic<double> heuristic_;
  stp::LocalSearch<double> local_search_;
  stp::TreeBuilder builder_;
  std::vector<double> point_;
  /// A running mean of the LP's points.
  std::vector<double> centre_;
  std::vector<double> costs_;
  /// The adversaries that lifted best last time.
  std::vector<Strategy> favourites_;
  int depth_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
