// Linear bounds on the products x_t x_a of a trigger arc t and any other arc a, tight at a given point.
//
// Multiplying a valid row r(x) >= 0 by x_t and by 1 - x_t gives 0 <= x_t r(x) <= r(x), which is linear in the
// products (Sherali and Adams, 1990). Starting from "t is used", bounds are propagated through these rows.
// The trail of the propagation is kept, so that any bound can be unwound into a linear function of x.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "cuts/arc_form.hpp"
#include "cuts/premise.hpp"
#include "stp/arc_lists.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::robust {

class ProductBounds {
 public:
  struct Range {
    double lower = 0;
    double upper = 0;
  };

  /// The bounds of one trigger. It lasts until the next call of `load` or `given`.
  class View {
   public:
    View(double share, const ProductBounds& bounds) : share_(share), bounds_(bounds) {}

    /// The trigger's value.
    [[nodiscard]] double share() const { return share_; }

    /// A lower bound on the product of the trigger and an arc.
    [[nodiscard]] double least(ArcIndex arc) const { return of(arc).lower; }

    /// An upper bound on it.
    [[nodiscard]] double most(ArcIndex arc) const { return of(arc).upper; }

    /// An upper bound on the product of the trigger and an edge's two arcs together, and on the trigger's
    /// value less that product. Both are from 0 to `share`.
    [[nodiscard]] double risk_used(EdgeIndex edge) const {
      return std::min(of(forward_arc(edge)).upper + of(backward_arc(edge)).upper, share_);
    }

    [[nodiscard]] double risk_unused(EdgeIndex edge) const {
      return std::max(share_ - std::max(least_by_arcs(edge), least_by_edge(edge)), 0.0);
    }

   private:
    friend class ProductBounds;

    [[nodiscard]] double least_by_arcs(EdgeIndex edge) const {
      return of(forward_arc(edge)).lower + of(backward_arc(edge)).lower;
    }

    /// The Frechet bound of the edge as a whole, which is the better one where both its arcs are used.
    [[nodiscard]] double least_by_edge(EdgeIndex edge) const {
      return bounds_.value(edge) + share_ - 1 - frechet_margin;
    }

    [[nodiscard]] Range of(ArcIndex arc) const { return bounds_.range(bounds_.slots_[arc], share_); }

    double share_;
    const ProductBounds& bounds_;
  };

  ProductBounds(const stp::FlatGraph& graph, VertexIndex root);

  /// Moves to a point, with one value an arc. Every arborescence uses an arc of each of the `cuts`; those
  /// that the point nearly meets with equality join the rows. The more `thoroughness`, which is positive, the
  /// longer the derivations: the bounds are then tighter at the point, and fall off faster beside it.
  void load(std::span<const double> x, const stp::ArcLists& cuts = {}, double thoroughness = 1);

  [[nodiscard]] double thoroughness() const { return thoroughness_; }

  [[nodiscard]] double value(ArcIndex arc) const { return values_[slots_[arc]]; }

  /// Of the edge's two arcs together.
  [[nodiscard]] double value(EdgeIndex edge) const {
    return value(forward_arc(edge)) + value(backward_arc(edge));
  }

  /// The trigger's value must be positive.
  [[nodiscard]] View given(ArcIndex trigger);

  /// Adds weight x_t w_e to a pending sum, where w_e sums the edge's arcs. The next `unwind` names t.
  void weigh(EdgeIndex edge, Cost weight) { pending_.emplace_back(edge, weight); }

  /// The same for weight x_t x_a.
  void weigh(ArcIndex arc, Cost weight, ArcForm& form) {
    add_weight(arc, weight > 0 ? 1 : -1, std::abs(weight), form);
  }

  /// Adds to `form` an upper bound on the pending sum, valid for every arborescence whose leaves are all
  /// terminals. `premises`, if given, gets the rows behind it.
  void unwind(ArcIndex trigger, ArcForm& form, std::vector<Premise>* premises = nullptr) {
    unwind(trigger, form, premises, std::nullopt);
  }

  /// The same for the setbacks of a swap, which is left undone if they reach the limit. The bound then need
  /// not hold beyond that, and is flatter. A negative weight counts as a setback on 1 less its edge, so the
  /// caller must have added as much on the trigger.
  void unwind_setbacks(ArcIndex trigger, Cost limit, ArcForm& form) { unwind(trigger, form, nullptr, limit); }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  enum class RowKind : std::uint8_t {
    /// 1 - (arcs into the vertex) >= 0; at a terminal it is 0.
    entered_once,
    /// (arcs into the arc's tail, but for its reverse) - (the arc) >= 0.
    fed,
    /// (arcs out of a non-terminal) - (arcs into it) >= 0.
    continued,
    /// (arcs out of the root) - 1 >= 0.
    started,
    /// (arcs of a root-terminal cut) - 1 >= 0.
    crossed,
  };

  struct Term {
    int slot;
    /// 1 or -1.
    int sign;
  };

  /// `terms_[begin, end)` are its terms of positive value.
  struct Row {
    RowKind kind;
    /// A vertex, an arc, or a position in `cuts_`.
    int subject;
    int constant;
    int begin;
    int end;
    double slack;

    [[nodiscard]] bool is_link() const { return kind != RowKind::crossed && end - begin <= 2; }
  };

