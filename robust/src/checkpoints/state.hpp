// What a checkpoint holds. The file has the members of these types, and of theirs, in the order of
// declaration.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/search_state.hpp"
#include "exact/opening.hpp"
#include "mmrstp/robust/checkpoint.hpp"

namespace mmrstp::robust {

/// The options on which the meaning of a saved search depends.
struct BindingOptions {
  stp::Formulation formulation = stp::Formulation::cut;
  bool reductions = true;
  bool dominance = true;
};

/// A split on the way from the whole search to a part.
struct SplitStep {
  /// A hash of the search that was split, and of how.
  std::string split;
  PartNumber part;
  /// Those of that search.
  Cost bound = 0;
  SearchEffort effort;
};

/// How often a part may be split again.
inline constexpr std::size_t longest_lineage = 100;

/// What every release can read, in the input's edges. It is all that `merge` needs.
struct CheckpointHead {
  std::string instance_hash;
  BindingOptions options;
  Tree tree;
  Tree adversary;
  /// An upper bound, which the adversary attains if `regret_exact`.
  Cost regret = 0;
  bool regret_exact = false;
  /// Lower bounds on the regret within this part and within all others. The lesser holds for every tree.
  Cost inner_bound = 0;
  Cost outer_bound = no_limit;
  Cost root_bound = 0;
  SearchEffort effort;
  std::vector<SplitStep> lineage;
};

/// A `ReducedInstance`. With it a search goes on whatever the reductions would do today.
struct SavedReduction {
  int vertex_count = 0;
  std::vector<stp::Edge> edges;
  std::vector<VertexIndex> terminals;
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  std::vector<std::vector<EdgeIndex>> origins;
  std::vector<EdgeIndex> fixed;

  /// Throws std::invalid_argument if the values make no instance.
  [[nodiscard]] Instance instance() const {
    return {stp::Graph(vertex_count, edges, terminals), lower, upper};
  }
};

/// The search itself, in the reduced instance's edges. Each stage fills in more.
struct SavedSearch {
  SavedReduction reduction;
  /// The scenario trees so far, and the root once all are there. They shape the model.
  std::vector<EvaluatedTree> starts;
  std::optional<VertexIndex> root;
  /// The most recently used first.
  std::vector<Tree> adversaries;
  /// During the opening.
  std::optional<PlayState> play;
  /// After it.
  std::optional<Opening> opening;
  /// From the first LP on.
  std::optional<Strategist::Memory> strategist;
  std::optional<core::SearchState> tree;
};

/// The search of a subgraph's blocks, which has taken over from the opening.
struct SavedBlocks {
  Subgraph subgraph;
  /// The `Checkpoint::bytes` of the blocks that have had a turn.
  std::vector<std::string> checkpoints;
};

/// Every change to the members of the parts or to what they mean, at any depth, needs a new number. A search
/// of an unknown layout is passed over.
enum class SearchLayout : int {
  /// There is none.
  closed = 0,
  /// A `SavedSearch`.
  whole = 1,
  /// That, and `SavedBlocks`.
  divided = 2,
  /// A `SavedSearch`, optional `SavedBlocks`, and a `Repertoire::Memory`.
  with_repertoire = 3,
};

struct Checkpoint::State {
  CheckpointHead head;
  /// Missing before the reductions have ended, once the part is closed, and if its layout is not ours.
  std::optional<SavedSearch> search;
  bool has_foreign_search = false;
  std::optional<SavedBlocks> blocks;
  /// Empty without a search.
  Repertoire::Memory repertoire;
};

[[nodiscard]] inline Checkpoint make_checkpoint(Checkpoint::State state, std::string name = "checkpoint") {
  return {std::make_shared<const Checkpoint::State>(std::move(state)), std::move(name)};
}

/// SHA-256 of the graph, its terminals and its costs, however a file had them.
[[nodiscard]] std::string instance_hash(const Instance& instance);

/// Whether the positions and sizes in it fit each other, so that the solver can work with it.
[[nodiscard]] bool is_consistent(const Checkpoint::State& state);

}  // namespace mmrstp::robust
