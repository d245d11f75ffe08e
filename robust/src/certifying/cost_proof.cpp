#include "certifying/cost_proof.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "context/context.hpp"
#include "core/continuation.hpp"
#include "core/memory.hpp"
#include "stp/formulation.hpp"
#include "stp/proximal_bound.hpp"

namespace mmrstp::robust {
namespace {

/// Of the time that is left. Most of the bound comes after them.
constexpr double reductions_share = 0.3;
/// The steps go on while the gap shrinks to this part within so many batches.
constexpr int proof_steps_per_batch = 4;
constexpr double proof_stalling_part = 0.7;
constexpr std::size_t proof_stalling_batches = 4;

/// No tree is below the cutoff, so it seeks none.
class RefutingCallbacks final : public core::Callbacks {
 public:
  RefutingCallbacks(const stp::FlatGraph& graph, VertexIndex root) : cuts_(graph, root) {}

  bool check(core::Node& /*node*/, std::span<double> /*candidate*/) override { return false; }

  core::Enforcement enforce(core::Node& node) override {
    separate(node);
    return core::Enforcement::settled;
  }

  void separate(core::Node& node) override {
    cuts_.separate(node);
    node.add_work(cuts_.work() - std::exchange(reported_work_, cuts_.work()));
  }

 private:
  stp::ArborescenceCuts cuts_;
  std::int64_t reported_work_ = 0;
};

}  // namespace

Stop share_of(Stop stop, double share) {
  if (const auto now = Stop::Clock::now(); stop.deadline && *stop.deadline > now)
    stop.deadline = now + std::chrono::duration_cast<Stop::Clock::duration>(share * (*stop.deadline - now));
  return stop;
}

CostProof::CostProof(const stp::Graph& graph, const std::vector<Cost>& costs, Cost goal, const Tree& guide,
                     const stp::Options& options)
    : goal_(goal), options_(options) {
  if (goal <= 0) return;
  if (options_.threads == 0) options_.threads = core::available_threads();
  const bool had_memory = core::within_memory([&] { prove(graph, costs, guide); });
  if (bound_ == goal_) return;
  status_ = had_memory && options.limits.stop.due() ? core::stop_status(options.limits.stop)
                                                    : core::Status::memory_limit;
}

void CostProof::reach(Cost bound, Transcript::Ending ending) {
  const Cost whole = std::min(fixed_cost_ + bound, goal_);
  if (whole > bound_) std::tie(bound_, ending_) = std::pair(whole, ending);
}

void CostProof::prove(const stp::Graph& graph, const std::vector<Cost>& costs, const Tree& guide) {
  const Stop& stop = options_.limits.stop;
  ReducedInstance reduced(Instance(graph, costs, costs), &transcript_.reductions);
  if (options_.reductions) {
    reduced.peel(stop);
    reduced.reduce(Ties::kept, options_.threads, share_of(stop, reductions_share));
  }
  fixed_cost_ = stp::cost_of(reduced.fixed(), costs);
  reach(0, Transcript::Ending::reductions);
  if (bound_ == goal_ || stop.due()) return;

  const FlatInstance instance(reduced.instance());
  const Tree tree = complete_tree(instance, reduced.edges_within(guide), stop);
  const VertexIndex root = stp::TreeBuilder(instance.graph).central_terminal(tree);
  transcript_.objective = transcript_.choose_root(instance, root).add_budget();
  const std::vector<stp::PricedRow> rows = take_proximal_steps(instance, tree);
  if (bound_ < goal_ && !stop.due()) branch_and_cut(instance, rows);
}

std::vector<stp::PricedRow> CostProof::take_proximal_steps(const FlatInstance& instance, const Tree& guide) {
  const Stop& stop = options_.limits.stop;
  const stp::FlatGraph& graph = instance.graph;
  Lemmas& lemmas = transcript_.lemmas.value();
  const Cost scale = stp::scale_for(stp::cost_of(guide, instance.upper) + std::ranges::max(instance.upper));
  const std::vector<Cost> costs = stp::arc_costs_of(instance.upper, scale);
  stp::Projection projection(graph, lemmas.root());
  projection.start(costs, stp::TreeBuilder(graph).orient(guide, lemmas.root()), stop);

  // The dual ascent at the start is often enough.
  Weights weights;
  weights.add(projection, scale, lemmas);
  stp::RawBound ascent{projection.dual_objective(), {costs.begin(), costs.end()}, scale};
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) ascent.costs[arc] -= projection.loads()[arc];
  WeighedBound best = bound_of(weights, ascent, lemmas);
  stp::ProximalBound steps(graph, projection, {0, {costs.begin(), costs.end()}, scale}, lemmas.usable());
  const Cost most = transcript_.most_below(goal_ - fixed_cost_);
  for (std::vector<long double> gaps; best.value <= most && !stop.due();) {
    for (int step = 0; step < proof_steps_per_batch; ++step) {
      const stp::Blend blend = steps.step(options_.threads, stop);
      Weights newest;
      newest.add(projection, scale, lemmas);
      weights.move_towards(newest, blend);
    }
    WeighedBound bound = bound_of(weights, steps.reduced_objective(), lemmas);
    gaps.push_back(most + transcript_.unit - bound.value);
    if (bound.value > best.value) best = std::move(bound);
    if (gaps.size() > proof_stalling_batches &&
        gaps.back() > proof_stalling_part * gaps.rbegin()[proof_stalling_batches])
      break;
  }
  if (best.value > most) {
    transcript_.mean = std::move(best.duals);
  } else {
    // It is written twice if it stays the best, but the second time has only the sum.
    transcript_.fixings.push_back(transcript_.mean = std::move(best.duals));
    for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
      if (best.value + best.costs[arc] > most) lemmas.bar(arc);
    }
  }
  reach(instance.regret_from(best.whole_value()), Transcript::Ending::mean);
  return projection.rows();
}

void CostProof::branch_and_cut(const FlatInstance& instance, std::span<const stp::PricedRow> rows) {
  const Lemmas& lemmas = transcript_.lemmas.value();
  const stp::ArborescenceModel arborescences(instance.graph, lemmas.root());
  if (!arborescences.fits(options_.limits)) return;
  core::Model model = arborescences.build(options_.limits.stop);
  if (options_.limits.stop.due()) return;
  model.integral_objective = true;
  model.objective_step = transcript_.unit;
  for (ArcIndex arc; arc < instance.graph.arc_count(); ++arc) {
    lp::Column& column = model.problem.columns[column_of(arc)];
    column.cost = static_cast<double>(instance.upper[edge_of(arc)]);
    if (!lemmas.usable()[arc]) column.upper = 0;
  }
  for (const stp::PricedRow& row : rows) model.starting_cuts.push_back(stp::row_of(row));
  const Cost limit = instance.regret_from(goal_ - fixed_cost_);
  const core::Result result = core::solve(
      model, [&](int) { return std::make_unique<RefutingCallbacks>(instance.graph, lemmas.root()); },
      {.threads = options_.threads,
       .limits = {.stop = options_.limits.stop, .memory = options_.limits.memory},
       .objective_limit = static_cast<double>(limit)},
      {.log = &transcript_.log_of_nodes()});
  reach(result.status == core::Status::infeasible ? limit
                                                  : instance.regret_from(whole_bound(result.lower_bound)),
        Transcript::Ending::nodes);
}

}  // namespace mmrstp::robust
