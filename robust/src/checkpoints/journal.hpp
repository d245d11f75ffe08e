// The link between a run and its checkpoints. Each stage of `bc` asks here whether an earlier run has done
// its work, and leaves its own.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "checkpoints/pacer.hpp"
#include "checkpoints/state.hpp"
#include "core/continuation.hpp"
#include "exact/regret_callbacks.hpp"

namespace mmrstp::robust {

class Journal {
 public:
  /// For a run without checkpoints: it knows nothing and keeps nothing.
  explicit Journal(Run& run);
  /// Gives the run the tree, the bounds and the counts to resume from. The run must have been made with
  /// `saved_reduction`. `splitting` is empty unless the run is to end in a split.
  Journal(Run& run, const Checkpointing& checkpointing, core::SplittingRule splitting);

  /// Whether the run has checkpoints, and nothing left to search.
  [[nodiscard]] bool is_closed() const;

  [[nodiscard]] bool is_splitting() const { return splitting_ != nullptr; }

  /// The starting trees of an earlier run, as far as it came. The oracle gets its adversaries.
  [[nodiscard]] std::vector<EvaluatedTree> recall_starts(RegretOracle& oracle) const;

  [[nodiscard]] bool has_all_starts() const { return search_ && search_->root; }

  void note_first_start(const EvaluatedTree& start, const AdversaryPool& pool);
  /// Returns the root to use: that of an earlier run, or else `root`.
  [[nodiscard]] VertexIndex note_starts(const std::vector<EvaluatedTree>& starts, VertexIndex root,
                                        RegretOracle& oracle);

  [[nodiscard]] std::optional<Opening> recall_opening() const;
  [[nodiscard]] OpeningHooks opening_hooks(const AdversaryPool& pool);
  void note_opening(const Opening& opening, const AdversaryPool& pool, const Repertoire::Memory& repertoire);

  [[nodiscard]] const Repertoire::Memory& recall_repertoire() const { return repertoire_; }

  /// Whether blocks may take over: not from a search that has open nodes, or is to be split into some.
  [[nodiscard]] bool allows_blocks() const { return !is_splitting() && resumed_tree_ == nullptr; }

  /// Whether the search may give up its open nodes for blocks: not if it is a part, or is to be split into
  /// some.
  [[nodiscard]] bool allows_restart() const { return !is_splitting() && first_head_.lineage.empty(); }

  void give_up_nodes();

  [[nodiscard]] const std::optional<Subgraph>& recall_subgraph() const { return subgraph_; }

  [[nodiscard]] const std::vector<Checkpoint>& recall_blocks() const { return blocks_; }

  void note_blocks(const Subgraph& subgraph, std::vector<Checkpoint> blocks);
  /// Seconds between checkpoints; infinite if nobody takes them.
  [[nodiscard]] double period() const;

  /// To be called with each worker's callbacks, in order. It hands them what earlier runs have learnt.
  void enrol(RegretCallbacks& callbacks);
  [[nodiscard]] core::Continuation continuation(const core::Model& model, const Master& master);

  /// The last checkpoint, to be taken before `Run::finish`. The observer gets it too.
  [[nodiscard]] Checkpoint close();

 private:
  void restore(const Checkpoint::State& state);
  /// Gives up the open nodes of an earlier run.
  void start_over();
  void write_if_due();
  /// Ends a turn of `writing_`.
  void write(Checkpoint::State state);
  void note_snapshot(core::Snapshot snapshot);
  /// Hastens the next checkpoint if the node's worker has a tree to offer, and submits trees found elsewhere.
  void trade_trees(core::Node& node, const Master& master);
  [[nodiscard]] std::vector<Tree> fetch_trees(Cost regret) const;
  [[nodiscard]] std::optional<SavedBlocks> saved_blocks() const;
  /// The run's head, with what the engine has done that the run has not been told of.
  [[nodiscard]] CheckpointHead head(const core::Snapshot* running) const;

  Run& run_;
  const Checkpointing* checkpointing_ = nullptr;
  core::SplittingRule splitting_;
  Cost unit_ = 1;
  /// As the run began.
  CheckpointHead first_head_;
  /// Its `tree` is apart, as it is large and mostly replaced.
  std::optional<SavedSearch> search_;
  const core::SearchState* resumed_tree_ = nullptr;
  std::optional<core::SearchState> last_tree_;
  std::optional<PlayState> resumed_play_;
  Repertoire::Memory repertoire_;
  /// The blocks' checkpoints become bytes only when the run's own is written.
  std::optional<Subgraph> subgraph_;
  std::vector<Checkpoint> blocks_;
  std::vector<RegretCallbacks*> workers_;
  Pacer writing_;
  Pacer fetching_;
  /// The least regret that the other parts can know of.
  std::atomic<Cost> shared_regret_ = no_limit;
};

/// The reduced instance to resume on, or nothing if the run has to make its own.
[[nodiscard]] std::optional<ReducedInstance> saved_reduction(const Instance& input,
                                                             const Checkpointing& checkpointing);

struct JournaledResult {
  Result result;
  Checkpoint last;
};

/// `solve_with_checkpoints` on an instance whose terminals are connected.
[[nodiscard]] JournaledResult solve_with_journal(const Instance& instance, const Options& options,
                                                 const Checkpointing& checkpointing,
                                                 core::SplittingRule splitting, const Tactics& tactics = {});

}  // namespace mmrstp::robust
