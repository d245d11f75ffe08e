#include "scenarios/scenario_master.hpp"

#include <algorithm>
#include <numeric>

#include "core/continuation.hpp"
#include "scenarios/goal/rounder.hpp"
#include "stp/bounds.hpp"
#include "stp/formulation.hpp"
#include "stp/proximal_bound.hpp"

namespace mmrstp::robust {
namespace {

/// The rows are dense, so a round adds only those of the scenarios that are regretted most.
constexpr std::size_t scenario_rows_per_round = 4;
/// As a part of the regret.
constexpr double least_excess = 1e-6;
constexpr int fixing_steps = 30;

void add_edge_term(EdgeIndex edge, Cost coefficient, lp::Row& row) {
  if (coefficient == 0) return;
  for (const ArcIndex arc : {forward_arc(edge), backward_arc(edge)})
    row.terms.push_back({column_of(arc), static_cast<double>(coefficient)});
}

/// The objective is a tree's cost at the guide plus the column *excess*, whose rows make that its regret.
/// With the guide taken out, those rows have small coefficients, and the columns have costs for the simplex
/// to go by.
class ScenarioCallbacks final : public core::Callbacks {
 public:
  ScenarioCallbacks(const ScenarioTask& task, stp::ArborescenceModel model, const Options& options,
                    int worker)
      : task_(task),
        graph_(task.problem.graph()),
        goal_(task.problem.goal()),
        options_(options),
        model_(std::move(model)),
        excess_(model_.column_count()),
        cuts_(graph_, model_.root()),
        rounder_(task, worker) {}

  bool check(core::Node& /*node*/, std::span<double> candidate) override {
    const std::optional<Tree> tree = model_.tree_in(candidate);
    const auto arcs = candidate.first(graph_.arc_count());
    if (!tree || std::ranges::count(arcs, 1.0) != std::ssize(*tree) || !goal_.admits(*tree)) return false;
    candidate[excess_] = excess_of(*tree);
    return true;
  }

  core::Enforcement enforce(core::Node& node) override {
    const std::optional<Tree> tree = model_.tree_in(node.values());
    tree ? submit(*tree, node) : void(cuts_.separate(node));
    add_scenario_rows(node);
    return tree ? core::Enforcement::settled : core::Enforcement::violated;
  }

  void separate(core::Node& node) override {
    if (options_.formulation == stp::Formulation::cut) cuts_.separate(node);
    add_scenario_rows(node);
  }

  void propagate(core::Node& node) override { cuts_.fix_by_reduced_costs(node); }

  void find_solutions(core::Node& node) override {
    if (!options_.local_search) return;
    for (const Tree& tree : rounder_.round(edge_shares(graph_, node.values()), node.stop()))
      submit(tree, node);
    report_work(node);
  }

 private:
  [[nodiscard]] double excess_of(const Tree& tree) {
    work_ += goal_.work_for(tree);
    return static_cast<double>(std::ranges::max(goal_.regrets(tree)) - stp::cost_of(tree, task_.guide));
  }

  void submit(const Tree& tree, core::Node& node) {
    const std::optional<Cost> regret = rounder_.judge(tree);
    if (!regret || static_cast<double>(*regret) > node.cutoff()) return;
    std::vector<double> values = model_.values_of(tree);
    values.push_back(excess_of(tree));
    node.submit(std::move(values));
  }

  void add_scenario_rows(core::Node& node) {
    std::vector<double> shares(graph_.edge_count());
    double objective = node.values()[excess_];
    Tree support;
    for (EdgeIndex edge; edge < graph_.edge_count(); ++edge) {
      shares[edge] = node.values()[forward_arc(edge)] + node.values()[backward_arc(edge)];
      objective += shares[edge] * static_cast<double>(task_.guide[edge]);
      if (shares[edge] != 0) support.push_back(edge);
    }
    const std::vector<double> totals = goal_.costs.totals_at(shares);
    std::vector<std::pair<double, ScenarioIndex>> violated;
    for (ScenarioIndex scenario; scenario < std::ssize(totals); ++scenario) {
      const double regret = totals[scenario] - static_cast<double>(goal_.targets[scenario]);
      if (regret - objective > least_excess * std::abs(regret)) violated.emplace_back(-regret, scenario);
    }
    std::ranges::sort(violated);
    violated.resize(std::min(violated.size(), scenario_rows_per_round));
    for (const auto& [order, scenario] : violated) {
      const std::vector<Cost> costs = goal_.costs.costs(scenario);
      lp::Row row{.upper = static_cast<double>(goal_.targets[scenario])};
      for (EdgeIndex edge; edge < graph_.edge_count(); ++edge)
        add_edge_term(edge, costs[edge] - task_.guide[edge], row);
      row.terms.push_back({excess_, -1});
      node.add_cut(std::move(row));
    }
    work_ += goal_.work_for(support) + 10 * (1 + std::ssize(violated)) * graph_.edge_count();
    report_work(node);
  }

  void report_work(core::Node& node) {
    const Work total = work_ + rounder_.work() + cuts_.work();
    node.add_work(total - std::exchange(reported_, total));
  }

