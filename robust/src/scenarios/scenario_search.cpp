#include "scenarios/scenario_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "context/context.hpp"
#include "core/memory.hpp"
#include "planning/plans.hpp"
#include "scenarios/dense/dense_search.hpp"
#include "scenarios/scenario_master.hpp"
#include "stp/heuristics.hpp"
#include "stp/tree_builder.hpp"

namespace mmrstp::robust {
namespace {

/// The weighing ends once it can close no more than this part of the gap, or after so many steps.
constexpr double least_weighing_gain = 0.03;
constexpr int most_weighing_steps = 400;
/// The support is searched after this many steps, whenever they have doubled, and in the end. That takes this
/// part of the work so far.
constexpr int first_support_search = 12;
constexpr double support_share = 0.3;
constexpr Work least_support_work = 20'000'000;
constexpr std::int64_t bytes_per_edge_and_worker = 3000;

Options checked_for_scenarios(const Instance& instance, Options options) {
  if (options.threads < 0) throw std::invalid_argument("the number of threads is negative");
  check_parameters(options);
  if (options.method == Method::benders || options.side_constraints || options.debug_tree ||
      has_hooks(options) || options.master_export.receive) {
    throw std::invalid_argument(
        "benders, side constraints, hooks, a debug tree and an export of the master need the model of "
        "intervals");
  }
  if (const auto fault = options.start ? instance.shape_fault(*options.start) : std::nullopt)
    throw std::invalid_argument("the start is not a Steiner tree: " + *fault);
  options.threads = core::workers_within(options.limits, options.threads,
                                         bytes_per_edge_and_worker * (instance.graph().edge_count() + 1));
  return options;
}

class ScenarioSearch {
 public:
  ScenarioSearch(const Instance& instance, const Options& options, const ScenarioEffort& effort)
      : instance_(instance),
        options_(checked_for_scenarios(instance, options)),
        steiner_{.reductions = options.reductions,
                 .threads = options_.threads,
                 .seed = options.seed,
                 .limits = {.stop = options.limits.stop, .memory = options.limits.memory}},
        budget_(effort.work),
        optima_(effort.optima) {}

  Result run() {
    if (!instance_.cut_off_terminals().empty()) return {};
    const Plans& plans = plans_.emplace(instance_, steiner_);
    if (plans.status() != core::Status::optimal)
      return {.status = plans.status(), .obstacle = plans.obstacle()};

    // 1. Find first plans, and what they are regretted against.
    const std::vector<Tree> firsts = first_plans();
    if (optima_ == nullptr) {
      measure("scenario_optima",
              [&] { return (optima_ = &own_optima_.emplace(instance_, steiner_))->work(); });
    }
    for (const Tree& plan : firsts) offer(plans.form().as_plan(plan).value());
    core::Status status = optima_->status();
    if (status == core::Status::optimal && options_.method != Method::bc && options_.method != Method::local)
      status = core::Status::heuristic;
    if (status == core::Status::optimal && !core::within_memory([&] { status = search(); }))
      status = core::Status::memory_limit;
    return finish(status);
  }

 private:
  std::vector<Tree> first_plans() {
    const Method method = options_.method;
    std::vector<Tree> firsts;
    const auto add = [&](Scenario scenario) {
      measure("scenario_trees", [&] {
        stp::Result cheapest = plans_->cheapest(scenario, steiner_, {});
        firsts.push_back(std::move(cheapest.tree));
        return cheapest.work;
      });
    };
    const bool improves = method == Method::bc || method == Method::local;
    // The cheapest plan within a limit on its cost in another scenario is as hard to find as the least
    // regret.
    if (improves && instance_.restrictions().max_worst_cost) firsts.push_back(plans_->witness());
    if (firsts.empty() && method != Method::au) add(Scenario::midpoint);
    if (method == Method::au || method == Method::amu) add(Scenario::upper);
    if (const auto start = options_.start ? plans_->form().as_plan(*options_.start) : std::nullopt) {
      if (const Tree plan = plans_->form().strip(*start);
          plans_->form().admits(*start) && plans_->admits(plan))
        firsts.push_back(plan);
    }
    return firsts;
  }

