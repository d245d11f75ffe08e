#include "stp/src/search.hpp"

#include <algorithm>
#include <limits>

#include "stp/src/branch_and_cut.hpp"
#include "stp/src/reductions/reductions.hpp"

namespace mmrstp::stp {
namespace {

using Outcome = DynamicProgram::Outcome;

constexpr std::int64_t unlimited_work = std::numeric_limits<std::int64_t>::max() / 8;
/// What the dynamic program may take if the caller sets no memory limit.
constexpr std::int64_t default_program_bytes = std::int64_t{1} << 30;

}  // namespace

Search::Search(Context context, Workbench& input, std::span<const Cost> costs)
    : context_(context), bench_(&input), costs_(costs) {}

Search::Search(Context context, ReducedGraph subgraph)
    : context_(context), exact_(false), reduced_(std::move(subgraph)) {}

core::Status Search::run() {
  const Options& options = context_.options;
  if (!finished()) ascend(bench_->best_root);
  if (!finished()) grow_tree_on_saturated_arcs();
  const bool programs = options.method != ExactMethod::branch_and_cut;
  if (programs && !finished()) run_program(4 * context_.meter.work());
  if (options.reductions && !finished()) reduced_.emplace(bench_->graph, costs_);
  for (bool shrinking = true; shrinking && !finished();) {
    const std::int64_t before = context_.meter.work();
    shrinking = tighten(4, before);
    if (programs && !finished()) run_program(1 * (context_.meter.work() - before));
  }
  return alternate();
}

core::Status Search::alternate() {
  const Options& options = context_.options;
  bool programs = options.method != ExactMethod::branch_and_cut;
  const bool branches = options.method != ExactMethod::dynamic_program;
  std::int64_t nodes = 20;
  for (int roots = 12; !finished(); roots = std::min(2 * roots, 50)) {
    context_.incumbent.report({.event = core::Event::iteration});
    while (!finished() && tighten(roots, context_.meter.work() / 4)) {
    }
    if (finished()) break;
    programs = programs && bench_->program.applies();
    if (programs) {
      programs = run_program(branches ? 4 * context_.meter.work() : unlimited_work) != Outcome::out_of_memory;
      if (finished()) break;
    }
    if (!branches) return core::Status::memory_limit;
    if (programs && context_.meter.work() < 1e5 * bench_->graph.edge_count()) continue;
    std::optional<std::int64_t> allowed;
    if (options.limits.nodes) allowed = *options.limits.nodes - context_.incumbent.nodes();
    const bool last = !programs || (allowed && *allowed <= nodes);
    const core::Status status = run_branch_and_cut(last ? allowed : nodes);
    if (last || status != core::Status::node_limit) {
      if (status == core::Status::interrupted) break;
      return status;
    }
    nodes *= 4;
  }
  return core::stop_status(options.limits.stop);
}

bool Search::finished() {
  if (bench_ != nullptr) context_.meter.add(bench_->take_work());
  context_.incumbent.report_now_and_then();
  return bound_ >= context_.incumbent.cutoff() || context_.incumbent.verdict() || context_.meter.stopped();
}

ReducedGraph Search::copy_of_graph() const {
  return reduced_ ? *reduced_ : ReducedGraph(bench_->graph, costs_);
}

void Search::offer(std::span<const EdgeIndex> edges) {
  if (reduced_) {
    context_.incumbent.offer(reduced_->expand(edges));
  } else {
    context_.incumbent.offer(edges);
  }
}

void Search::raise_bound(Cost bound) {
  bound_ = std::max(bound_, std::min(bound + fixed_cost(), ceiling_));
  if (exact_) context_.incumbent.raise_bound(bound_);
}

void Search::ascend(int root) {
  const Cost bound =
      bench_->ascent.run(costs_, bench_->graph.terminals()[root], nullptr, context_.meter.stop());
  raise_bound(bound);
  if (bound <= best_ascent_) return;
  best_ascent_ = bound;
  bench_->best_root = root;
}

void Search::ascend_from_best_root() {
  if (best_ascent_ < 0 || bench_->ascent.bound() < best_ascent_) ascend(bench_->best_root);
}

Tree Search::grow_tree(std::span<const Cost> guide, VertexIndex start) {
  Tree tree = bench_->paths.run(guide, start).value_or(Tree{});
  bench_->local_search.improve(tree, costs_, context_.meter.stop());
  if (!tree.empty() && cost_of(tree, costs_) <= cutoff()) offer(tree);
  return tree;
}

Tree Search::grow_tree_on_saturated_arcs() {
  const auto reduced = bench_->ascent.reduced_costs();
  guide_.resize(costs_.size());
  for (EdgeIndex edge(0); edge < std::ssize(guide_); ++edge) {
    guide_[edge] = costs_[edge] + Cost(8) * std::min(reduced[forward_arc(edge)], reduced[backward_arc(edge)]);
  }
  return grow_tree(guide_, bench_->ascent.root());
}

Tree Search::grow_perturbed_tree() {
  guide_.resize(costs_.size());
  for (std::size_t edge = 0; edge < guide_.size(); ++edge) {
    guide_[edge] = costs_[edge] * static_cast<Cost>(32 + context_.random.next() % 16);
  }
  const auto terminals = bench_->graph.terminals();
  return grow_tree(guide_, terminals[context_.random.below(terminals.size())]);
}

void Search::search_subgraph(const std::vector<bool>& kept, std::int64_t budget) {
  ReducedGraph subgraph = copy_of_graph();
  context_.meter.add(50 * subgraph.edge_count());
  for (EdgeIndex edge(0); edge < subgraph.edge_count(); ++edge) {
    if (subgraph.is_live(edge) && !kept[edge]) subgraph.remove_edge(edge);
  }
  Search search(context_, std::move(subgraph));
  while (!search.finished() && search.tighten(2, 0)) {
  }
  if (!search.finished() && context_.options.method != ExactMethod::branch_and_cut)
    search.run_program(budget);
}

void Search::ascend_and_prune(std::int64_t budget) {
  const FlatGraph& graph = bench_->graph;
  ReducedDistances<Cost> distances(graph);
  distances.measure_from_root(bench_->ascent.reduced_costs(), bench_->ascent.root(), 1);
  std::vector<bool> kept(graph.edge_count());
  for (EdgeIndex edge(0); edge < graph.edge_count(); ++edge) {
    kept[edge] = distances.from_root(graph.ends(edge).from) + distances.from_root(graph.ends(edge).to) == 0;
  }
  search_subgraph(kept, budget);
}

void Search::recombine(std::span<const Tree> trees, std::int64_t budget) {
  const FlatGraph& graph = bench_->graph;
  std::vector<bool> used(graph.vertex_count());
  for (const Tree& tree : trees) {
    for (const EdgeIndex edge : tree) used[graph.ends(edge).from] = used[graph.ends(edge).to] = true;
  }
  std::vector<bool> kept(graph.edge_count());
  for (EdgeIndex edge(0); edge < graph.edge_count(); ++edge) {
    kept[edge] = used[graph.ends(edge).from] && used[graph.ends(edge).to];
  }
  search_subgraph(kept, budget);
}

void Search::take_reduced_graph() {
  reduce_without_bounds(*reduced_, context_.meter);
  Snapshot snapshot = reduced_->compact();
  context_.meter.add(100 * snapshot.graph.edge_count());
  const int root = bench_ == nullptr ? 0 : bench_->best_root;
  reduced_bench_ = std::make_unique<Workbench>(std::move(snapshot.graph));
  reduced_costs_ = std::move(snapshot.costs);
  bench_ = reduced_bench_.get();
  costs_ = reduced_costs_;
  bench_->best_root = root % bench_->graph.terminal_count();
  best_ascent_ = -1;
  const std::optional<Tree> tree = bench_->paths.run(costs_, bench_->graph.terminals().front());
  if (tree) offer(*tree);
  raise_bound(tree ? 0 : cutoff());
}

bool Search::tighten(int roots, std::int64_t budget) {
  if (reduced_ && reduced_bench_ == nullptr) take_reduced_graph();
  const int terminals = bench_->graph.terminal_count();
  const int edges = bench_->graph.edge_count();
  std::optional<ReducedGraph> smaller = reduced_;
  std::vector<Tree> trees;
  const int first = context_.random.below(terminals);
  roots = std::min(roots, terminals);
  for (int turn = 0; turn < roots && !finished(); ++turn) {
    ascend(turn == 0 && roots < terminals ? bench_->best_root
                                          : (first + turn * terminals / roots) % terminals);
    if (finished()) break;
    trees.push_back(grow_tree_on_saturated_arcs());
    if (turn % 2 == 1) trees.push_back(grow_perturbed_tree());
    if (turn == 0 && exact_ && !finished()) ascend_and_prune(budget);
    if (smaller) remove_by_reduced_costs(*smaller, bench_->graph, bench_->ascent, cutoff(), context_.meter);
    ceiling_ = context_.incumbent.cutoff();
  }
  if (exact_ && !finished()) {
    std::stable_sort(trees.begin(), trees.end(), [&](const Tree& one, const Tree& other) {
      return cost_of(one, costs_) < cost_of(other, costs_);
    });
    if (trees.size() > 10) trees.resize(10);
    recombine(trees, budget);
  }
  if (!smaller || finished()) return false;
  if (smaller->live_edge_count() > 0.995 * edges) return false;
  reduced_ = std::move(smaller);
  take_reduced_graph();
  return bench_->graph.edge_count() < 0.9 * edges;
}

Outcome Search::run_program(std::int64_t budget) {
  if (!bench_->program.applies()) return Outcome::out_of_memory;
  ascend_from_best_root();
  const std::int64_t bytes = context_.options.limits.memory.value_or(default_program_bytes);
  const Outcome outcome =
      bench_->program.run(costs_, bench_->ascent, cutoff(), {budget, bytes}, context_.meter);
  if (outcome == Outcome::found) offer(bench_->program.edges());
  if (outcome == Outcome::found) raise_bound(cost_of(bench_->program.edges(), costs_));
  if (outcome == Outcome::none_below_cutoff) raise_bound(cutoff());
  return outcome;
}

core::Status Search::run_branch_and_cut(std::optional<std::int64_t> nodes) {
  const Options& options = context_.options;
  Incumbent& incumbent = context_.incumbent;
  const Cost old_cutoff = incumbent.cutoff();
  BranchAndCutTask task{.graph = bench_->graph,
                        .costs = costs_,
                        .root = bench_->graph.terminals()[bench_->best_root],
                        .fixed_cost = fixed_cost(),
                        .cutoff = old_cutoff,
                        .formulation = options.formulation,
                        .threads = options.threads,
                        .limits = options.limits};
  task.limits.nodes = nodes;
  task.on_tree = [&](const Tree& tree) {
    offer(tree);
    return !incumbent.verdict();
  };
  if (options.on_progress) {
    task.on_progress = [&](const core::Progress& progress) {
      if (progress.event != core::Event::solution && progress.event != core::Event::finished) {
        incumbent.report(progress);
      }
    };
  }
  const core::Result result = branch_and_cut(task);
  const double bound = result.status == core::Status::infeasible ? lp::infinity : result.lower_bound;
  raise_bound(whole_bound(bound, old_cutoff) - fixed_cost());
  incumbent.count(result.nodes, result.lp_iterations);
  context_.meter.add(result.work);
  return result.status;
}

}  // namespace mmrstp::stp
