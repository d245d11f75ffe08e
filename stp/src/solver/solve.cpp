#include "mmrstp/stp/solve.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "solver/search.hpp"
#include "stp/flat_graph.hpp"

namespace mmrstp::stp {
namespace {

/// How many of the latest results a solver tries first at new costs.
constexpr std::size_t remembered_trees = 16;

void require_valid_costs(std::span<const Cost> costs, int edge_count) {
  if (std::ssize(costs) != edge_count) throw std::invalid_argument("there must be one cost for each edge");
  Cost allowance = 2 * max_total_cost;
  for (const Cost cost : costs) {
    if (cost < 0) throw std::invalid_argument("a cost is negative");
    if (cost > allowance) throw std::invalid_argument("the costs add up to more than 2e15");
    allowance -= cost;
  }
}

}  // namespace

class Solver::Implementation {
 public:
  Implementation(const Graph& graph, Options options)
      : graph_(graph), options_(std::move(options)), workspace_(FlatGraph(graph)), random_(options_.seed) {
    if (options_.threads < 0) throw std::invalid_argument("the number of threads is negative");
    if (options_.threads == 0) options_.threads = core::available_threads();
  }

  Result solve(std::span<const Cost> costs, const Query& query) {
    require_valid_costs(costs, workspace_.graph.edge_count());
    Incumbent incumbent(workspace_.builder, costs, options_, query.threshold);
    DeterministicClock clock(options_.limits.stop, [&] { incumbent.report_now_and_then(); });
    clock.add(workspace_.graph.edge_count());
    find_first_tree(costs, query.start, incumbent);
    core::Status limit = core::Status::infeasible;
    if (incumbent.has_tree()) {
      WorkingGraph working({options_, incumbent, clock, random_, Scope::exact,
                            precedent_ ? &*precedent_ : nullptr, query.patience},
                           workspace_, costs);
      limit = search(working);
      remember(incumbent.tree());
    }
    Result result = incumbent.finish(limit, clock.work() + workspace_.take_work());
    assert(result.status == core::Status::infeasible ||
           (!graph_.tree_fault(result.tree) && result.lower_bound <= result.cost));
    precedent_ = {{costs.begin(), costs.end()}, result.lower_bound};
    return result;
  }

 private:
  /// Leaves the incumbent without a tree only if the terminals cannot be connected.
  void find_first_tree(std::span<const Cost> costs, std::span<const EdgeIndex> start, Incumbent& incumbent) {
    const auto out_of_range = [&](EdgeIndex edge) { return edge < 0 || edge >= std::ssize(costs); };
    if (std::any_of(start.begin(), start.end(), out_of_range)) {
      throw std::invalid_argument("an edge of the start tree is out of range");
    }
    incumbent.offer(start);
    const auto cheapest = std::min_element(
        trees_.begin(), trees_.end(),
        [&](const Tree& one, const Tree& other) { return cost_of(one, costs) < cost_of(other, costs); });
    if (cheapest != trees_.end()) incumbent.offer(*cheapest);
    if (incumbent.has_tree()) return;
    if (const auto tree = workspace_.paths.run(costs, workspace_.graph.terminals().front()))
      incumbent.offer(*tree);
  }

  void remember(const Tree& tree) {
    if (std::erase(trees_, tree) == 0 && trees_.size() == remembered_trees) trees_.erase(trees_.begin());
    trees_.push_back(tree);
  }

  Graph graph_;
  Options options_;
  Workspace workspace_;
  Random random_;
  /// The oldest first.
  std::vector<Tree> trees_;
  std::optional<Precedent> precedent_;
};

Solver::Solver(const Graph& graph, Options options)
    : implementation_(std::make_unique<Implementation>(compacted(graph), std::move(options))) {}

Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

Result Solver::solve(std::span<const Cost> costs, const Query& query) {
  return implementation_->solve(costs, query);
}

Result solve(const Graph& graph, std::span<const Cost> costs, const Options& options) {
  return Solver(graph, options).solve(costs);
}

}  // namespace mmrstp::stp
