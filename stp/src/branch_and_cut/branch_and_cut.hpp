// The Steiner tree problem on the branch-and-cut engine.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "mmrstp/core/solve.hpp"
#include "mmrstp/stp/solve.hpp"
#include "stp/flat_graph.hpp"

namespace mmrstp::stp {

struct BranchAndCutTask {
  /// Connects its terminals, of which there are two or more.
  const FlatGraph& graph;
  std::span<const Cost> costs;
  VertexIndex root;
  /// A good tree, for the dual ascent; may be empty.
  std::span<const EdgeIndex> guide;
  /// Added to the cost of every tree, in the cutoff and the bounds as well.
  Cost fixed_cost = 0;
  /// Only trees that cost less are sought.
  Cost cutoff = 0;
  /// A tree that costs no more than this interrupts the search.
  Cost good_enough = -1;
  Formulation formulation = Formulation::cut;
  int threads = 1;
  core::Limits limits;
  /// The search is interrupted if its root needs more rounds of cuts than this.
  std::optional<int> root_rounds;
  core::ProgressObserver on_progress;
  /// Takes each better tree, one call at a time. With several threads, which those are is a matter of timing.
  std::function<void(const Tree& tree)> on_tree;
};

struct BranchAndCutResult {
  core::Result search;
  /// The best below the cutoff.
  std::optional<Tree> tree;
};

/// Starts from the cuts of a dual ascent, without the arcs that its reduced costs rule out. The status is
/// `infeasible` if no tree is below the cutoff.
[[nodiscard]] BranchAndCutResult branch_and_cut(const BranchAndCutTask& task);

/// The least whole cost that a search with this cutoff has left possible, within 0..cutoff.
[[nodiscard]] Cost whole_bound(const core::Result& result, Cost cutoff);

}  // namespace mmrstp::stp
