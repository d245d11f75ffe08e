// All leafless Steiner trees on a decomposition's edges, as the states of their parts and the joins of those.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "methods/dynamic_program/decomposition.hpp"

namespace mmrstp::robust {

/// The three sides of a branch: its children, and its own boundary.
enum Side : std::uint8_t { left_side, right_side, top_side };

/// A state on each side, by their numbers. Those of the children make that of the branch. At a leaf, the left
/// one is 1 if the edge is taken, and 0 if not.
using Join = std::array<std::uint32_t, 3>;

/// Four bits a vertex: 0, or the number of its class in the order of their first vertices.
using TreeState = std::uint64_t;

struct BranchJoins {
  std::uint32_t state_count = 0;
  std::vector<Join> joins;
  /// Empty unless they are asked for.
  std::vector<TreeState> states;
};

/// The *state* of a tree at a branch says which boundary vertices tie its part there to the rest, and which
/// of those the part connects. A terminal on the boundary always counts. The root has one state.
///
/// Every leafless Steiner tree has a join at each branch, and each choice of joins that agree in their states
/// connects the terminals.
class ForestBuilder {
 public:
  /// Every leaf of the decomposition's graph is a terminal. `is_required` is by edge, or empty, and leaves
  /// only the trees with those edges.
  ForestBuilder(const stp::FlatGraph& graph, const Decomposition& decomposition,
                std::vector<bool> is_required = {});

  /// Before the first level.
  void keep_states() { keeps_states_ = true; }

  /// Builds the next level. False if there would be more joins than the limit, or if the stop is due.
  [[nodiscard]] bool build_level(std::int64_t most_joins, int threads, const Stop& stop, Ledger& ledger);

  [[nodiscard]] bool is_done() const { return level_ == decomposition_.levels.size(); }

  /// By branch. Some states may be part of no whole tree.
  [[nodiscard]] std::vector<BranchJoins> take() { return std::move(branches_); }

 private:
  void build_leaf(BranchIndex index);
  /// Returns its work, or nothing if it would take more joins.
  [[nodiscard]] std::optional<Work> build_branch(BranchIndex index, std::int64_t most_joins,
                                                 const Stop& stop);

  const stp::FlatGraph& graph_;
  const Decomposition& decomposition_;
  std::vector<bool> is_required_;
  bool keeps_states_ = false;
  std::size_t level_ = 0;
  std::int64_t join_count_ = 0;
  /// All by branch. The states are kept until the parent is built.
  std::vector<BranchJoins> branches_;
  std::vector<std::vector<TreeState>> states_;
  std::vector<int> inner_terminals_;
};

}  // namespace mmrstp::robust
