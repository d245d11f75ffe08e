// Finds the swaps that lift an adversary's theta cut at an LP point. docs/mathematics.md derives the bounds.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "robust/src/flat_instance.hpp"
#include "stp/src/tree_builder.hpp"

namespace mmrstp::robust {

/// A fractional arborescence: x by arc, w by edge and y by vertex.
struct Point {
  explicit Point(const stp::FlatGraph& graph);
  /// Recomputes w and y from x.
  void complete(const stp::FlatGraph& graph);

  std::vector<double> x;
  std::vector<double> w;
  std::vector<double> y;
};

/// How the product of the trigger and "the tree uses this arc towards the trigger's head" is bounded.
enum class Approach : std::uint8_t {
  /// By 0: the arc enters the trigger's head, and an arborescence enters a vertex once.
  excluded,
  /// By the arc's own x.
  arc,
  /// By the next arc's bound, plus y - w for stopping short of that arc.
  chain,
  /// By the number of arcs out of the root less one, as both this arc and the trigger leave the root.
  root,
};

/// What the adversary is charged for an edge of a detour.
enum class Charge : std::uint8_t {
  /// Nothing: it owns the edge and keeps it.
  owned,
  /// The upper cost.
  upper,
  /// The lower cost, and the spread as far as the tree uses the edge in either direction.
  shared,
};

struct DetourStep {
  ArcIndex arc;
  Approach approach = Approach::arc;
  Charge charge = Charge::shared;
};

/// "If the tree uses the trigger, take the detour for the dropped arcs."
struct Swap {
  /// The trigger first, then the arcs above it.
  std::vector<ArcIndex> dropped;
  /// How many of the dropped arcs, from the first, are credited with the spread as well as the lower cost.
  int credited = 1;
  /// From the anchor to the trigger's head.
  std::vector<DetourStep> detour;
  /// By how much it lowers the cut's right side at the point.
  double gain = 0;
};

/// An adversary with swaps of which any subset leaves the terminals connected.
struct Strategy {
  Tree tree;
  std::vector<Swap> swaps;
  /// The cut's right side at the point.
  double value = 0;
};

class Lifter {
 public:
  Lifter(const FlatInstance& instance, VertexIndex root);

  /// The plain strategy, with its value.
  [[nodiscard]] Strategy plain(const Tree& adversary, const Point& point) const;
  /// Finds each trigger's best swap, then keeps the compatible ones, largest gain first.
  [[nodiscard]] Strategy lift(const Tree& adversary, const Point& point);

  [[nodiscard]] std::int64_t work() const { return work_ + builder_.work(); }

 private:
  /// A vertex of the adversary. Positions are in preorder, with the root at 0.
  struct Place {
    VertexIndex vertex;
    ArcIndex entry;
    int parent = 0;
    /// One past the last position of the subtree.
    int end = 0;
    int children = 0;
    /// What the swaps taken so far do to `entry` and to the vertex.
    bool entry_dropped = false;
    bool entry_needed = false;
    bool vertex_dropped = false;
    bool is_anchor = false;
  };

  struct Label {
    double cost = 0;
    /// The bound that `step.approach` gives.
    double approach = 0;
    DetourStep step;
  };

  void lay_out(const Tree& adversary);
  /// Marks what may hang below a position under the swaps taken so far.
  void mark_below(int position);
  /// Lists the arcs that a swap at `position` could drop, with the running total of what they save.
  void list_savings(int position);
  /// Returns false if no swap gains.
  bool find_swap(int position, Swap& swap);
  [[nodiscard]] Label extend(const Label& label, ArcIndex arc, int position) const;
  [[nodiscard]] bool is_compatible(int position, const Swap& swap) const;
  void take(int position, const Swap& swap);

  [[nodiscard]] bool is_below(int candidate, int position) const {
    return (candidate >= position && candidate < places_[position].end) || hanging_.contains(candidate);
  }

  /// The position that the edge enters, or `absent` if the adversary lacks the edge.
  [[nodiscard]] int entered_by(EdgeIndex edge) const { return entered_by_[edge]; }

  static constexpr int absent = -1;

  const FlatInstance& instance_;
  const stp::FlatGraph& graph_;
  VertexIndex root_;
  stp::TreeBuilder builder_;
  std::vector<double> lower_;
  std::vector<double> spread_;
  const Point* point_ = nullptr;
  double root_excess_ = 0;

  std::vector<Place> places_;
  std::vector<int> position_;
  std::vector<int> entered_by_;
  /// The anchor's and the head's position of each swap taken.
  std::vector<std::pair<int, int>> links_;
  stp::Marks hanging_;

  std::vector<double> savings_;
  int credited_ = 0;
  stp::VertexHeap<double> heap_;
  stp::Marks labelled_;
  std::vector<Label> labels_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
