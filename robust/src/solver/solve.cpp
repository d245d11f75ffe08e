#include "mmrstp/robust/solve.hpp"

#include <stdexcept>

#include "checkpoints/journal.hpp"
#include "solver/methods.hpp"

namespace mmrstp::robust {
namespace {

void require_tree(const Instance& instance, const Tree& tree, const std::string& name) {
  if (const auto fault = instance.graph().tree_fault(tree)) {
    throw std::invalid_argument(name + " is not a Steiner tree: " + *fault);
  }
}

void validate(const Instance& instance, const Options& options) {
  if (options.threads < 0) throw std::invalid_argument("the number of threads is negative");
  if (options.method != Method::bc &&
      (options.side_constraints || options.debug_tree || options.node_export.receive)) {
    throw std::invalid_argument("side constraints, a debug tree and a node export need the method bc");
  }
  if (options.start) require_tree(instance, *options.start, "the start");
  if (options.debug_tree) require_tree(instance, *options.debug_tree, "the debug tree");
}

bool is_exact(Method method) { return method == Method::bc || method == Method::benders; }

/// The opening of `bc` soon beats the tree at upper costs, so it does not wait for two more long solves.
bool wants_second_tree(const Run& run, const RegretOracle& oracle) {
  constexpr std::int64_t most_work_for_the_first = 100'000'000;
  return run.options().method != Method::bc || oracle.work() <= most_work_for_the_first;
}

core::Status run_method(Run& run, Journal& journal) {
  const Options& options = run.options();
  if (run.instance().graph.terminal_count() < 2) {
    run.offer({.most = 0});
    if (!run.result().has_tree) return core::Status::infeasible;
    return is_exact(options.method) ? core::Status::optimal : core::Status::heuristic;
  }
  if (options.start) run.offer_input_tree(*options.start);
  if (journal.is_closed()) return core::Status::part_closed;
  if (run.result().has_tree && run.stop().due()) return run.stop_status();
  RegretOracle oracle = run.make_oracle(options.method == Method::bc ? Threads::all : Threads::one);
  std::vector<EvaluatedTree> starts = journal.recall_starts(oracle);
  if (journal.has_all_starts()) return solve_by_branch_and_cut(run, std::move(oracle), starts, journal);
  // A block starts from its part of the best tree, which no scenario tree is likely to beat.
  if (run.tactics().turn && run.result().has_tree) {
    run.project_best(oracle);
    if (run.stop().due()) return run.stop_status();
    oracle.pool().add(run.best().value().adversary);
    return solve_by_branch_and_cut(run, std::move(oracle), {run.best().value()}, journal);
  }
  if (options.method != Method::au && starts.empty()) {
    starts.push_back(offer_scenario_tree(run, oracle, Scenario::midpoint));
    journal.note_first_start(starts.back(), oracle.pool());
  }
  if (options.method != Method::am &&
      (starts.empty() || (!run.stop().due() && wants_second_tree(run, oracle)))) {
    starts.push_back(offer_scenario_tree(run, oracle, Scenario::upper));
  }
  if (run.stop().due()) return run.stop_status();
  if (options.method == Method::benders) return solve_by_benders(run, oracle, starts);
  if (options.start && (options.method == Method::bc || options.method == Method::local)) {
    starts.push_back(oracle.evaluate(run.project(*options.start)));
    run.offer(starts.back());
  }
  if (options.method == Method::bc) return solve_by_branch_and_cut(run, std::move(oracle), starts, journal);
  if (options.method == Method::local) search_locally(run, oracle, starts);
  return run.stop().due() ? run.stop_status() : core::Status::heuristic;
}

}  // namespace

EvaluatedTree offer_scenario_tree(Run& run, RegretOracle& oracle, Scenario scenario) {
  const Instance& instance = run.instance().instance;
  const stp::Query query{
      .patience = run.options().method == Method::bc ? std::optional(run.tactics().patience) : std::nullopt};
  const stp::Result minimum = scenario == Scenario::midpoint
                                  ? oracle.minimum_tree(instance.doubled_midpoint(), query)
                                  : oracle.minimum_tree(instance.upper(), query);
  // Even after a stop, a first tree gets a Steiner solve: its closing dual ascent bounds the regret from
  // above.
  const bool is_needless = run.stop().due() && run.result().has_tree;
  EvaluatedTree evaluated =
      oracle.evaluate(minimum.tree, is_needless ? Effort::pool : Effort::exact, no_limit, query.patience);
  // A tree that misses the minimum of l + u by some amount misses the factor 2 by no more than that.
  const Cost miss = minimum.cost - minimum.lower_bound;
  if (scenario == Scenario::midpoint) run.raise_lower_bound((evaluated.least - miss + 1) / 2);
  run.offer(evaluated);
  return evaluated;
}

Result solve(const Instance& instance, const Options& options) {
  validate(instance, options);
  if (!instance.graph().cut_off_terminals().empty()) return {};
  Run run(instance, options);
  Journal journal(run);
  return run.finish(run_method(run, journal));
}

JournaledResult solve_with_journal(const Instance& instance, const Options& options,
                                   const Checkpointing& checkpointing, core::SplittingRule splitting,
                                   const Tactics& tactics) {
  validate(instance, options);
  if (options.method != Method::bc || options.side_constraints || options.debug_tree ||
      options.node_export.receive) {
    throw std::invalid_argument(
        "checkpoints need the method bc, without side constraints, a debug tree or a node export");
  }
  if (!(checkpointing.period >= 0)) throw std::invalid_argument("the period of checkpoints is negative");
  if (checkpointing.resume) checkpointing.resume->check(instance, options);
  Run run(instance, options, saved_reduction(instance, checkpointing), tactics);
  Journal journal(run, checkpointing, std::move(splitting));
  core::Status status = run_method(run, journal);
  // Whether that proves the tree optimal is for the bound on all trees to say.
  if (journal.is_closed()) status = core::Status::part_closed;
  Checkpoint last = journal.close();
  return {run.finish(status), std::move(last)};
}

Result solve_with_checkpoints(const Instance& instance, const Options& options,
                              const Checkpointing& checkpointing) {
  if (!instance.graph().cut_off_terminals().empty()) return solve(instance, options);
  return solve_with_journal(instance, options, checkpointing, {}).result;
}

Evaluation evaluate(const Instance& instance, const Tree& tree, const stp::Options& options) {
  require_tree(instance, tree, "the tree");
  const std::vector<Cost> scenario = instance.worst_scenario(tree);
  stp::Result adversary = stp::Solver(instance.graph(), options).solve(scenario, {.start = tree});
  return {.status = adversary.status,
          .regret = stp::cost_of(tree, scenario) - adversary.lower_bound,
          .adversary = std::move(adversary.tree),
          .adversary_cost = adversary.cost};
}

}  // namespace mmrstp::robust
