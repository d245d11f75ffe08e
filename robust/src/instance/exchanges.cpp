#include "instance/exchanges.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

namespace mmrstp::robust {

Exchanges::Exchanges(const stp::FlatGraph& graph)
    : graph_(graph),
      builder_(graph),
      is_shared_(graph.edge_count()),
      is_dropped_(graph.edge_count()),
      numbers_(graph.vertex_count()),
      is_numbered_(graph.vertex_count()) {}

std::vector<Exchange> Exchanges::between(const Tree& from, const Tree& to) {
  assert(std::ranges::is_sorted(from) && std::ranges::is_sorted(to));
  std::vector<EdgeIndex> differing;
  std::ranges::set_difference(from, to, std::back_inserter(differing));
  const std::size_t dropped_count = differing.size();
  if (dropped_count == 0) return {};
  std::ranges::set_difference(to, from, std::back_inserter(differing));
  is_shared_.clear();
  for (const EdgeIndex edge : to) is_shared_.insert(edge);

  // A shared edge's lower end takes the number of its upper end, and must be connected as a terminal must.
  int count = 0;
  is_numbered_.clear();
  const auto number = [&](VertexIndex vertex) {
    if (is_numbered_.insert(vertex)) numbers_[vertex] = VertexIndex(count++);
    return numbers_[vertex];
  };
  std::vector<VertexIndex> terminals{number(graph_.terminals().front())};
  for (const ArcIndex arc : builder_.orient(from, graph_.terminals().front())) {
    const VertexIndex head = graph_.head(arc);
    const bool is_shared = is_shared_.contains(edge_of(arc));
    if (is_shared) {
      numbers_[head] = number(graph_.tail(arc));
      is_numbered_.insert(head);
    }
    if ((is_shared || graph_.is_terminal(head)) && number(head) != terminals.back())
      terminals.push_back(number(head));
  }
  std::ranges::sort(terminals);
  terminals.erase(std::unique(terminals.begin(), terminals.end()), terminals.end());
  std::vector<stp::Edge> edges;
  edges.reserve(differing.size());
  for (const EdgeIndex edge : differing)
    edges.push_back({number(graph_.ends(edge).from), number(graph_.ends(edge).to)});

  std::vector<Exchange> exchanges;
  for (const stp::Part& block : stp::blocks_of(stp::FlatGraph(count, edges, terminals))) {
    Exchange& exchange = exchanges.emplace_back();
    for (const EdgeIndex edge : block.edges)
      (edge < static_cast<int>(dropped_count) ? exchange.dropped : exchange.bought)
          .push_back(differing[edge]);
  }
  work_ += 1000 + 20 * std::ssize(from) + 200 * std::ssize(differing);
  return exchanges;
}

std::optional<Tree> Exchanges::apply(const Tree& tree, std::span<const Exchange> exchanges) {
  std::vector<EdgeIndex> edges;
  is_dropped_.clear();
  for (const auto& [dropped, bought] : exchanges) {
    for (const EdgeIndex edge : dropped) is_dropped_.insert(edge);
    edges.insert(edges.end(), bought.begin(), bought.end());
  }
  std::ranges::copy_if(tree, std::back_inserter(edges),
                       [&](EdgeIndex edge) { return !is_dropped_.contains(edge); });
  work_ += 30 * std::ssize(edges);
  return builder_.leafless_tree(edges);
}

}  // namespace mmrstp::robust
