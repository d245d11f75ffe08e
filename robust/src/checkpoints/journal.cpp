#include "checkpoints/journal.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

namespace mmrstp::robust {
namespace {

constexpr double seconds_between_fetches = 1;
/// A part that has found a better tree waits no longer than this after its last checkpoint.
constexpr double seconds_until_sharing = 1;

template <class Value>
std::vector<Value> copy_of(std::span<const Value> values) {
  return {values.begin(), values.end()};
}

SavedReduction save_reduction(const ReducedInstance& reduced) {
  const Instance& instance = reduced.instance();
  const stp::Graph& graph = instance.graph();
  return {graph.vertex_count(),
          copy_of(graph.edges()),
          copy_of(graph.terminals()),
          copy_of(instance.lower()),
          copy_of(instance.upper()),
          reduced.origins(),
          reduced.fixed()};
}

}  // namespace

std::optional<ReducedInstance> saved_reduction(const Instance& input, const Checkpointing& checkpointing) {
  if (!checkpointing.resume) return std::nullopt;
  const Checkpoint::State& state = checkpointing.resume->state();
  if (!state.search) {
    return state.head.inner_bound < state.head.regret ? std::nullopt : std::optional(ReducedInstance(input));
  }
  const SavedReduction& saved = state.search->reduction;
  return ReducedInstance(saved.instance(), saved.origins, saved.fixed);
}

Journal::Journal(Run& run) : run_(run), writing_(lp::infinity), fetching_(lp::infinity) {}

Journal::Journal(Run& run, const Checkpointing& checkpointing, core::SplittingRule splitting)
    : run_(run),
      checkpointing_(&checkpointing),
      splitting_(std::move(splitting)),
      unit_(run.instance().unit()),
      first_head_{instance_hash(run.input()),
                  {run.options().formulation, run.options().reductions, run.options().dominance}},
      writing_(checkpointing.on_checkpoint ? checkpointing.period : lp::infinity),
      fetching_(checkpointing.fetch_trees ? seconds_between_fetches : lp::infinity) {
  // Reductions that a stop has cut short are better done again.
  if (!run.stop().due()) search_ = SavedSearch{save_reduction(run.reduced())};
  if (checkpointing.resume) restore(checkpointing.resume->state());
  for (const Tree& tree : fetch_trees(run.upper_bound())) {
    if (!run.stop().due()) run.offer_input_tree(tree);
  }
  shared_regret_ = run.upper_bound();
}

void Journal::restore(const Checkpoint::State& state) {
  const CheckpointHead& head = first_head_ = state.head;
  run_.confine_to_part(head.outer_bound);
  run_.raise_lower_bound(head.inner_bound);
  run_.result().root_bound = head.root_bound;
  run_.result().nodes = head.effort.nodes;
  run_.result().lp_iterations = head.effort.lp_iterations;
  run_.keep(head.tree, head.adversary, head.regret, head.regret_exact);
  // An opening that goes on settles the regret in its own time.
  if (!head.regret_exact && !run_.stop().due() && !(state.search && state.search->play))
    run_.offer_input_tree(head.tree);
  if (const auto& saved = state.search) {
    search_ = {saved->reduction, saved->starts,  saved->root,      saved->adversaries,
               saved->play,      saved->opening, saved->strategist};
    repertoire_ = state.repertoire;
    resumed_play_ = saved->play;
    resumed_tree_ = saved->tree ? &*saved->tree : nullptr;
    if (state.blocks && allows_blocks() && run_.options().blocks) {
      subgraph_ = state.blocks->subgraph;
      for (const std::string& bytes : state.blocks->checkpoints)
        blocks_.push_back(read_checkpoint(Input::from_memory(bytes, checkpointing_->resume->name())));
    }
  } else if (state.has_foreign_search && head.inner_bound < head.regret) {
    start_over();
  }
}

// A part that starts over searches all trees. Its bound so far holds only for its own, but that is enough for
// a merge, and the run never reports more than the bound of the other parts.
void Journal::start_over() {
  resumed_tree_ = nullptr;
  if (!checkpointing_->on_warning) return;
  checkpointing_->on_warning(checkpointing_->resume->name() +
                             " is from a release that searches otherwise: its tree and its bound are kept, "
                             "and the search starts over");
}

bool Journal::is_closed() const {
  return checkpointing_ != nullptr && run_.result().has_tree && run_.result().regret_exact &&
         run_.part_bound() >= run_.upper_bound();
}

std::vector<EvaluatedTree> Journal::recall_starts(RegretOracle& oracle) const {
  if (!search_) return {};
  const std::vector<Tree>& adversaries = search_->adversaries;
  std::for_each(adversaries.rbegin(), adversaries.rend(), [&](const Tree& tree) { oracle.pool().add(tree); });
  return search_->starts;
}

void Journal::note_first_start(const EvaluatedTree& start, const AdversaryPool& pool) {
  if (!search_ || run_.stop().due()) return;
  search_->starts = {start};
  search_->adversaries = copy_of(pool.trees());
  write_if_due();
}

VertexIndex Journal::note_starts(const std::vector<EvaluatedTree>& starts, VertexIndex root,
                                 RegretOracle& oracle) {
  if (!search_) return root;
  if (checkpointing_->resume || checkpointing_->fetch_trees) run_.project_best(oracle);
  if (search_->root) return *search_->root;
  if (run_.stop().due()) return root;
  search_->starts = starts;
  search_->root = root;
  search_->adversaries = copy_of(oracle.pool().trees());
  write_if_due();
  return root;
}

std::optional<Opening> Journal::recall_opening() const { return search_ ? search_->opening : std::nullopt; }

OpeningHooks Journal::opening_hooks(const AdversaryPool& pool) {
  if (!search_ || !search_->root) return {};
  const auto note_play = [this, &pool, &search = *search_](const ProximalPlay& play) {
    search.play = play.state();
    repertoire_ = play.repertoire().memory();
    search.adversaries = copy_of(pool.trees());
  };
  return {.resume = resumed_play_ ? &*resumed_play_ : nullptr,
          .on_pause =
              [this, note_play](const ProximalPlay& play) {
                note_play(play);
                write_if_due();
              },
          .on_round =
              [this, note_play](const ProximalPlay& play) {
                if (run_.stop().due() || !writing_.take_turn()) return;
                note_play(play);
                write({head(nullptr), search_});
              }};
}

void Journal::note_opening(const Opening& opening, const AdversaryPool& pool,
                           const Repertoire::Memory& repertoire) {
  if (!search_) return;
  assert(search_->root);
  search_->play.reset();
  search_->opening = opening;
  repertoire_ = repertoire;
  search_->adversaries = copy_of(pool.trees());
}

void Journal::give_up_nodes() {
  resumed_tree_ = nullptr;
  last_tree_.reset();
  workers_.clear();
}

void Journal::note_blocks(const Subgraph& subgraph, std::vector<Checkpoint> blocks) {
  if (!search_ || !search_->root) return;
  subgraph_ = subgraph;
  blocks_ = std::move(blocks);
  write_if_due();
}

double Journal::period() const {
  return checkpointing_ != nullptr && checkpointing_->on_checkpoint ? checkpointing_->period : lp::infinity;
}

std::optional<SavedBlocks> Journal::saved_blocks() const {
  if (!subgraph_) return std::nullopt;
  SavedBlocks saved{*subgraph_};
  for (const Checkpoint& block : blocks_) saved.checkpoints.push_back(block.bytes());
  return saved;
}

void Journal::enrol(RegretCallbacks& callbacks) {
  workers_.push_back(&callbacks);
  if (search_ && search_->strategist)
    callbacks.theta_separator().opponent().strategist().recall(*search_->strategist);
}

core::Continuation Journal::continuation(const core::Model& model, const Master& master) {
  if (!search_) return {};
  if (resumed_tree_ != nullptr && resumed_tree_->model != core::fingerprint_of(model)) start_over();
  fetching_.shorten_to(0);
  // The engine's observers use the master's workspaces, so fetching needs a copy that they have not touched.
  return {.resume = resumed_tree_,
          .after_lp = [this, master](core::Node& node) { trade_trees(node, master); },
          .is_snapshot_due = [this] { return writing_.take_turn(); },
          .on_snapshot = [this](core::Snapshot snapshot) { note_snapshot(std::move(snapshot)); },
          .is_ready_to_split = splitting_};
}

std::vector<Tree> Journal::fetch_trees(Cost regret) const {
  if (!checkpointing_->fetch_trees) return {};
  std::vector<Tree> trees = checkpointing_->fetch_trees(regret);
  for (Tree& tree : trees) {
    std::ranges::sort(tree);
    if (const auto fault = run_.input().graph().tree_fault(tree))
      throw std::invalid_argument("a fetched tree is not a Steiner tree: " + *fault);
  }
  return trees;
}

void Journal::trade_trees(core::Node& node, const Master& master) {
  const auto best_regret = [&] { return whole_bound(node.cutoff()) + unit_; };
  if (!first_head_.lineage.empty() && best_regret() < shared_regret_)
    writing_.shorten_to(seconds_until_sharing);
  if (!fetching_.take_turn()) return;
  for (const Tree& tree : fetch_trees(best_regret())) {
    if (node.submit(Master(master).values_of(run_.project(tree), 0))) shared_regret_ = best_regret();
  }
  fetching_.end_turn();
}

void Journal::note_snapshot(core::Snapshot snapshot) {
  assert(search_ && search_->opening);
  if (!search_ || !search_->opening) return;
  if (snapshot.worker) {
    RegretCallbacks& worker = *workers_[*snapshot.worker];
    search_->adversaries = copy_of(worker.adversaries().trees());
    search_->opening->centre = worker.theta_separator().centre();
    search_->strategist = worker.theta_separator().opponent().strategist().memory();
    repertoire_ = worker.theta_separator().opponent().repertoire().memory();
  }
  const auto is_fresh_root = [](const core::SearchState::Node& node) {
    return node.depth == 0 && !node.warm_start;
  };
  if (std::ranges::none_of(snapshot.state.nodes, is_fresh_root)) search_->opening->rows = {};
  if (snapshot.is_last) {
    last_tree_ = std::move(snapshot.state);
    return;
  }
  CheckpointHead running = head(&snapshot);
  SavedSearch search = *search_;
  search.tree = std::move(snapshot.state);
  write({std::move(running), std::move(search)});
}

void Journal::write_if_due() {
  if (!run_.stop().due() && writing_.take_turn())
    write({.head = head(nullptr), .search = search_, .blocks = saved_blocks()});
}

void Journal::write(Checkpoint::State state) {
  if (state.search) state.repertoire = repertoire_;
  // Open nodes of an earlier run are never left out.
  assert(is_consistent(state) && (resumed_tree_ == nullptr || (state.search && state.search->tree)));
  shared_regret_ = state.head.regret;
  checkpointing_->on_checkpoint(make_checkpoint(std::move(state)));
  writing_.end_turn();
}

CheckpointHead Journal::head(const core::Snapshot* running) const {
  const Result& result = run_.result();
  CheckpointHead head = first_head_;
  // Nodes may have been pruned against a tree that the run has only been told of, without its adversary.
  const bool is_told = run_.announced_regret() < result.regret;
  head.tree = is_told ? run_.announced_tree() : result.tree;
  head.adversary = is_told ? head.tree : result.adversary;
  head.regret = is_told ? run_.announced_regret() : result.regret;
  head.regret_exact = !is_told && result.regret_exact;
  head.inner_bound = run_.part_bound();
  head.root_bound = result.root_bound;
  head.effort = {result.nodes, result.lp_iterations, first_head_.effort.seconds + run_.seconds()};
  if (running != nullptr) {
    const auto& nodes = running->state.nodes;
    head.inner_bound =
        std::max(head.inner_bound, nodes.empty() ? no_limit : whole_bound(nodes.front().bound));
    head.effort.nodes += running->nodes;
    head.effort.lp_iterations += running->lp_iterations;
  }
  head.inner_bound = std::min(head.inner_bound, head.regret);
  return head;
}

Checkpoint Journal::close() {
  Checkpoint::State state{head(nullptr)};
  if (search_ && state.head.inner_bound < state.head.regret) {
    if (!last_tree_ && resumed_tree_ != nullptr) last_tree_ = *resumed_tree_;
    search_->tree = std::move(last_tree_);
    state.search = std::move(search_);
    state.blocks = saved_blocks();
    state.repertoire = std::move(repertoire_);
  }
  assert(is_consistent(state));
  Checkpoint last = make_checkpoint(std::move(state));
  if (checkpointing_->on_checkpoint) checkpointing_->on_checkpoint(last);
  return last;
}

}  // namespace mmrstp::robust
