// Chooses the theta cuts that enter the LP, and the point at which they are lifted.
#pragma once

#include <vector>

#include "cuts/repertoire.hpp"
#include "cuts/strategist.hpp"
#include "cuts/theta_cut.hpp"
#include "mmrstp/core/callbacks.hpp"

namespace mmrstp::robust {

class ThetaSeparator {
 public:
  ThetaSeparator(const Run& run, AdversaryPool& pool, VertexIndex root, lp::ColumnIndex theta,
                 std::uint64_t seed);

  /// Sets the running mean of the LP's points, towards which cuts are lifted.
  void start_from(std::span<const double> centre) { centre_.assign(centre.begin(), centre.end()); }

  [[nodiscard]] const std::vector<double>& centre() const { return centre_; }

  [[nodiscard]] Strategist& strategist() { return strategist_; }

  [[nodiscard]] Repertoire& repertoire() { return repertoire_; }

  /// Adds cuts that the node's fractional point violates.
  void separate(core::Node& node);
  /// Adds the plain cut of a given adversary, and a lifted one.
  void add_cuts_of(const Tree& adversary, core::Node& node);

  [[nodiscard]] std::int64_t work() const {
    return work_ + bounds_.work() + strategist_bounds_.work() + strategist_.work() + repertoire_.work() +
           writer_.work();
  }

  /// The work done that no node has been told of yet.
  [[nodiscard]] std::int64_t take_work();

 private:
  /// Picks the root-terminal cuts out of the node's LP. They lack the arcs that the model rules out, so what
  /// is lifted with them holds for this model only.
  void collect_cuts(const core::Node& node);
  /// Moves to the node's point, pulled this part of the way to the centre.
  void load_point(const core::Node& node, double pull);
  /// Adds the cut of the best strategy that so many answers and the repertoire give at the loaded point, if
  /// the node's point violates it by enough.
  bool add_best(core::Node& node, int answers);
  /// Makes a call to the strategist, with the loaded bounds in its hands.
  template <class Call>
  void lend_bounds(const Call& call);
  /// Mixes the repertoire and crosses that with a fresh answer, on two threads.
  [[nodiscard]] Strategy mix_beside_answer(const Stop& stop);
  [[nodiscard]] lp::Row write(const Strategy& strategy);

  const Run& run_;
  AdversaryPool& pool_;
  VertexIndex root_;
  ProductBounds bounds_;
  /// The strategist borrows `bounds_`, unless it runs beside the repertoire and needs them twice.
  ProductBounds strategist_bounds_;
  Strategist strategist_;
  Repertoire repertoire_;
  ThetaCutWriter writer_;
  /// By arc: the loaded point, and a running mean of the LP's points.
  std::vector<double> point_;
  std::vector<double> centre_;
  stp::ArcLists cuts_;
  /// The distance from the node's bound to the best regret; 0 if there is none.
  double gap_ = 0;
  std::int64_t work_ = 0;
  std::int64_t taken_work_ = 0;
};

}  // namespace mmrstp::robust
