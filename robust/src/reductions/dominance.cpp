#include "reductions/dominance.hpp"

#include <algorithm>
#include <optional>

#include "reductions/walk_search.hpp"
#include "stp/vertex_heap.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::robust {
namespace {

/// Vertices that one search may settle. It keeps the test linear in the number of terminals.
constexpr int vertex_budget = 2000;

class NeighbourSearch {
 public:
  explicit NeighbourSearch(const FlatInstance& instance)
      : instance_(instance),
        heap_(instance.graph.vertex_count()),
        labelled_(instance.graph.vertex_count()),
        wanted_(instance.graph.vertex_count()),
        distance_(instance.graph.vertex_count()) {}

  /// The upper cost of reaching all the terminal's neighbours from its first without passing it, if below
  /// `limit`.
  std::optional<Cost> radius(VertexIndex terminal, Cost limit) {
    const stp::FlatGraph& graph = instance_.graph;
    int missing = 0;
    wanted_.clear();
    for (const stp::OutArc& out : graph.out(terminal)) missing += wanted_.insert(out.head) ? 1 : 0;
    heap_.clear();
    labelled_.clear();
    reach(graph.out(terminal).front().head, 0);
    for (int settled = 0; settled < vertex_budget && !heap_.empty() && heap_.top().key < limit; ++settled) {
      const auto [distance, vertex] = heap_.pop();
      if (wanted_.contains(vertex) && --missing == 0) return distance;
      for (const auto [arc, head] : graph.out(vertex)) {
        if (head != terminal) reach(head, distance + instance_.upper[edge_of(arc)]);
      }
    }
    return std::nullopt;
  }

 private:
  void reach(VertexIndex vertex, Cost distance) {
    if (!labelled_.insert(vertex) && distance >= distance_[vertex]) return;
    distance_[vertex] = distance;
    heap_.push(vertex, distance);
  }

  const FlatInstance& instance_;
  stp::VertexHeap<Cost> heap_;
  Marks labelled_;
  Marks wanted_;
  std::vector<Cost> distance_;
};

}  // namespace

std::vector<Pendant> find_pendants(const FlatInstance& instance, const Stop& stop) {
  std::vector<Pendant> pendants;
  NeighbourSearch search(instance);
  for (const VertexIndex terminal : instance.graph.terminals()) {
    if (instance.graph.degree(terminal) < 2 || stop.due()) continue;
    std::vector<EdgeIndex> edges;
    for (const stp::OutArc& out : instance.graph.out(terminal)) edges.push_back(edge_of(out.arc));
    std::ranges::stable_sort(edges, {}, [&](EdgeIndex edge) { return instance.lower[edge]; });
    const Cost cheapest = instance.lower[edges[0]];
    const Cost second = instance.lower[edges[1]];
    const auto radius = search.radius(terminal, (cheapest + 1) / 2);
    if (!radius) continue;
    const Cost diameter = 2 * *radius;
    const auto own_regret = [&, first = edges[0]](EdgeIndex edge) {
      return std::max<Cost>(instance.upper[edge] - (edge == first ? second : cheapest), 0);
    };
    const Cost least = own_regret(*std::ranges::min_element(edges, {}, own_regret));
    std::erase_if(edges, [&](EdgeIndex edge) { return own_regret(edge) > least + 2 * diameter; });
    pendants.push_back({terminal, std::move(edges)});
  }
  return pendants;
}

std::vector<EdgeIndex> find_dominated_edges(const FlatInstance& instance, const Stop& stop) {
  std::vector<EdgeIndex> dominated;
  WalkSearch search(instance);
  std::vector<bool> closed(instance.graph.edge_count());
  for (EdgeIndex edge; edge < instance.graph.edge_count(); ++edge) {
    if (edge % 256 == 0 && stop.due()) break;
    if (instance.spread(edge) == 0) continue;
    closed[edge] = true;
    const Cost below_midpoint = (instance.lower[edge] + instance.upper[edge] - 1) / 2;
    if (search.connects(instance.graph.ends(edge), below_midpoint, closed)) dominated.push_back(edge);
    closed[edge] = false;
  }
  return dominated;
}

std::vector<EdgeIndex> find_unaffordable_edges(const FlatInstance& instance, const Tree& tree, Cost regret) {
  const Cost affordable = stp::cost_of(tree, instance.upper) + regret;
  std::vector<EdgeIndex> edges;
  for (EdgeIndex edge; edge < instance.graph.edge_count(); ++edge) {
    if (instance.upper[edge] > affordable) edges.push_back(edge);
  }
  return edges;
}

}  // namespace mmrstp::robust
