#include "scenarios/dense/item_branching.hpp"

#include <algorithm>
#include <cmath>

namespace mmrstp::robust {
namespace {

constexpr double least_fraction = 2e-3;
constexpr double least_gain = 1e-4;
/// What an item's earlier gains count for at each new one.
constexpr double memory = 0.95;
/// A vertex that is decided takes many rows out of the LP, so its children are the cheaper ones.
constexpr double vertex_bonus = 3;

}  // namespace

ItemBranching::ItemBranching(const ScenarioTask& task)
    : graph_(task.problem.graph()), root_(task.root), by_item_(graph_.edge_count() + graph_.vertex_count()) {}

double ItemBranching::estimate(ItemIndex item, bool is_taken) const {
  const Mean& own = by_item_[item][is_taken ? 1 : 0];
  const Mean& mean = own.count > 0 ? own : by_kind_[is_vertex(item) ? 1 : 0][is_taken ? 1 : 0];
  return mean.count > 0 ? mean.sum / mean.count : 1;
}

std::optional<ItemShare> ItemBranching::choose(const DenseNode& node, const DenseSeparator& point) const {
  std::optional<ItemShare> best;
  double best_score = 0;
  const auto consider = [&](ItemIndex item, double value) {
    if (value < least_fraction || value > 1 - least_fraction) return;
    const auto gain = [&](bool is_taken) {
      return least_gain + estimate(item, is_taken) * (is_taken ? 1 - value : value);
    };
    const double score = gain(false) * gain(true) * (is_vertex(item) ? vertex_bonus : 1);
    if (score <= best_score) return;
    best = {item, value};
    best_score = score;
  };
  for (VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex) {
    if (!node.is_required[vertex]) consider(ItemIndex(graph_.edge_count() + vertex), point.inflow(vertex));
  }
  for (const auto [arc, value] : point.support()) {
    if (std::ranges::find(node.taken, edge_of(arc)) == node.taken.end())
      consider(ItemIndex(edge_of(arc).value()), value + point.value(reverse(arc)));
  }
  return best;
}

void ItemBranching::require(VertexIndex vertex, DenseNode& node) const {
  if (vertex == root_ || node.is_required[vertex]) return;
  node.is_required[vertex] = true;
  node.simplex.add_sparse({RowKind::equation, 1}, std::array{Entering{vertex, 1}},
                          [](ArcIndex) { return 0; });
}

void ItemBranching::apply(ItemChoice choice, DenseNode& node) const {
  node.choice = choice;
  const auto bar_if = [&](const auto& is_barred) {
    const std::span<const ArcIndex> arcs = node.simplex.rows().arcs();
    for (int column = 0; column < std::ssize(arcs); ++column) {
      if (is_barred(arcs[column])) node.simplex.bar(column);
    }
  };
  if (is_vertex(choice.item)) {
    const VertexIndex vertex(choice.item - graph_.edge_count());
    if (choice.is_taken) return require(vertex, node);
    return bar_if([&](ArcIndex arc) { return graph_.head(arc) == vertex || graph_.tail(arc) == vertex; });
  }
  const EdgeIndex edge(choice.item.value());
  if (!choice.is_taken) return bar_if([edge](ArcIndex arc) { return edge_of(arc) == edge; });
  node.taken.push_back(edge);
  node.simplex.add_sparse({RowKind::equation, 1}, {},
                          [edge](ArcIndex arc) { return edge_of(arc) == edge ? 1 : 0; });
  require(graph_.ends(edge).from, node);
  require(graph_.ends(edge).to, node);
}

void ItemBranching::observe(const ItemChoice& choice, double objective, bool is_pruned) {
  if (choice.distance < least_fraction) return;
  const double rate = std::max(objective - choice.parent_objective, 0.0) / choice.distance;
  if (is_pruned && rate <= estimate(choice.item, choice.is_taken)) return;
  learn(observations_.emplace_back(ItemGain{choice.item, choice.is_taken, rate}));
}

void ItemBranching::learn(const ItemGain& gain) {
  Mean& own = by_item_[gain.item][gain.is_taken ? 1 : 0];
  own = {memory * own.sum + gain.rate, memory * own.count + 1};
  Mean& all = by_kind_[is_vertex(gain.item) ? 1 : 0][gain.is_taken ? 1 : 0];
  all = {all.sum + gain.rate, all.count + 1};
}

}  // namespace mmrstp::robust
