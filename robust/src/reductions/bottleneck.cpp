#include "reductions/proposal.hpp"
#include "reductions/walk_search.hpp"

namespace mmrstp::robust {

Proposal propose_by_bottleneck(const FlatInstance& instance, Ties ties, const Stop& stop) {
  Proposal proposal;
  WalkSearch search(instance);
  // A deleted edge stays closed, or two equal edges would each excuse the other.
  std::vector<bool> closed(instance.graph.edge_count());
  for (EdgeIndex edge; edge < instance.graph.edge_count(); ++edge) {
    if (edge % 256 == 0 && stop.due()) break;
    closed[edge] = true;
    const Cost longest_stretch = instance.lower[edge] - (ties == Ties::kept ? 1 : 0);
    closed[edge] = search.connects(instance.graph.ends(edge), longest_stretch, closed);
    if (closed[edge]) proposal.deleted.push_back(edge);
  }
  return proposal;
}

}  // namespace mmrstp::robust