  /// Each plan has the same regret there.
  [[nodiscard]] Goal plain_goal() const {
    const Reformulation& form = plans_->form();
    const Scenarios& scenarios = *instance_.scenarios();
    Goal goal{scenarios.mapped([&](const Scenarios::Costs& costs) { return form.costs_for_plans(costs, 1); }),
              scenarios.totals(form.strip(form.required())), plans_->constraints()};
    for (ScenarioIndex scenario; scenario < scenarios.count(); ++scenario)
      goal.targets[scenario] = (*optima_)[scenario].cost + form.offset() - goal.targets[scenario];
    return goal;
  }

  core::Status search() {
    goal_.emplace(plain_goal());
    const std::optional<ScenarioProblem> whole = problem_on(std::vector(edge_count(), true));
    Statistics& statistics = result_.statistics;
    statistics.vertices = whole.value().graph().vertex_count();
    statistics.edges = whole->graph().edge_count();
    statistics.terminals = whole->graph().terminal_count();
    if (whole->graph().terminal_count() < 2) return close(*whole, {}, std::nullopt, true);

    // 2. Weigh the scenarios for a bound, and put the trees that this yields together.
    Weighing weighing(*whole, options_);
    weigh(*whole, weighing);
    if (const auto status = reason_to_end()) return *status;
    if (options_.method == Method::local || !options_.parameters.branch_and_cut)
      return core::Status::heuristic;

    // 3. Leave out the edges that the weights rule out, and search the rest.
    std::vector<EdgeIndex> open;
    measure("fixing", [&] {
      Work work = 0;
      const std::vector<bool> is_hopeless =
          options_.parameters.fixing ? hopeless_edges(whole->graph(), weighing.mean(), weighing.cheapest(),
                                                      result_.regret, options_, work)
                                     : std::vector<bool>(whole->graph().edge_count());
      for (EdgeIndex edge; edge < whole->graph().edge_count(); ++edge) {
        if (!is_hopeless[edge]) open.push_back(edge);
      }
      return work;
    });
    const std::optional<ScenarioProblem> rest = problem_on(marks_of(whole->expand(open)));
    if (rest)
      result_.statistics.barred_arcs = {{"fixing", 2 * (whole->graph().edge_count() - std::ssize(open))}};
    if (rest) return close(*rest, weighing.weights(), work_left(), true);
    raise_bound(result_.regret);
    return core::Status::optimal;
  }

  void weigh(const ScenarioProblem& problem, Weighing& weighing) {
    Exchanges exchanges(problem.graph());
    Tree best;
    for (int step = 1, next_search = first_support_search; !reason_to_end(); ++step) {
      measure("weighing", [&] {
        Work work = -weighing.work();
        for (Tree& tree : weighing.step()) {
          if (options_.local_search && !best.empty()) {
            work += descend_towards(best, tree, problem.goal(), exchanges);
            work += descend_towards(tree, best, problem.goal(), exchanges);
          }
          if (!problem.goal().admits(tree)) continue;
          if (best.empty() ||
              std::ranges::max(problem.goal().regrets(tree)) < std::ranges::max(problem.goal().regrets(best)))
            best = std::move(tree);
        }
        if (!best.empty()) offer(problem.expand(best));
        raise_bound(weighing.bound());
        return work + weighing.work();
      });
      const auto bound = static_cast<double>(weighing.bound());
      const bool is_last =
          step == most_weighing_steps ||
          weighing.ceiling() - bound <= least_weighing_gain * (static_cast<double>(result_.regret) - bound);
      if (is_last || step == next_search) {
        next_search *= 2;
        search_support(problem, weighing);
      }
      if (is_last) return;
    }
  }

  /// The trees that answer the best weights differ in a few places, where they can be mixed.
  void search_support(const ScenarioProblem& problem, const Weighing& weighing) {
    if (!options_.local_search || reason_to_end()) return;
    Tree edges = best_;
    for (const Tree& tree : weighing.support())
      std::ranges::copy(problem.expand(tree), std::back_inserter(edges));
    const auto share = static_cast<Work>(support_share * static_cast<double>(result_.statistics.work));
    const Work work = std::max(share, least_support_work);
    std::ignore = close(problem_on(marks_of(edges)).value(), weighing.weights(),
                        std::min(work, work_left().value_or(work)), false);
  }