  const ScenarioTask& task_;
  const stp::FlatGraph& graph_;
  const Goal& goal_;
  const Options& options_;
  stp::ArborescenceModel model_;
  lp::ColumnIndex excess_;
  stp::ArborescenceCuts cuts_;
  Rounder rounder_;
  Work work_ = 0;
  Work reported_ = 0;
};

/// The cuts of a dual ascent.
std::vector<lp::Row> first_cuts(const ScenarioTask& task, const Stop& stop) {
  const stp::FlatGraph& graph = task.problem.graph();
  stp::Projection projection(graph, task.root);
  projection.start(stp::arc_costs_of(task.guide, 1), stp::TreeBuilder(graph).orient(task.guess, task.root),
                   stop);
  stp::ArcLists cuts;
  projection.list_cuts(cuts);
  std::vector<lp::Row> rows(cuts.size());
  for (int cut = 0; cut < cuts.size(); ++cut) rows[cut] = stp::cut_row(cuts[cut]);
  return rows;
}

}  // namespace

core::Result branch_and_cut(const ScenarioTask& task, const Options& options) {
  const stp::FlatGraph& graph = task.problem.graph();
  const Stop& stop = options.limits.stop;
  stp::ArborescenceModel arborescences(graph, task.root, {.formulation = options.formulation});
  if (!arborescences.fits(options.limits)) return {.status = core::Status::memory_limit};
  core::Model model = arborescences.build(stop);
  if (options.formulation == stp::Formulation::cut) model.starting_cuts = first_cuts(task, stop);
  if (stop.due()) return {.status = core::stop_status(stop)};

  for (ArcIndex arc; arc < graph.arc_count(); ++arc)
    model.problem.columns[column_of(arc)].cost = static_cast<double>(task.guide[edge_of(arc)]);
  const Cost dearest = std::reduce(task.guide.begin(), task.guide.end());
  model.problem.add_column(
      {.cost = 1, .lower = -static_cast<double>(dearest), .upper = static_cast<double>(task.regret_to_beat)});
  model.integral_objective = true;
  for (const EdgeConstraint& constraint : task.problem.goal().constraints) {
    lp::Row& row = model.pooled_cuts.emplace_back(lp::Row{.upper = static_cast<double>(constraint.limit)});
    for (const auto& [edge, coefficient] : constraint.terms) add_edge_term(edge, coefficient, row);
    if (row.terms.empty()) return {};
  }

  const Parameters& parameters = options.parameters;
  const core::Options engine{
      .threads = options.threads,
      .limits = options.limits,
      .objective_limit = static_cast<double>(task.regret_to_beat),
      .node_cutting = {parameters.node_progress, parameters.node_rounds, parameters.branching_progress},
      .reliability = parameters.reliability,
      .on_progress = task.on_progress,
      .on_solution = [&](std::span<const double> values,
                         double /*objective*/) { task.on_tree(arborescences.tree_in(values).value()); },
      .plunge_reach = parameters.plunge_reach,
      .weaker_side_weight = parameters.weaker_side_weight};
  const auto make_callbacks = [&](int worker) {
    return std::make_unique<ScenarioCallbacks>(task, arborescences, options, worker);
  };
  return core::solve(model, make_callbacks, engine,
                     {.work = task.work, .good_enough = static_cast<double>(task.good_enough)});
}

std::vector<bool> hopeless_edges(const stp::FlatGraph& graph, const MeanScenario& mean, const Tree& cheapest,
                                 Cost regret, const Options& options, Work& work) {
  const Stop& stop = options.limits.stop;
  stp::TreeBuilder builder(graph);
  const VertexIndex root = builder.central_terminal(cheapest);
  const Cost most = mean.target + (regret - 1) * mean.scale;
  const Cost scale =
      stp::scale_for(std::max(most, stp::cost_of(cheapest, mean.costs)) + std::ranges::max(mean.costs));
  const std::vector<Cost> costs = stp::arc_costs_of(mean.costs, scale);
  std::vector<bool> usable(graph.arc_count());
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) usable[arc] = graph.head(arc) != root;
  stp::Projection projection(graph, root);
  projection.start(costs, builder.orient(cheapest, root), stop);
  stp::ProximalBound steps(graph, projection, {0, {costs.begin(), costs.end()}, scale}, std::move(usable));
  for (int step = 0; step < fixing_steps && !stop.due(); ++step) steps.step(options.threads, stop);
  work += steps.work();
  std::vector<bool> is_hopeless(graph.edge_count());
  const stp::ArcBound bound = steps.bound();
  if (stop.due() || bound.offset < 0 || bound.offset > most * scale) return is_hopeless;
  std::vector<bool> is_beyond(graph.arc_count());
  for (const ArcIndex arc : stp::arcs_beyond(graph, root, bound.costs, most * scale - bound.offset))
    is_beyond[arc] = true;
  for (EdgeIndex edge; edge < graph.edge_count(); ++edge)
    is_hopeless[edge] = is_beyond[forward_arc(edge)] && is_beyond[backward_arc(edge)];
  return is_hopeless;
}

}  // namespace mmrstp::robust
