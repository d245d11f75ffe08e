// A single branch-and-cut over the master problem, with theta cuts separated lazily.
#include <algorithm>
#include <cmath>

#include "blocks/block_search.hpp"
#include "blocks/restart.hpp"
#include "blocks/translation.hpp"
#include "checkpoints/journal.hpp"
#include "exact/opening.hpp"
#include "exact/regret_callbacks.hpp"
#include "reductions/dominance.hpp"
#include "solver/methods.hpp"

namespace mmrstp::robust {
namespace {

constexpr core::CuttingRule node_cutting{.progress = 0.02, .patience = 1, .part_of_branching = 0.06};
/// Good trees come from local search and not from plunges, so the search is nearly best-first.
constexpr double regret_plunge_reach = 0.1;
/// The LP likes to hedge by a hair on dear edges. Branching there closes one side and leaves the other as it
/// was.
constexpr double regret_weaker_side_weight = 0.75;

/// The gap of a large tree is a sum of local gaps. A round of cuts works on all of them and a branch on one,
/// so the larger the tree, the longer cutting is the better buy.
core::CuttingRule root_cutting(const Run& run) {
  constexpr double edges_of_a_local_gap = 70;
  const double parts =
      std::max(run.best() ? static_cast<double>(run.best()->tree.size()) / edges_of_a_local_gap : 0, 1.0);
  return {.progress = std::min(0.012, 0.04 / parts), .patience = static_cast<int>(5 * std::cbrt(parts))};
}

/// The terminal that is nearest to the rest of a good tree. Few arcs are then used in both directions.
VertexIndex choose_root(const stp::FlatGraph& graph, const Tree& tree) {
  stp::TreeBuilder builder(graph);
  const auto arcs = builder.orient(tree, graph.terminals().front());
  std::vector<std::int64_t> size(graph.vertex_count(), 1);
  for (auto arc = arcs.rbegin(); arc != arcs.rend(); ++arc) size[graph.tail(*arc)] += size[graph.head(*arc)];
  // The sum of all distances in the tree, less that of the first terminal.
  std::vector<std::int64_t> remoteness(graph.vertex_count());
  for (const ArcIndex arc : arcs) {
    remoteness[graph.head(arc)] =
        remoteness[graph.tail(arc)] + std::ssize(arcs) + 1 - 2 * size[graph.head(arc)];
  }
  return *std::ranges::min_element(graph.terminals(), {},
                                   [&](VertexIndex terminal) { return remoteness[terminal]; });
}

/// By arc: false if it enters the root, or if dominance rules it out.
std::vector<bool> usable_arcs(const Run& run, VertexIndex root) {
  const stp::FlatGraph& graph = run.instance().graph;
  std::vector<bool> usable(graph.arc_count(), true);
  for (const stp::OutArc& out : graph.out(root)) usable[reverse(out.arc)] = false;
  if (!run.options().dominance || run.options().side_constraints) return usable;
  const auto rule_out = [&](const std::vector<EdgeIndex>& edges) {
    for (const EdgeIndex edge : edges) usable[forward_arc(edge)] = usable[backward_arc(edge)] = false;
  };
  rule_out(find_dominated_edges(run.instance(), run.stop()));
  if (const auto& best = run.best())
    rule_out(find_unaffordable_edges(run.instance(), best->tree, best->most));
  for (const auto& [terminal, edges] : find_pendants(run.instance(), run.stop())) {
    for (const stp::OutArc& out : graph.out(terminal)) {
      const ArcIndex arc = terminal == root ? out.arc : reverse(out.arc);
      usable[reverse(arc)] = false;
      if (std::ranges::find(edges, edge_of(arc)) == edges.end()) usable[arc] = false;
    }
  }
  return usable;
}

core::Model build_model(const Run& run, const Master& master, const std::vector<EvaluatedTree>& starts,
                        const Opening& opening) {
  const FlatInstance& instance = run.instance();
  // No adversary pays more than any one tree costs at its upper costs.
  Cost largest_theta = no_limit;
  for (const EvaluatedTree& start : starts)
    largest_theta = std::min(largest_theta, stp::cost_of(start.tree, instance.upper));
  core::Model model = master.build(largest_theta, run.stop());
  for (ArcIndex arc; arc < instance.graph.arc_count(); ++arc) {
    if (!opening.usable[arc]) model.problem.columns[column_of(arc)].upper = 0;
  }
  if (run.on_usable_arcs) run.on_usable_arcs(opening.usable);
  ThetaCutWriter writer(instance, master.theta());
  for (const EvaluatedTree& start : starts) model.starting_cuts.push_back(writer.plain(start.adversary));
  model.starting_cuts.insert(model.starting_cuts.end(), opening.rows.begin(), opening.rows.end());
  return model;
}

/// The debug tree as a solution of the master. Throws if the run's bound has passed its regret.
std::optional<std::vector<double>> debug_solution(Run& run, Master& master, RegretOracle& oracle) {
  if (!run.options().debug_tree) return std::nullopt;
  const EvaluatedTree watched = oracle.evaluate(run.project(*run.options().debug_tree));
  if (run.result().lower_bound > watched.most)
    throw core::DebugSolutionLost(
        "the debug solution is removed by the bound of the opening or of the blocks");
  return master.values_of(watched.tree, stp::cost_of(watched.tree, run.instance().upper) - watched.least);
}

core::Options search_options(Run& run, Master& master) {
  const Options& options = run.options();
  core::Options search{
      .threads = run.threads(), .limits = options.limits, .node_export = options.node_export};
  search.limits.stop = run.stop();
  if (const auto& turn = run.tactics().turn)
    search.limits.nodes = std::min(turn->nodes, options.limits.nodes.value_or(turn->nodes));
  search.root_cutting = root_cutting(run);
  search.node_cutting = node_cutting;
  search.reliability = 4;
  search.weaker_side_weight = regret_weaker_side_weight;
  search.plunge_reach = regret_plunge_reach;
  if (run.upper_bound() != no_limit) search.objective_limit = static_cast<double>(run.upper_bound());
  search.on_progress = [&run](const core::Progress& progress) {
    if (progress.event != core::Event::finished) run.report(progress);
  };
  search.on_solution = [&run, &master](std::span<const double> values, double regret) {
    run.announce(master.tree_in(values).value(), static_cast<Cost>(regret));
  };
  return search;
}

bool wants_blocks(const Options& options) {
  return options.blocks && !options.side_constraints && !options.node_export.receive;
}

/// Plays the opening, or what earlier runs have left of it.
OpeningEnd open_search(Run& run, RegretOracle& oracle, const Master& master, const Tree& start,
                       Repertoire::Memory& repertoire, Journal& journal) {
  if (const auto& subgraph = journal.recall_subgraph(); subgraph && run.best()) return *subgraph;
  if (std::optional<Opening> played = journal.recall_opening()) return std::move(*played);
  OpeningEnd end;
  if (!run.is_close_enough()) {
    OpeningHooks hooks = journal.opening_hooks(oracle.pool());
    hooks.allows_blocks = wants_blocks(run.options()) && journal.allows_blocks();
    end = play_opening(run, oracle, master, run.best() ? run.best()->tree : start,
                       usable_arcs(run, master.root()), repertoire, hooks);
    if (const auto* opening = std::get_if<Opening>(&end))
      journal.note_opening(*opening, oracle.pool(), repertoire);
  }
  run.result().root_bound = run.result().lower_bound;
  return end;
}

}  // namespace

core::Status solve_by_branch_and_cut(Run& run, RegretOracle oracle, const std::vector<EvaluatedTree>& starts,
                                     Journal& journal) {
  const VertexIndex root =
      journal.note_starts(starts, choose_root(run.instance().graph, starts.front().tree), oracle);
  Master master(run.instance(), root, {run.options().formulation});
  Repertoire::Memory repertoire =
      run.tactics().inheritance.empty() ? journal.recall_repertoire() : inherit(run);
  OpeningEnd end = open_search(run, oracle, master, starts.front().tree, repertoire, journal);
  run.settle_best();
  const std::int64_t first_nodes = run.result().nodes;
  const auto divide = [&](Subgraph subgraph) {
    const core::Status status = solve_by_blocks(run, oracle, std::move(subgraph), journal,
                                                {repertoire, run.result().nodes - first_nodes});
    std::ignore = debug_solution(run, master, oracle);
    return status;
  };
  if (auto* subgraph = std::get_if<Subgraph>(&end)) return divide(std::move(*subgraph));
  auto watched = debug_solution(run, master, oracle);
  if (run.stop().due()) return run.stop_status();
  if (run.is_close_enough()) return core::Status::gap_limit;
  if (std::holds_alternative<BrokenOff>(end)) return core::Status::incomplete;
  const Opening& opening = std::get<Opening>(end);
  const core::Model model = build_model(run, master, starts, opening);
  if (run.stop().due()) return run.stop_status();
  core::Options options = search_options(run, master);
  options.debug_solution = std::move(watched);
  // A bound tells how hard a node is only once its cuts have tailed off, and parts are dealt by it.
  if (journal.is_splitting()) options.node_cutting = {.progress = 0.005, .patience = 3};

  std::vector<std::optional<EvaluatedTree>> accepted(options.threads);
  const auto make_callbacks = [&](int worker) {
    RegretOracle own = run.make_oracle();
    own.pool() = oracle.pool();
    auto callbacks = std::make_unique<RegretCallbacks>(run, master, opening.centre, std::move(own), worker,
                                                       accepted[worker]);
    callbacks->theta_separator().opponent().repertoire().recall(repertoire);
    journal.enrol(*callbacks);
    return callbacks;
  };
  core::Continuation continuation = journal.continuation(model, master);
  std::optional<Subgraph> remainder;
  if (wants_blocks(run.options()) && journal.allows_restart() && run.has_exact_best() &&
      run.tactics().division.is_worth_shortening(run.best().value().tree)) {
    continuation.is_worth_restarting = [&](const core::OpenRanges& ranges) {
      remainder = find_restart(run, master, ranges, repertoire);
      return remainder.has_value();
    };
  }
  const core::Result solved = core::solve(model, make_callbacks, options, continuation);

  for (const auto& evaluated : accepted) {
    if (evaluated) run.offer(*evaluated);
  }
  Result& result = run.result();
  result.nodes += solved.nodes;
  result.lp_iterations += solved.lp_iterations;
  result.idle_seconds = solved.idle_seconds;
  // With no tree below the limit the engine says "infeasible", which proves the tree in hand optimal.
  if (solved.status == core::Status::infeasible && !result.has_tree) return solved.status;
  run.raise_lower_bound(whole_bound(solved.lower_bound));
  result.root_bound = std::max(result.root_bound, whole_bound(solved.root_bound));
  if (remainder && solved.status == core::Status::node_limit) {
    if (run.stop().due()) return run.stop_status();
    journal.give_up_nodes();
    open_to_adversary(run.best().value().adversary, *remainder);
    return divide(std::move(*remainder));
  }
  if (solved.status == core::Status::node_limit && options.limits.nodes != run.options().limits.nodes)
    return core::Status::incomplete;
  const bool stopped =
      solved.status == core::Status::interrupted || solved.status == core::Status::time_limit;
  return stopped ? run.stop_status() : solved.status;
}

}  // namespace mmrstp::robust