  /// With `is_proof`, the problem has a best tree unless we know one.
  core::Status close(const ScenarioProblem& problem, const std::vector<double>& weights,
                     std::optional<Work> work, bool is_proof) {
    if (problem.graph().terminal_count() < 2) {
      offer(problem.expand({}));
      if (is_proof) raise_bound(result_.regret);
      return core::Status::optimal;
    }
    Options own = options_;
    if (!is_proof) own.limits.nodes.reset();
    ScenarioTask task = task_for(problem, weights, is_proof);
    task.work = work;
    DenseOutcome dense;
    measure(is_proof ? "dense_search" : "support_search", [&] {
      if (options_.formulation == stp::Formulation::cut) dense = search_densely(task, own);
      return dense.work;
    });
    settle(task, {.lower_bound = static_cast<double>(dense.lower_bound),
                  .nodes = dense.nodes,
                  .lp_iterations = dense.pivots});
    if (const auto status = reason_to_end()) return *status;
    if (dense.status) return *dense.status;

    task.regret_to_beat = result_.regret;
    if (work) task.work = std::max<Work>(*work - dense.work, 0);
    if (own.limits.nodes) *own.limits.nodes -= dense.nodes;
    core::Result solved;
    measure(is_proof ? "branch_and_cut" : "support_search", [&] {
      solved = branch_and_cut(task, own);
      if (solved.status == core::Status::infeasible) solved.lower_bound = lp::infinity;
      settle(
          task,
          {.lower_bound = solved.lower_bound, .nodes = solved.nodes, .lp_iterations = solved.lp_iterations});
      return solved.work;
    });
    result_.idle_seconds += solved.idle_seconds;
    return reason_to_end().value_or(solved.status);
  }

  [[nodiscard]] ScenarioTask task_for(const ScenarioProblem& problem, const std::vector<double>& weights,
                                      bool is_proof) {
    const stp::FlatGraph& graph = problem.graph();
    const double enough = static_cast<double>(result_.lower_bound) / (1 - options_.limits.gap);
    ScenarioTask task{.problem = problem,
                      .guide = mean_scenario(problem.goal(), weights, 1).costs,
                      .regret_to_beat = result_.regret,
                      .good_enough = static_cast<Cost>(std::min(enough, static_cast<double>(result_.regret))),
                      .lower_bound = result_.lower_bound,
                      .wants_bound = is_proof,
                      .on_tree = [this, &problem](const Tree& tree) { offer(problem.expand(tree)); }};
    task.guess =
        stp::Heuristics<Cost>(graph).grow(task.guide, graph.terminals().front(), options_.limits.stop);
    task.root = stp::TreeBuilder(graph).central_terminal(task.guess);
    if (!is_proof) return task;
    task.on_progress = [this](const core::Progress& progress) {
      take_proof(progress);
      if (progress.event == core::Event::root && !result_.has_root_bound)
        std::tie(result_.root_bound, result_.has_root_bound) = std::pair(result_.lower_bound, true);
      if (progress.event == core::Event::root || progress.event == core::Event::periodic)
        report(progress.event, progress.open_nodes);
    };
    return task;
  }

  /// The counts are those of the search that is under way.
  void take_proof(const core::Progress& progress) {
    result_.nodes = settled_.nodes + progress.nodes;
    result_.lp_iterations = settled_.lp_iterations + progress.lp_iterations;
    if (progress.lower_bound > 0)
      raise_bound(
          static_cast<Cost>(std::ceil(std::min(progress.lower_bound, static_cast<double>(result_.regret)))));
  }

  /// Takes the last word of a search.
  void settle(const ScenarioTask& task, const core::Progress& last) {
    take_proof(task.wants_bound ? last : core::Progress{.lp_iterations = last.lp_iterations});
    settled_ = {.nodes = result_.nodes, .lp_iterations = result_.lp_iterations};
  }

  [[nodiscard]] int edge_count() const { return plans_->form().plain().graph().edge_count(); }

  [[nodiscard]] std::vector<bool> marks_of(std::span<const EdgeIndex> edges) const {
    std::vector<bool> marks(edge_count());
    for (const EdgeIndex edge : edges) marks[edge] = true;
    return marks;
  }

  [[nodiscard]] std::optional<ScenarioProblem> problem_on(const std::vector<bool>& is_kept) {
    std::optional<ScenarioProblem> problem;
    measure("reductions", [&] {
      problem = ScenarioProblem::on(is_kept, plans_->form().plain(), *goal_, options_);
      return problem ? problem->work() : 0;
    });
    return problem;
  }

