// The search over scenarios on some of the edges, after the reductions.
#pragma once

#include <optional>
#include <vector>

#include "accounting/ledger.hpp"
#include "mmrstp/robust/solve.hpp"
#include "reductions/reduced_instance.hpp"

namespace mmrstp::robust {

/// Among the leafless trees that meet the constraints, seek the least of: the largest excess of its cost in a
/// scenario over that scenario's *target*.
struct Goal {
  Scenarios costs;
  /// By scenario: the optimum, less what every tree pays beside its edges.
  std::vector<Cost> targets;
  std::vector<EdgeConstraint> constraints;

  /// By scenario.
  [[nodiscard]] std::vector<Cost> regrets(const Tree& tree) const;
  [[nodiscard]] bool admits(const Tree& tree) const;
  /// Of one call of `regrets`.
  [[nodiscard]] Work work_for(const Tree& tree) const;
};

/// The interval reductions hold for every scenario between the least and the greatest costs, so they hold
/// here.
class ScenarioProblem {
 public:
  /// `box` has those intervals for the edges of the `whole` goal. Nothing if the edges that are marked do not
  /// connect the terminals.
  [[nodiscard]] static std::optional<ScenarioProblem> on(const std::vector<bool>& is_kept,
                                                         const Instance& box, const Goal& whole,
                                                         const Options& options);

  [[nodiscard]] const stp::FlatGraph& graph() const { return graph_; }

  /// For the edges of that graph.
  [[nodiscard]] const Goal& goal() const { return goal_; }

  /// In the edges of the whole.
  [[nodiscard]] Tree expand(std::span<const EdgeIndex> edges) const { return reduced_.expand(edges); }

  [[nodiscard]] Work work() const { return reduced_.work(); }

 private:
  ScenarioProblem(ReducedInstance reduced, const Goal& whole);

  ReducedInstance reduced_;
  stp::FlatGraph graph_;
  Goal goal_;
};

}  // namespace mmrstp::robust
