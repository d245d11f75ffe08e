#include "solver/proximal_round.hpp"

#include <algorithm>
#include <utility>

#include "solver/primal.hpp"
#include "stp/proximal_bound.hpp"

namespace mmrstp::stp {
namespace {

constexpr std::int64_t proximal_work_per_edge = 100'000;
/// The bound and a tree are read after each batch of steps.
constexpr int steps_per_batch = 6;
/// It goes on while the gap shrinks to this part within so many batches,
constexpr double stalling_part = 0.8;
constexpr std::size_t stalling_batches = 3;
/// and until the bound leaves only this part of the edges, or the gap is this part of an edge of the tree.
constexpr double least_open_part = 0.55;
constexpr double least_gap_in_edges = 0.2;

int count_open_edges(const FlatGraph& graph, const DualBound& dual) {
  int count = 0;
  for (EdgeIndex edge(0); edge < graph.edge_count(); ++edge)
    count += dual.excludes(graph, forward_arc(edge)) && dual.excludes(graph, backward_arc(edge)) ? 0 : 1;
  return count;
}

}  // namespace

std::int64_t expected_proximal_work(const FlatGraph& graph) {
  return proximal_work_per_edge * graph.edge_count();
}

DualBound bound_by_proximal_steps(WorkingGraph& working, std::int64_t end) {
  const FlatGraph& graph = working.graph();
  const SolveContext& context = working.context();
  const VertexIndex root = working.workspace().builder.central_terminal(working.tree());
  const Cost scale = scale_for(cost_of(working.tree(), working.costs()) + std::ranges::max(working.costs()));
  const std::vector<Cost> costs = arc_costs_of(working.costs(), scale);
  std::vector<bool> usable(graph.arc_count());
  for (ArcIndex arc(0); arc < graph.arc_count(); ++arc) usable[arc] = graph.head(arc) != root;
  Projection projection(graph, root);
  projection.start(costs, working.workspace().builder.orient(working.tree(), root), context.clock.stop());
  ProximalBound steps(graph, projection, {0, {costs.begin(), costs.end()}, scale}, std::move(usable));
  std::int64_t counted = 0;
  std::vector<double> gaps;
  while (true) {
    for (int step = 0; step < steps_per_batch && !context.clock.stopped(); ++step) {
      steps.step(context.options.threads, context.clock.stop());
      context.clock.add(steps.work() - std::exchange(counted, steps.work()));
    }
    ArcBound bound = steps.bound();
    // The gap then stays within the cutoff, as the tests' sums need.
    if (bound.offset < 0) bound = {0, costs, scale};
    working.raise_bound(whole_offset(bound));
    if (!working.finished()) round_point(working, projection.point(), gaps.size() % 2 == 1);
    DualBound dual(graph, root, bound.costs, bound.offset, (working.cutoff() - 1) * scale + 1);
    context.clock.add(dual.work + 20 * graph.edge_count());
    gaps.push_back(static_cast<double>(dual.gap));
    const bool stalls =
        gaps.size() > stalling_batches && gaps.back() > stalling_part * gaps.rbegin()[stalling_batches];
    const double edge_cost =
        static_cast<double>(scale * working.cutoff()) / static_cast<double>(working.tree().size());
    if (working.finished() || stalls || gaps.back() < least_gap_in_edges * edge_cost ||
        context.clock.work() >= end || count_open_edges(graph, dual) < least_open_part * graph.edge_count())
      return dual;
  }
}

}  // namespace mmrstp::stp
