// Builds an instance in memory, solves it and reads the tree.
#include <iostream>
#include <mmrstp/robust/solve.hpp>

int main() {
  namespace robust = mmrstp::robust;

  // Each edge is {from, to, lower, upper}; vertices count from 0.
  const std::vector<robust::IntervalEdge> edges = {{0, 3, 1, 3}, {1, 3, 2, 2}, {2, 3, 1, 5},
                                                   {0, 4, 1, 3}, {2, 4, 0, 3}, {0, 1, 0, 6}};
  const std::vector<int> terminals = {0, 1, 2};
  const robust::Instance instance(5, edges, terminals);

  const robust::Result result = robust::solve(instance, {.limits = {.stop = mmrstp::Stop::after(60)}});

  std::cout << to_string(result.status) << ", maximum regret " << result.regret << "\ntree:";
  for (const robust::EdgeIndex edge : result.tree)
    std::cout << ' ' << edges[edge].from << '-' << edges[edge].to;
  std::cout << '\n';
}
