#include "solver/run.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <stdexcept>

#include "stp/flat_graph.hpp"
#include "toolkit/stopwatch.hpp"

namespace mmrstp::robust {
namespace {

int threads_of(const Options& options) {
  return options.threads == 0 ? core::available_threads() : options.threads;
}

ReducedInstance reduce_input(const Instance& input, const Options& options) {
  ReducedInstance instance(input);
  // A side constraint may need a dominated edge, and the baseline solves the graph as given.
  if (options.reductions && !options.side_constraints && options.method != Method::benders) {
    instance.reduce(options.debug_tree ? Ties::kept : Ties::broken, threads_of(options), options.limits.stop);
  }
  return instance;
}

}  // namespace

void validate(const EdgeConstraint& constraint, int edge_count) {
  double magnitude = 0;
  for (const auto& [edge, coefficient] : constraint.terms) {
    if (edge < 0 || edge >= edge_count)
      throw std::invalid_argument("a side constraint names no edge of the instance");
    magnitude += std::abs(static_cast<double>(coefficient));
  }
  if (magnitude > static_cast<double>(stp::max_total_cost)) {
    throw std::invalid_argument("a side constraint's coefficients add up to more than max_total_cost");
  }
}

Cost whole_bound(double bound) {
  return static_cast<Cost>(std::ceil(std::clamp(bound, 0.0, static_cast<double>(no_limit))));
}

Run::Run(const Instance& input, const Options& options, std::optional<ReducedInstance> reduced,
         const Tactics& tactics)
    : input_(input),
      options_(options),
      tactics_(tactics),
      forward_stop_(options.limits.stop.token, [this] { halt_.request_stop(); }),
      stop_{halt_.get_token(), options.limits.stop.deadline},
      reduced_(reduced ? std::move(*reduced) : reduce_input(input, options)),
      flat_(reduced_.instance()) {}

int Run::threads() const { return threads_of(options_); }

double Run::seconds() const { return seconds_since(start_); }

core::Status Run::stop_status() const {
  return options_.limits.stop.due() ? core::stop_status(options_.limits.stop) : core::Status::memory_limit;
}

stp::Options Run::steiner_options(Threads threads) const {
  return {.reductions = options_.reductions,
          .threads = threads == Threads::all ? this->threads() : 1,
          .seed = options_.seed,
          .limits = {.stop = stop_, .memory = options_.limits.memory}};
}

Tree Run::project(const Tree& input_tree) const {
  Tree sorted = input_tree;
  std::sort(sorted.begin(), sorted.end());
  return complete(reduced_.edges_within(sorted));
}

Tree Run::complete(const Tree& kept) const {
  if (auto whole = stp::TreeBuilder(flat_.graph).leafless_tree(kept)) return *whole;
  std::vector<Cost> costs = flat_.instance.doubled_midpoint();
  for (const EdgeIndex edge : kept) costs[edge] = 0;
  return stp::Heuristics<Cost>(flat_.graph).grow(costs, flat_.graph.terminals().front());
}

bool Run::admits(const Tree& tree) const {
  if (!options_.side_constraints) return true;
  std::vector<double> shares(input_.graph().edge_count());
  for (const EdgeIndex edge : tree) shares[edge] = 1;
  for (const EdgeConstraint& constraint : options_.side_constraints(shares)) {
    validate(constraint, input_.graph().edge_count());
    Cost sum = 0;
    for (const auto& [edge, coefficient] : constraint.terms) sum += shares[edge] > 0 ? coefficient : 0;
    if (sum > constraint.limit) return false;
  }
  return true;
}

void Run::offer(const EvaluatedTree& evaluated) {
  const auto rank = [](const EvaluatedTree& one) { return std::pair(one.most, !one.is_exact()); };
  if ((best_ && rank(evaluated) >= rank(*best_)) || !admits(evaluated.tree)) return;
  best_ = evaluated;
  keep(reduced_.expand(evaluated.tree), reduced_.expand(evaluated.adversary), evaluated.most,
       evaluated.is_exact());
}

void Run::settle_best(std::optional<std::int64_t> patience) {
  if (best_ && !best_->is_exact() && !stop_.due())
    offer(make_oracle(Threads::all).evaluate(best_->tree, Effort::exact, no_limit, patience));
  // The tree of a checkpoint may be better than its projection.
  if (!patience && result_.has_tree && !result_.regret_exact && !stop_.due()) offer_input_tree(result_.tree);
}

void Run::offer_input_tree(const Tree& tree) {
  // Leaves that are no terminals can only add to the regret.
  Tree leafless =
      stp::TreeBuilder(stp::FlatGraph(stp::compacted(input_.graph()))).leafless_tree(tree).value();
  if (!admits(leafless)) return;
  Evaluation evaluation = evaluate(input_, leafless, steiner_options(Threads::all));
  if (evaluation.status == core::Status::memory_limit) halt_.request_stop();
  keep(std::move(leafless), std::move(evaluation.adversary), evaluation.regret,
       evaluation.status == core::Status::optimal);
}

void Run::keep(Tree tree, Tree adversary, Cost regret, bool exact) {
  if (regret > upper_bound() || (regret == upper_bound() && (result_.regret_exact || !exact))) return;
  assert(regret >= result_.lower_bound && !input_.graph().tree_fault(tree));
  result_.has_tree = true;
  result_.tree = std::move(tree);
  result_.adversary = std::move(adversary);
  result_.regret = regret;
  result_.regret_exact = exact;
  const bool is_news = regret < announced_regret_;
  announce_input_tree(result_.tree, regret);
  if (is_news) report({.event = core::Event::solution});
}

void Run::project_best(RegretOracle& oracle) {
  if (!result_.has_tree || (best_ && best_->most <= result_.regret)) return;
  EvaluatedTree known{project(result_.tree), project(result_.adversary), result_.regret, result_.regret};
  const bool is_same = result_.regret_exact && reduced_.expand(known.tree) == result_.tree &&
                       reduced_.expand(known.adversary) == result_.adversary;
  const auto patience = result_.regret_exact ? std::nullopt : std::optional(tactics_.patience);
  offer(is_same ? known : oracle.evaluate(known.tree, Effort::exact, no_limit, patience));
}

void Run::announce(const Tree& tree, Cost regret) {
  if (regret < announced_regret_) announce_input_tree(reduced_.expand(tree), regret);
}

void Run::announce_input_tree(const Tree& tree, Cost regret) {
  if (regret > announced_regret_ || (regret == announced_regret_ && tree == announced_tree_)) return;
  announced_tree_ = tree;
  announced_regret_ = regret;
  if (options_.on_tree) options_.on_tree(tree, regret);
}

void Run::raise_lower_bound(Cost bound) {
  part_bound_ = std::max(part_bound_, bound);
  result_.lower_bound = std::min(part_bound_, outer_bound_);
}

void Run::report(core::Progress progress) {
  if (!options_.on_progress) return;
  progress.seconds = seconds();
  progress.upper_bound =
      announced_regret_ == no_limit ? lp::infinity : static_cast<double>(announced_regret_);
  progress.lower_bound = std::min({std::max(progress.lower_bound, static_cast<double>(part_bound_)),
                                   static_cast<double>(outer_bound_), progress.upper_bound});
  progress.nodes += result_.nodes;
  progress.lp_iterations += result_.lp_iterations;
  options_.on_progress(progress);
}

Result Run::finish(core::Status status) {
  result_.lower_bound =
      result_.has_tree ? std::min(result_.lower_bound, result_.regret) : result_.lower_bound;
  result_.root_bound = std::min(result_.root_bound, result_.lower_bound);
  const bool proven = result_.has_tree && result_.regret_exact && result_.lower_bound == result_.regret;
  result_.status = proven && status != core::Status::heuristic ? core::Status::optimal : status;
  report({.event = core::Event::finished});
  result_.seconds = seconds();
  return std::move(result_);
}

}  // namespace mmrstp::robust
