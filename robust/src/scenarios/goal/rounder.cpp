#include "scenarios/goal/rounder.hpp"

#include <algorithm>

#include "scenarios/goal/weighing.hpp"

namespace mmrstp::robust {

Rounder::Rounder(const ScenarioTask& task, int worker)
    : task_(task), heuristics_(task.problem.graph()), exchanges_(task.problem.graph()), next_start_(worker) {}

std::vector<Tree> Rounder::round(std::vector<double> shares, const Stop& stop) {
  const std::span<const VertexIndex> terminals = task_.problem.graph().terminals();
  std::vector<double> prices = std::move(shares);
  for (EdgeIndex edge; edge < std::ssize(prices); ++edge)
    prices[edge] = static_cast<double>(task_.guide[edge] + 1) * std::max(1.001 - prices[edge], 0.0);
  Tree tree = heuristics_.grow(prices, terminals[next_start_++ % terminals.size()], stop);
  if (!best_) return {tree};
  Tree crossed = best_->tree;
  work_ += descend_towards(crossed, tree, task_.problem.goal(), exchanges_);
  work_ += descend_towards(tree, best_->tree, task_.problem.goal(), exchanges_);
  return {crossed, tree};
}

std::optional<Cost> Rounder::judge(const Tree& tree) {
  const Goal& goal = task_.problem.goal();
  if (!goal.admits(tree)) return std::nullopt;
  work_ += goal.work_for(tree);
  const Cost regret = std::ranges::max(goal.regrets(tree));
  if (!best_ || regret < best_->regret) best_ = {tree, regret};
  return regret;
}

}  // namespace mmrstp::robust