  /// One tightening: of the upper bound if `direction` is 1, of the lower if it is -1.
  struct Step {
    int row;
    int term;
    int direction;
  };

  /// Where a trigger's results are kept.
  struct Derivation {
    int first_range = -1;
    int last_range = 0;
    int first_step = 0;
    int last_step = 0;
  };

  template <class Visit>
  void for_each_term(RowKind kind, int subject, Visit visit) const;
  void add_row(RowKind kind, int subject, int constant);
  void add_rows();
  void add_cut_rows(const stp::ArcLists& cuts);
  void index_rows();
  void derive(ArcIndex trigger, Derivation& derivation);
  /// Queues its rows. A cut mostly serves to rule out its other arcs, so it waits for a lower bound to rise.
  void wake(int slot, bool has_risen);
  void propagate(int row, double share);
  void narrow(int slot, Range range);
  void unwind(ArcIndex trigger, ArcForm& form, std::vector<Premise>* premises, std::optional<Cost> limit);
  void spread_pending(const View& view, ArcIndex trigger, ArcForm& form);

  /// Whether the Frechet bound keeps the product above 0.
  [[nodiscard]] bool overlaps(ArcIndex arc, ArcIndex trigger) const {
    return value(arc) + value(trigger) - 1 > frechet_margin;
  }

  /// Whether the steps that are still to be unwound, or the first bounds, keep the arc's product above 0.
  [[nodiscard]] bool has_lower_bound(ArcIndex arc, ArcIndex trigger) const;
  /// Takes the weight off a product's bound, and gives it as far as the limit lets it count.
  [[nodiscard]] Cost take_weight(ArcIndex arc, int direction, ArcIndex trigger, ArcForm& form);
  void add_weight(ArcIndex arc, int direction, Cost weight, ArcForm& form);
  void unwind_step(const Step& step, ArcIndex trigger, ArcForm& form);
  void unwind_first_bounds(ArcIndex arc, ArcIndex trigger, ArcForm& form);
  /// `side` is 1 if the row has been multiplied by 1 - x_t.
  [[nodiscard]] Premise premise_of(const Row& row, int side, Cost weight) const;

  void note_bound(Premise::Kind kind, int subject, Cost weight) {
    if (premises_ != nullptr && weight != 0)
      premises_->push_back({Premise::Factor::unfired, kind, subject, weight});
  }

  /// Unless narrowed, the Frechet bounds max(0, x_t + x_a - 1) and min(x_t, x_a).
  [[nodiscard]] Range range(int slot, double share) const {
    const double overlap = values_[slot] + share - 1;
    // An index, since a branch here could not be predicted.
    const std::array<Range, 2> choice{
        Range{overlap > frechet_margin ? overlap : 0, std::min(values_[slot], share)}, ranges_[slot]};
    return choice[narrowed_.contains(slot) ? 1 : 0];
  }

  /// A smaller overlap is not worth its terms.
  static constexpr double frechet_margin = 1e-3;

  const stp::FlatGraph* graph_;
  VertexIndex root_;

  /// Arcs of positive value have slots from 1; all others share slot 0.
  std::vector<int> slots_;
  std::vector<ArcIndex> arcs_;
  std::vector<double> values_;
  stp::ArcLists cuts_;
  std::vector<Row> rows_;
  std::vector<Term> terms_;
  /// The rows of slot s are `rows_of_[first_row_[s], first_row_[s + 1])`. The cuts come first.
  std::vector<int> first_row_;
  std::vector<int> first_local_row_;
  std::vector<int> rows_of_;

  double thoroughness_ = 1;
  double reach_ = 0;
  double toll_part_ = 1;
  double tightening_ = 0;
  std::vector<Derivation> derivations_;
  ArcIndex in_hand_ = stp::no_arc;
  /// By slot: the ranges that the trigger in hand has narrowed.
  Marks narrowed_;
  std::vector<Range> ranges_;
  /// Every narrowing of every trigger at this point.
  std::vector<std::pair<int, Range>> narrowings_;
  std::vector<Step> steps_;
  /// Of local rows. The first `queue_size_` entries count.
  std::vector<int> queue_;
  std::size_t queue_size_ = 0;
  std::vector<int> cut_queue_;
  std::size_t most_cut_rows_ = 0;
  std::vector<std::uint8_t> queued_;

  /// By arc: the weights on the product's upper bound and on its negated lower bound.
  struct Weights {
    Cost upper = 0;
    Cost lower = 0;
  };

  std::vector<std::pair<EdgeIndex, Cost>> pending_;
  std::vector<Weights> weights_;
  std::vector<ArcIndex> weighed_;
  /// Given the trigger, the sum in hand is a constant plus weights on whole numbers that are not negative: an
  /// arc, 1 less an arc or an edge, or a row's slack. Once any of them reaches the limit the swap is left
  /// undone, so no weight has to be more. The limit rises as the constant falls.
  std::optional<Cost> limit_;
  /// By slot: the steps that have raised its lower bound and are not yet unwound.
  std::vector<int> lower_steps_;
  /// Of the call of `unwind` in hand.
  std::vector<Premise>* premises_ = nullptr;
  std::int64_t work_ = 0;
};

/// What the edges cost an adversary at the loaded point.
[[nodiscard]] double charge(std::span<const EdgeIndex> edges, const FlatInstance& instance,
                            const ProductBounds& bounds);

}  // namespace mmrstp::robust
