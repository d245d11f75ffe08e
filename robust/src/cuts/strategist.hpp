// Finds adversaries whose lifted cuts are deep at a point.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "cuts/crossing.hpp"
#include "cuts/theta_cut.hpp"
#include "instance/exchanges.hpp"
#include "instance/kernel.hpp"
#include "solver/run.hpp"
#include "stp/heuristics.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {

/// The best adversary to lift is not the cheapest at the fractional costs, since swaps relieve it of much of
/// what hedged edges charge. So the strategist learns each edge's *relief*, the part taken away, from the
/// swaps it finds, and seeks adversaries at costs lowered by it.
///
/// Any adversary gives a valid cut, so most searches stay within the kernel of the edges that adversaries
/// have lately used. Every few calls one looks at the whole graph.
class Strategist {
 public:
  /// What it has learnt: each edge's relief, and some leafless adversaries.
  struct Memory {
    std::vector<double> relief;
    std::vector<Tree> recent;
  };

  /// The pool lends trees to cross with.
  Strategist(const Run& run, const AdversaryPool& pool, VertexIndex root, lp::ColumnIndex theta,
             std::uint64_t seed);

  [[nodiscard]] Memory memory() const { return {relief_, recent_}; }

  /// Before the first answer.
  void recall(Memory memory);

  /// `point` and `cuts` are as for `ProductBounds::load`, and `gap` is the distance between the bounds.
  void load(std::span<const double> point, const stp::ArcLists& cuts, double gap);

  /// Improves on the last answers, and lifts the result with swaps of up to so many pieces.
  [[nodiscard]] Strategy answer(int pieces);
  /// Lifts two adversaries and gives the deeper cut. The last call chose one at its point, and crossed its
  /// own two to make the other, the *champion*. The choice runs beside the lifting, on a second thread if
  /// there is one.
  [[nodiscard]] lp::Row answer_and_choose_next(int pieces);
  [[nodiscard]] Strategy lift(const Tree& adversary, int pieces);

  /// For these two, the point must be the one at which the strategies were found.
  [[nodiscard]] Tree cross(const Strategy& from, const Strategy& to) { return crossing_.cross(from, to); }

  [[nodiscard]] lp::Row write(const Strategy& strategy);

  /// Some of the last answers, the newest last.
  [[nodiscard]] std::span<const Tree> recent() const { return recent_; }

  [[nodiscard]] const Kernel& kernel() const { return kernel_; }

  [[nodiscard]] std::int64_t work() const;

 private:
  enum class Reach { kernel, whole_graph };

  /// Draws the costs, and returns how far this answer looks.
  [[nodiscard]] Reach begin_answer();
  void end_answer(const Tree& chosen, Reach reach);
  void draw_costs();
  [[nodiscard]] Tree choose_adversary(Reach reach);
  [[nodiscard]] Strategy lift(const Tree& adversary, int pieces, Reach reach);
  void learn_relief(const Strategy& strategy);
  void renew_kernel();

  [[nodiscard]] double share(EdgeIndex edge) const { return std::min(bounds_.value(edge), 1.0); }

  /// The part of an edge's charge that swaps could take away.
  [[nodiscard]] double stake(EdgeIndex edge) const;

  const Run& run_;
  const FlatInstance& instance_;
  const AdversaryPool& pool_;
  VertexIndex root_;
  Random random_;
  ProductBounds bounds_;
  Lifter lifter_;
  ThetaCutWriter writer_;
  Kernel kernel_;
  stp::Heuristics<double> in_whole_graph_;
  stp::Heuristics<double> in_kernel_;
  Exchanges exchanges_;
  Crossing crossing_;
  double gap_ = 0;
  /// By edge: a running mean of the part of its stake that swaps did take away.
  std::vector<double> relief_;
  std::vector<double> relieved_;
  std::vector<double> costs_;
  std::vector<Tree> recent_;
  std::optional<Tree> champion_;
  int answers_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
