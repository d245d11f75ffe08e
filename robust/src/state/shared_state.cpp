#include "state/shared_state.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "state/saved_state.hpp"
#include "stp/flat_graph.hpp"

namespace mmrstp::robust {

SharedState::SharedState(Context& context, Setup setup, std::function<SavedSearch()> save)
    : context_(context),
      setup_(std::move(setup)),
      incumbent_(context),
      proof_(context.instance().graph.edge_count()),
      forward_stop_(context.stop().token, [this] { followers_halt_.request_stop(); }),
      followers_stop_{followers_halt_.get_token(), context.stop().deadline},
      hooks_(context),
      owes_hooks_a_call_(has_hooks(context.options()) && setup_.depth == 0),
      checkpointer_(setup_.checkpointing, context.stop(), std::move(save)) {
  Ledger reductions = context.reduction_ledger();
  accounts_.book(reductions);
  end_round();
  if (setup_.checkpointing == nullptr) return;
  if (const auto& resume = setup_.checkpointing->resume) {
    restore(resume->state());
  } else {
    const Options& options = context.options();
    head_ = {instance_hash(context.source()), {options.formulation, options.reductions, options.dominance}};
  }
}

void SharedState::offer(const EvaluatedTree& evaluated, Part finder, Tie tie) {
  if (incumbent_.offer(evaluated, tie)) note_tree(finder);
}

void SharedState::note_tree(Part finder) {
  assert(upper_bound() >= lower_bound());
  // The best tree may come from outside this part.
  if (part_bound() > upper_bound()) proof_.weaken_bound_to(upper_bound());
  accounts_.note_tree(finder, context_.seconds(), upper_bound());
  if (is_close_enough()) followers_halt_.request_stop();
  report(core::Event::solution);
}

void SharedState::offer_input_tree(const Tree& tree, Part finder) {
  const Instance& input = context_.input();
  Tree leafless = context_.without_spare_leaves(tree);
  if (!context_.admits_input(leafless)) return;
  const std::vector<Cost> scenario = input.worst_scenario(leafless);
  stp::Result reply;
  Ledger ledger;
  ledger.measure(Part::steiner_solves, [&] {
    reply = stp::Solver(input.graph(), context_.steiner_options(Threads::all))
                .solve(scenario, {.start = leafless});
    return reply.work;
  });
  accounts_.book(ledger);
  end_round();
  if (reply.status == core::Status::memory_limit) context_.halt();
  const Cost cost = stp::cost_of(leafless, scenario);
  if (incumbent_.offer_input(
          {std::move(leafless), std::move(reply.tree), cost - reply.cost, cost - reply.lower_bound}))
    note_tree(finder);
}

void SharedState::offer_postponed_trees() {
  const Instance& input = context_.input();
  const ReducedInstance& reduced = context_.reduced();
  for (const Tree& tree : hooks_.take_postponed()) {
    if (context_.stop().due()) return;
    EvaluatedTree projected;
    oracle().ledger().measure(
        Part::exact_regret, [&] { return oracle().work(); },
        [&] { projected = oracle().evaluate(context_.project(tree), Effort::exact, upper_bound()); });
    if (projected.is_exact()) offer(projected, Part::heuristic);
    if (reduced.expand(projected.tree) == tree) continue;
    const Cost least = stp::cost_of(tree, input.upper()) -
                       stp::cost_of(reduced.expand(projected.adversary), input.worst_scenario(tree));
    if (least < upper_bound()) offer_input_tree(tree, Part::heuristic);
  }
}

void SharedState::offer_hasty_tree() {
  if (const auto& spare = context_.spare_tree(); spare && incumbent_.offer_input(*spare))
    note_tree(Part::reductions);
  if (!incumbent_.in_input() && incumbent_.offer_input(context_.hasty_tree())) note_tree(Part::reductions);
}

std::vector<Tree> SharedState::fetch_trees(Cost regret) const {
  if (setup_.checkpointing == nullptr || !setup_.checkpointing->fetch_trees) return {};
  std::vector<Tree> trees = setup_.checkpointing->fetch_trees(regret);
  for (Tree& tree : trees) {
    std::ranges::sort(tree);
    if (const auto fault = context_.input().graph().tree_fault(tree))
      throw std::invalid_argument("a fetched tree is not a Steiner tree: " + *fault);
  }
  return trees;
}

void SharedState::set_first_trees(std::vector<EvaluatedTree> trees, std::optional<VertexIndex> root) {
  assert(!root_ && !trees.empty());
  first_trees_ = std::move(trees);
  root_ = root;
}

const Tree& SharedState::cheapest_first_tree() const {
  assert(!first_trees_.empty());
  const auto upper_cost = [&](const EvaluatedTree& first) {
    return stp::cost_of(first.tree, context_.instance().upper);
  };
  return std::ranges::min_element(first_trees_, {}, upper_cost)->tree;
}

RegretOracle& SharedState::oracle() {
  if (!oracle_)
    oracle_.emplace(
        context_.make_oracle(context_.options().method == Method::bc ? Threads::all : Threads::one));
  return *oracle_;
}

void SharedState::raise_bound(Step step, Part prover) {
  step.regret = std::min(step.regret, upper_bound());
  if (step.regret <= part_bound()) return;
  accounts_.note_bound(prover, context_.seconds(), part_bound(), step.regret);
  proof_.raise_bound(step);
  if (is_close_enough()) followers_halt_.request_stop();
}

bool SharedState::is_close_enough() const {
  if (!incumbent_.in_input() || setup_.insists_on_lp) return false;
  const Result bounds{.regret = upper_bound(), .lower_bound = lower_bound()};
  return part_bound() >= upper_bound() || bounds.gap() <= context_.options().limits.gap;
}

// A split deals the nodes of one tree.
bool SharedState::allows_blocks() const {
  return context_.options().blocks && !has_given_up_blocks_ && !setup_.splitting &&
         setup_.depth < deepest_block;
}

void SharedState::give_up_blocks() {
  assert(!is_branching_);
  has_given_up_blocks_ = true;
  subgraph_.reset();
}

std::optional<std::int64_t> SharedState::nodes_left() const {
  const std::optional<std::int64_t>& limit = context_.options().limits.nodes;
  if (!limit) return std::nullopt;
  return std::max<std::int64_t>(*limit - (counts_.nodes - first_nodes_), 0);
}

void SharedState::end_round() {
  if (oracle_) {
    accounts_.book(oracle_->ledger());
    // They are in its pool already.
    std::ignore = oracle_->take_discoveries();
  }
  accounts_.end_round(context_.threads());
}

void SharedState::report(core::Event event) const {
  const core::ProgressObserver& observe = context_.options().on_progress;
  if (!observe) return;
  observe({.event = event,
           .seconds = context_.seconds(),
           .lower_bound = static_cast<double>(lower_bound()),
           .upper_bound = incumbent_.in_input() ? static_cast<double>(upper_bound()) : lp::infinity,
           .nodes = counts_.nodes,
           .open_nodes = counts_.open_nodes,
           .lp_iterations = counts_.lp_iterations});
}

// A part that starts over searches all trees. Its bound so far holds only for its own, but that is enough for
// a merge, and it never reports more than the bound of the other parts.
void SharedState::warn_of_foreign_search() const {
  const Checkpointing* checkpointing = setup_.checkpointing;
  assert(checkpointing != nullptr && checkpointing->resume);
  if (!checkpointing->on_warning) return;
  checkpointing->on_warning(checkpointing->resume->name() +
                            " is from a release that searches otherwise: its tree and its bound are kept, "
                            "and the search starts over");
}

void SharedState::restore(const SavedSearch& saved) {
  head_ = saved.head;
  raise_bound({Argument::earlier_run, head_.inner_bound}, Part::given);
  if (head_.root_bound > 0) note_root_bound(head_.root_bound);
  counts_ = {head_.effort.nodes, head_.effort.lp_iterations};
  incumbent_.offer_input({head_.tree, head_.adversary, head_.regret_exact ? head_.regret : 0, head_.regret});
  note_tree(Part::given);
  if (saved.has_foreign_search && head_.inner_bound < head_.regret) warn_of_foreign_search();
  std::optional<SavedState> own = saved.find<SavedState>();
  if (!own) return;
  first_trees_ = std::move(own->first_trees);
  root_ = own->root;
  if (!own->replies.empty()) replies().add_all(own->replies);
  proof_.restore(std::move(own->proof));
  hints_ = {.edition = own->is_final && !own->centre.empty() ? 1 : 0,
            .is_final = own->is_final,
            .guidance = {.centre = std::move(own->centre)},
            .strategies = std::move(own->strategies),
            .rows = std::move(own->rows)};
}

CheckpointHead SharedState::head() const {
  const EvaluatedTree& best = incumbent_.in_input().value();
  return {head_.instance_hash,
          head_.options,
          best.tree,
          best.adversary,
          best.most,
          best.is_exact(),
          part_bound(),
          head_.outer_bound,
          root_bound_.value_or(0),
          {counts_.nodes, counts_.lp_iterations, head_.effort.seconds + context_.seconds()},
          head_.lineage};
}

void SharedState::save(SavedSearch& search) const {
  const std::span<const Tree> known = oracle_ ? oracle_->pool().trees() : std::span<const Tree>();
  search.put(SavedState{first_trees_,
                        root_,
                        {known.begin(), known.end()},
                        proof_.record(),
                        hints_.is_final,
                        hints_.guidance.centre,
                        hints_.strategies,
                        hints_.rows});
}

Result SharedState::finish(core::Status status) {
  end_round();
  Result result{.status = status,
                .lower_bound = lower_bound(),
                .root_bound = std::min(root_bound_.value_or(0), lower_bound()),
                .nodes = counts_.nodes,
                .lp_iterations = counts_.lp_iterations,
                .iterations = counts_.benders_iterations,
                .idle_seconds = counts_.idle_seconds,
                .has_root_bound = root_bound_.has_value(),
                .statistics = accounts_.statistics()};
  if (const auto& best = incumbent_.in_input()) {
    result.has_tree = true;
    result.tree = best->tree;
    result.adversary = best->adversary;
    result.regret = best->most;
    result.regret_exact = best->is_exact();
    if (best->is_exact() && gap() == 0 && status != core::Status::heuristic)
      result.status = core::Status::optimal;
  }
  const stp::FlatGraph& graph = context_.instance().graph;
  Statistics& statistics = result.statistics;
  statistics.vertices = graph.vertex_count();
  statistics.edges = graph.edge_count();
  statistics.terminals = graph.terminal_count();
  std::array<std::int64_t, argument_names.size()> barred{};
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (const Step* step = proof_.barring(arc)) ++barred[static_cast<std::size_t>(step->argument)];
  }
  for (std::size_t argument = 0; argument < barred.size(); ++argument) {
    if (barred[argument] > 0)
      statistics.barred_arcs.push_back({std::string(argument_names[argument]), barred[argument]});
  }
  counts_.open_nodes = 0;
  report(core::Event::finished);
  result.seconds = context_.seconds();
  return result;
}

}  // namespace mmrstp::robust
