#include "blocks/block_search.hpp"

#include <algorithm>
#include <cassert>
#include <map>
#include <mutex>

#include "blocks/block.hpp"
#include "checkpoints/journal.hpp"
#include "core/parallel.hpp"
#include "instance/exchanges.hpp"

namespace mmrstp::robust {
namespace {

/// All open blocks take turns of the same length, so a hard one cannot starve the others. Turns grow, since
/// each has to take up its search anew.
constexpr Turn first_turn{.rounds = 120, .nodes = 12};
constexpr Turn longest_turn{.rounds = 1'000'000, .nodes = 100'000};
/// A block has a worker for each thread if its size is this part of one thread's share. Size says little of
/// how long a turn takes, and a thread that has run out of blocks can then help.
constexpr double least_part_for_all_threads = 0.5;

/// A block that is open alone starves none, and pauses only for its tree to meet the whole adversary.
Turn longer_than(const Turn& turn, std::ptrdiff_t open_blocks) {
  const double growth = open_blocks > 1 ? 1.5 : 5;
  return {std::min(static_cast<int>(growth * turn.rounds), longest_turn.rounds),
          std::min(static_cast<std::int64_t>(growth * static_cast<double>(turn.nodes)), longest_turn.nodes)};
}

class BlockSearch {
 public:
  BlockSearch(Run& run, RegretOracle& oracle, Subgraph subgraph, Journal& journal, const Handover& handover)
      : run_(run),
        oracle_(oracle),
        journal_(journal),
        repertoire_(handover.repertoire),
        subgraph_(std::move(subgraph)),
        first_nodes_(run.result().nodes - handover.nodes),
        forward_stop_(run.stop().token, [this] { halt_.request_stop(); }) {}

  core::Status search() {
    partition(journal_.recall_blocks());
    watch_debug_tree();
    offer_trees();
    const std::optional<Turn>& own_turn = run_.tactics().turn;
    for (Turn turn = own_turn.value_or(first_turn);;
         turn = longer_than(turn, count_of(core::Status::incomplete))) {
      take_turns(turn);
      watch_debug_tree();
      const bool is_out_of_memory = count_of(core::Status::memory_limit) > 0;
      offer_trees();
      journal_.note_blocks(subgraph_, checkpoints());
      if (run_.stop().due()) return run_.stop_status();
      if (run_.is_close_enough()) return core::Status::gap_limit;
      if (is_out_of_memory) return core::Status::memory_limit;
      if (count_of(core::Status::incomplete) == 0) return core::Status::node_limit;
      if (own_turn) return core::Status::incomplete;
    }
  }

 private:
  /// A block with what the run has been told of it, which in a turn is ahead of the block's own state.
  struct Entry {
    Block block;
    core::Status status = core::Status::incomplete;
    std::optional<Checkpoint> latest;
    Cost bound = 0;
    SearchEffort effort;
  };

  /// A block that one of the checkpoints is of goes on from there. Equal blocks take theirs in order.
  void partition(const std::vector<Checkpoint>& known) {
    std::multimap<std::string, Checkpoint> by_hash;
    for (const Checkpoint& checkpoint : known)
      by_hash.emplace(checkpoint.state().head.instance_hash, checkpoint);
    const Tree& best = run_.best().value().tree;
    admit_tree(best, subgraph_);
    entries_.clear();
    bridges_.clear();
    for (const stp::Part& part : blocks_of(run_.instance().graph, subgraph_)) {
      if (part.edges.size() == 1) {
        bridges_.push_back(part.edges.front());
        continue;
      }
      Entry& entry = entries_.emplace_back(Entry{Block(run_.instance(), subgraph_, part, best)});
      if (const auto [found, last] = by_hash.equal_range(entry.block.hash()); found != last) {
        entry.block.resume(found->second);
        entry.latest = found->second;
        entry.bound = found->second.summary().part_bound;
        entry.effort = found->second.summary().effort;
        by_hash.erase(found);
      }
    }
    journal_.note_blocks(subgraph_, checkpoints());
  }

  [[nodiscard]] std::vector<Checkpoint> checkpoints() const {
    std::vector<Checkpoint> all;
    for (const Entry& entry : entries_) {
      if (entry.latest) all.push_back(*entry.latest);
    }
    return all;
  }

  [[nodiscard]] std::ptrdiff_t count_of(core::Status status) const {
    return std::ranges::count(entries_, status, &Entry::status);
  }

  void take_turns(const Turn& turn) {
    std::vector<Entry*> open;
    double open_size = 0;
    for (Entry& entry : entries_) {
      if (entry.block.is_closed()) {
        entry.status = core::Status::optimal;
      } else {
        open.push_back(&entry);
        open_size += entry.block.size();
      }
    }
    const auto has_branched = [](const Entry* entry) { return entry->effort.nodes > 1; };
    branching_blocks_ = std::max<std::int64_t>(std::ranges::count_if(open, has_branched), 1);
    // Blocks that share a node limit must spend it in a fixed order, and the small ones need least.
    const int abreast = run_.options().limits.nodes ? 1 : run_.threads();
    if (!run_.options().limits.nodes) std::ranges::reverse(open);
    core::for_each_index(static_cast<int>(open.size()), abreast, [&](int index) {
      const bool is_large =
          open[index]->block.size() > least_part_for_all_threads * open_size / run_.threads();
      take_turn(*open[index], turn, is_large ? run_.threads() : 1);
    });
    tally();
    Cost root_bound = 0;
    for (const Checkpoint& checkpoint : checkpoints()) root_bound += checkpoint.state().head.root_bound;
    run_.result().root_bound = std::max(run_.result().root_bound, root_bound);
  }

  void take_turn(Entry& entry, const Turn& turn, int threads) {
    if (run_.stop().due() || halt_.stop_requested()) return;
    Options options = options_of_blocks();
    options.threads = threads;
    // A subgraph that has grown back into the whole graph would be divided the same way for ever.
    options.blocks = entry.block.size() < run_.instance().graph.edge_count();
    if (run_.options().on_progress) {
      options.on_progress = [&](const core::Progress& progress) {
        const std::scoped_lock lock(mutex_);
        note(entry, whole_bound(progress.lower_bound), {progress.nodes, progress.lp_iterations});
      };
    }
    const auto keep = [&](const Checkpoint& checkpoint) {
      const std::scoped_lock lock(mutex_);
      entry.latest = checkpoint;
      note(entry, checkpoint.summary().part_bound, checkpoint.summary().effort);
      if (journal_.period() < lp::infinity) journal_.note_blocks(subgraph_, checkpoints());
    };
    try {
      entry.status =
          entry.block.take_turn(std::move(options), {.period = journal_.period(), .on_checkpoint = keep},
                                {.turn = turn,
                                 .division = run_.tactics().division,
                                 .inheritance = entry.block.share_of(repertoire_, run_.instance())});
    } catch (...) {
      halt_.request_stop();
      throw;
    }
  }

  [[nodiscard]] Options options_of_blocks() const {
    const Options& own = run_.options();
    Options options{.formulation = own.formulation,
                    .seed = own.seed,
                    .limits = {.stop = {halt_.get_token(), run_.stop().deadline}},
                    .lifting = own.lifting,
                    .reductions = own.reductions,
                    .dominance = own.dominance,
                    .local_search = own.local_search};
    if (own.limits.memory) options.limits.memory = *own.limits.memory / branching_blocks_;
    if (own.limits.nodes)
      options.limits.nodes =
          std::max<std::int64_t>(*own.limits.nodes - (run_.result().nodes - first_nodes_), 0);
    return options;
  }

  void note(Entry& entry, Cost bound, const SearchEffort& effort) {
    run_.result().nodes += effort.nodes - entry.effort.nodes;
    run_.result().lp_iterations += effort.lp_iterations - entry.effort.lp_iterations;
    entry.effort = effort;
    entry.bound = std::max(entry.bound, bound);
    tally();
  }

  void tally() {
    Cost bound = 0;
    for (const Entry& entry : entries_) bound += entry.bound;
    run_.raise_lower_bound(bound);
    run_.report({});
  }

  /// Its part of a block need not be optimal against a confined adversary, so the block's own search cannot
  /// watch it.
  void watch_debug_tree() {
    const std::optional<Tree>& debug_tree = run_.options().debug_tree;
    if (!debug_tree || run_.stop().due()) return;
    const auto lose_if = [](bool is_lost, const std::string& cause) {
      if (is_lost) throw core::DebugSolutionLost("the debug solution is removed by " + cause);
    };
    const EvaluatedTree watched = oracle_.evaluate(run_.project(*debug_tree));
    if (!keeps_to(watched.tree, subgraph_))
      return lose_if(watched.most < run_.upper_bound(), "the choice of a subgraph");
    Cost sum = 0;
    for (const Entry& entry : entries_) {
      const Cost regret = entry.block.regret_of(watched.tree);
      lose_if(entry.bound > regret, "the bound of a block");
      sum += regret;
    }
    lose_if(sum > watched.most, "the costs of the blocks");
  }

  void offer_trees() {
    if (run_.stop().due() || checkpoints().size() < entries_.size()) return;
    EvaluatedTree confined{bridges_, bridges_, 0, 0};
    for (const Entry& entry : entries_) {
      const auto [tree, adversary, least, most] = entry.block.best();
      confined.tree.insert(confined.tree.end(), tree.begin(), tree.end());
      confined.adversary.insert(confined.adversary.end(), adversary.begin(), adversary.end());
      confined.most += most;
    }
    if (confined.most >= run_.upper_bound()) return;
    stp::TreeBuilder builder(run_.instance().graph);
    confined.tree = builder.leafless_tree(confined.tree).value();
    confined.adversary = builder.leafless_tree(confined.adversary).value();
    oracle_.pool().add(confined.adversary);
    const EvaluatedTree whole = oracle_.evaluate(confined.tree);
    if (!whole.is_exact()) return;
    run_.offer(whole);
    if (whole.most <= confined.most) return;

    // Only the exchanges that gain something join the subgraph, so that few blocks change.
    const std::vector<Cost> scenario = run_.instance().instance.worst_scenario(confined.tree);
    Exchanges(run_.instance().graph).cross<Cost>(confined.adversary, whole.adversary, scenario);
    assert(!std::ranges::all_of(confined.adversary,
                                [&](EdgeIndex edge) { return subgraph_[edge] != Access::nobody; }));
    open_to_adversary(confined.adversary, subgraph_);
    partition(checkpoints());
  }

  Run& run_;
  RegretOracle& oracle_;
  Journal& journal_;
  const Repertoire::Memory& repertoire_;
  Subgraph subgraph_;
  std::int64_t first_nodes_;
  /// The blocks' stop, which an exception in one of them also triggers.
  std::stop_source halt_;
  std::stop_callback<std::function<void()>> forward_stop_;
  /// The blocks that have open nodes share the memory limit.
  std::int64_t branching_blocks_ = 1;
  /// The blocks of one edge, and the others, smallest first.
  Tree bridges_;
  std::vector<Entry> entries_;
  /// Guards the run, the journal and what the entries have told, while blocks take turns side by side.
  std::mutex mutex_;
};

}  // namespace

core::Status solve_by_blocks(Run& run, RegretOracle& oracle, Subgraph subgraph, Journal& journal,
                             const Handover& handover) {
  return BlockSearch(run, oracle, std::move(subgraph), journal, handover).search();
}

}  // namespace mmrstp::robust
