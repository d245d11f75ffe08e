#include "blocks/restart.hpp"

namespace mmrstp::robust {

std::optional<Subgraph> find_restart(const Run& run, const Master& master, const core::OpenRanges& ranges,
                                     const Repertoire::Memory& repertoire) {
  const EvaluatedTree& best = run.best().value();
  Subgraph subgraph(run.instance().graph.edge_count());
  for (EdgeIndex edge; edge < std::ssize(subgraph); ++edge) {
    if (ranges.upper[master.sum_of(edge)] > 0)
      subgraph[edge] = ranges.lower[master.sum_of(edge)] > 0 ? Access::tree_always : Access::both;
  }
  admit_tree(best.tree, subgraph);
  open_to_adversary(best.adversary, subgraph);
  for (const auto& [tree, swaps] : repertoire) {
    open_to_adversary(tree, subgraph);
    for (const Repertoire::SwapOutline& swap : swaps) open_to_adversary(swap.bought, subgraph);
  }
  const stp::FlatGraph& graph = run.instance().graph;
  if (!shortens(graph, blocks_of(graph, subgraph), best.tree, run.tactics().division)) return std::nullopt;
  return subgraph;
}

}  // namespace mmrstp::robust
