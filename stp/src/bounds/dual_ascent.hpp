// Wong's dual ascent for the bidirected cut relaxation, in integers.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "mmrstp/toolkit/stop.hpp"
#include "stp/arc_lists.hpp"
#include "stp/flat_graph.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::stp {

/// Repeatedly takes the vertices that reach a terminal over arcs of reduced cost 0, and raises the dual of
/// the cut into them until another arc falls to 0. Cuts with few arcs go first.
///
/// Invariant, also after a stop: reduced costs are non-negative, and every Steiner arborescence from the root
/// costs at least the bound plus the reduced costs of its arcs. The graph must outlive this object.
class DualAscent {
 public:
  static constexpr int most_terminals_with_arrivals = 129;

  explicit DualAscent(const FlatGraph& graph);

  struct Extras {
    /// A good arborescence from the root. An optimal one enters each cut of an optimal dual solution just
    /// once, so cuts that this one enters more often have to wait (Polzin, 2003).
    std::span<const ArcIndex> guide;
    /// Receives the raised cuts, until it holds a fixed multiple of the graph's size.
    ArcLists* cuts = nullptr;
    /// Receives the dual of each cut in `cuts`.
    std::vector<Cost>* duals = nullptr;
    Stop stop;
    /// The ascent ends early, as at a stop, after this much work.
    std::optional<std::int64_t> budget;
  };

  /// Returns the bound. Takes one cost an edge; the terminals must be connected.
  Cost run(std::span<const Cost> costs, VertexIndex root, const Extras& extras);

  Cost run(std::span<const Cost> costs, VertexIndex root) { return run(costs, root, Extras{}); }

  /// The same with one cost an arc.
  Cost run_directed(std::span<const Cost> costs, VertexIndex root, const Extras& extras);

  /// One value an arc, from the last run.
  [[nodiscard]] std::span<const Cost> reduced_costs() const { return reduced_; }

  /// The last run's duals, in the order of their raising. A vertex lies inside the cuts that raised the bound
  /// from its `bound` to the `bound` of the next entry whose vertex is `no_vertex`. They serve the dynamic
  /// program, and are not kept for more terminals than it can take.
  struct Arrival {
    VertexIndex vertex;
    Cost bound;
  };

  [[nodiscard]] std::span<const Arrival> arrivals() const { return arrivals_; }

  /// Whether the last run went on until every terminal was reached.
  [[nodiscard]] bool is_complete() const { return queue_.empty(); }

  [[nodiscard]] VertexIndex root() const { return root_; }

  [[nodiscard]] Cost bound() const { return bound_; }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct CutArc {
    ArcIndex arc;
    VertexIndex tail;
  };

  Cost ascend_from_costs(VertexIndex root, const Extras& extras);
  /// Extends the component from the arrivals not yet scanned. Returns false if it meets the root or another
  /// active terminal, whose cuts then serve this terminal too.
  bool grow();
  /// Drops the arcs that the component has swallowed, and returns the least reduced cost of the others.
  Cost trim_cut();
  /// Raises cuts around `terminal` while their weight is at most `weight_limit`; returns whether it stays
  /// active.
  bool ascend(VertexIndex terminal, std::size_t weight_limit, const Extras& extras);

  const FlatGraph& graph_;
  std::vector<Cost> reduced_;
  Marks active_;
  Marks component_;
  std::vector<Arrival> arrivals_;
  std::size_t scanned_ = 0;
  std::vector<CutArc> cut_;
  /// The arcs of the cut, counted once more for each further time that the guide enters it.
  std::size_t weight_ = 0;
  /// By arc: 1 if the guide holds it.
  std::vector<std::uint8_t> guided_;
  /// A min-heap of the active terminals, by the weight of their cut when last seen.
  std::vector<std::pair<std::size_t, int>> queue_;
  VertexIndex root_;
  Cost bound_ = 0;
  std::int64_t work_ = 0;
  std::int64_t pause_at_ = 0;
};

}  // namespace mmrstp::stp