  /// Takes a tree of the plain instance.
  void offer(const Tree& tree) {
    if (goal_ && !goal_->admits(tree)) return;
    Tree plan = plans_->form().strip(tree);
    Evaluation evaluation = optima_->evaluate(plan);
    if (result_.has_tree && evaluation.regret >= result_.regret) return;
    best_ = tree;
    result_.has_tree = true;
    result_.tree = std::move(plan);
    result_.adversary = std::move(evaluation.adversary);
    result_.scenario = evaluation.scenario;
    result_.regret = evaluation.regret;
    result_.regret_exact = evaluation.status == core::Status::optimal;
    ++part().trees;
    result_.statistics.improvements.push_back(
        {part().name, seconds(), Improvement::Side::regret, result_.regret});
    if (options_.on_tree) options_.on_tree(result_.tree, result_.regret);
    report(core::Event::solution);
  }

  void raise_bound(Cost bound) {
    bound = std::min(bound, result_.regret);
    if (bound <= result_.lower_bound) return;
    part().bound_gain += bound - std::exchange(result_.lower_bound, bound);
    std::vector<Improvement>& all = result_.statistics.improvements;
    if (all.back().side == Improvement::Side::lower_bound && all.back().part == part().name) all.pop_back();
    all.push_back({part().name, seconds(), Improvement::Side::lower_bound, bound});
    report(core::Event::periodic);
  }

  [[nodiscard]] std::optional<Work> work_left() const {
    return budget_ ? std::optional(std::max<Work>(*budget_ - result_.statistics.work, 0)) : std::nullopt;
  }

  [[nodiscard]] std::optional<core::Status> reason_to_end() const {
    if (result_.gap() <= options_.limits.gap) return core::Status::gap_limit;
    if (options_.limits.stop.due()) return core::stop_status(options_.limits.stop);
    return work_left() == 0 ? std::optional(core::Status::node_limit) : std::nullopt;
  }

  [[nodiscard]] PartStatistics& part() { return result_.statistics.parts[part_]; }

  /// `step` returns its work.
  void measure(std::string_view name, const std::function<Work()>& step) {
    std::vector<PartStatistics>& parts = result_.statistics.parts;
    part_ = std::ranges::find(parts, name, &PartStatistics::name) - parts.begin();
    if (part_ == parts.size()) parts.push_back({std::string(name)});
    const double start = seconds();
    const Work work = step();
    ++part().calls;
    part().work += work;
    part().seconds += seconds() - start;
    result_.statistics.span = result_.statistics.work += work;
  }

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Stop::Clock::now() - start_).count();
  }

  void report(core::Event event, std::int64_t open_nodes = 0) const {
    if (!options_.on_progress) return;
    options_.on_progress({event, seconds(), static_cast<double>(result_.lower_bound),
                          static_cast<double>(result_.regret), result_.nodes, open_nodes,
                          result_.lp_iterations});
  }

  Result finish(core::Status status) {
    const bool is_closed = result_.regret_exact && result_.lower_bound == result_.regret;
    result_.status = is_closed && options_.method == Method::bc ? core::Status::optimal
                     : is_closed                                ? core::Status::heuristic
                                                                : status;
    assert(is_closed || (status != core::Status::optimal && status != core::Status::infeasible));
    report(core::Event::finished);
    result_.seconds = seconds();
    return std::move(result_);
  }

  const Stop::Clock::time_point start_ = Stop::Clock::now();
  const Instance& instance_;
  const Options options_;
  const stp::Options steiner_;
  std::optional<Work> budget_;
  std::optional<Plans> plans_;
  std::optional<Optima> own_optima_;
  const Optima* optima_;
  /// Both are for the plain instance.
  std::optional<Goal> goal_;
  Tree best_;
  Result result_{.statistics = {.parts = {{"scenario_trees"}}}};
  std::size_t part_ = 0;
  /// The counts of the searches that have ended.
  core::Progress settled_;
};

}  // namespace

Result solve_scenarios(const Instance& instance, const Options& options, const ScenarioEffort& effort) {
  return ScenarioSearch(instance, options, effort).run();
}

}  // namespace mmrstp::robust
