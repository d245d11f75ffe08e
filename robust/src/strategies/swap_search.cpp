#include "strategies/swap_search.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace mmrstp::robust {
namespace {

/// These two keep the lifting linear in the adversary: the nodes that one search may meet, and the vertices
/// of a piece, nearest to the window first, from which it may leave besides the ends of chords.
constexpr int most_nodes = 1000;
constexpr std::size_t most_sources = 24;
constexpr std::size_t set_count = 1U << (Window::most_pieces - 1);
/// Among swaps of equal gain, this favours the one that drops least.
constexpr double keeping_discount = 1 - 1e-9;
/// So often a search is hopeful, and counts an unlikely setback for this much less.
constexpr double hopeful_chance = 0.5;
constexpr double hopeful_discount = 0.5;

}  // namespace

SwapSearch::SwapSearch(const FlatInstance& instance, const RootedTree& tree, const SwapPacking& packing,
                       const Window& window, const Chords& chords)
    : tree_(tree),
      packing_(packing),
      window_(window),
      chords_(chords),
      concessions_(instance),
      lower_(instance.lower.begin(), instance.lower.end()),
      is_met_(instance.graph.vertex_count()),
      node_of_(instance.graph.vertex_count()),
      labels_(set_count * most_nodes),
      labelled_(set_count),
      heap_(most_nodes) {
  for (EdgeIndex edge; edge < instance.graph.edge_count(); ++edge)
    spread_.push_back(static_cast<double>(instance.spread(edge)));
}

std::optional<Swap> SwapSearch::find(const stp::FlatGraph& graph, ArcIndex trigger,
                                     const ProductBounds::View& given, double least_gain,
                                     std::span<const TreeIndex> obstacles) {
  graph_ = &graph;
  given_ = &given;
  trigger_ = trigger;
  obstacles_ = obstacles;
  discount_ = random_.fraction() < hopeful_chance ? hopeful_discount : 0;
  greatest_prize_ = 0;
  for (const TreeIndex position : window_.edges()) {
    const EdgeIndex edge = tree_.edge_into(position);
    greatest_prize_ += lower_[edge] + (given.risk_unused(edge) < given.share() ? spread_[edge] : 0);
  }
  budget_ = -least_gain;
  for (const TreeIndex position : window_.edges())
    budget_ += cost_of(tree_.edge_into(position)) * keeping_discount;
  is_met_.clear();
  nodes_.assign(window_.gates().size(), {});
  arcs_.clear();

  const PieceSet all = (1U << (window_.gates().size() - 1)) - 1;
  for (PieceSet set = 1; set <= all; ++set) {
    heap_.clear();
    if (std::has_single_bit(set)) offer(set, NodeIndex(std::bit_width(set)), {.cost = 0});
    join_halves(set);
    extend(set);
  }
  std::optional<Swap> swap;
  if (label(all, NodeIndex(0)).cost < budget_) swap = read_swap(all);
  for (PieceSet set = 1; set <= all; ++set) {
    for (const NodeIndex node : labelled_[set]) label(set, node) = {};
    labelled_[set].clear();
  }
  work_ += 100 + 8 * std::ssize(arcs_);
  return swap && swap->gain > least_gain ? std::move(swap) : std::nullopt;
}

double SwapSearch::cost_of(EdgeIndex edge) const {
  const double share = given_->share();
  const auto counted = [&](double risk) { return risk * (1 - discount_ * (1 - risk / share)); };
  if (tree_.position_of(edge) != nowhere)
    return share * lower_[edge] + (share - counted(given_->risk_unused(edge))) * spread_[edge];
  const double loss = std::min(spread_[edge], std::max(greatest_prize_ - lower_[edge], 0.0));
  return share * lower_[edge] + counted(given_->risk_used(edge)) * loss;
}

bool SwapSearch::may_touch(TreeIndex position) const {
  const auto cuts_off = [&](TreeIndex edge) {
    return tree_.is_in_subtree(position, edge) != tree_.is_in_subtree(window_.gates().front(), edge);
  };
  return packing_.may_touch(trigger_, position) && std::ranges::none_of(obstacles_, cuts_off);
}

SwapSearch::NodeIndex SwapSearch::node_of(VertexIndex vertex) {
  NodeIndex& node = node_of_[vertex];
  if (!is_met_.insert(vertex)) return node;
  if (const TreeIndex position = tree_.position_of(vertex); position != nowhere) {
    if (!may_touch(position)) return node = no_node;
    if (const int piece = window_.piece_of(position); piece != Window::no_piece)
      return node = NodeIndex(piece);
  }
  if (std::ssize(nodes_) == most_nodes) return node = no_node;
  nodes_.push_back({vertex});
  return node = NodeIndex(nodes_.size() - 1);
}

std::span<const SwapSearch::LocalArc> SwapSearch::arcs_of(NodeIndex node) {
  if (nodes_[node].begin < 0) {
    nodes_[node].begin = static_cast<int>(arcs_.size());
    if (node < std::ssize(window_.gates())) {
      list_arcs_of_piece(node);
    } else {
      list_arcs(nodes_[node].vertex, node);
    }
    nodes_[node].end = static_cast<int>(arcs_.size());
  }
  return {arcs_.begin() + nodes_[node].begin, arcs_.begin() + nodes_[node].end};
}

void SwapSearch::list_arcs(VertexIndex vertex, NodeIndex node) {
  for (const auto [arc, head] : graph_->out(vertex)) {
    const EdgeIndex edge = edge_of(arc);
    const TreeIndex position = tree_.position_of(edge);
    if (position != nowhere && !window_.has_edge_into(position)) continue;
    const double cost = cost_of(edge) * (position == nowhere ? 1 : keeping_discount);
    if (cost >= budget_) continue;
    if (const NodeIndex other = node_of(head); other != no_node && other != node)
      arcs_.push_back({other, edge, cost});
  }
  work_ += 6 * graph_->degree(vertex);
}

void SwapSearch::list_arcs_of_piece(int piece) {
  sources_.assign(1, window_.gates()[piece]);
  for (std::size_t next = 0; next < sources_.size() && sources_.size() < most_sources; ++next) {
    tree_.for_each_child(sources_[next], [&](TreeIndex child) {
      if (!window_.has_edge_into(child)) sources_.push_back(child);
    });
  }
  for (const TreeIndex end : chords_.ends_around(window_.edges().front())) {
    if (window_.piece_of(end) == piece && std::ranges::find(sources_, end) == sources_.end())
      sources_.push_back(end);
  }
  for (const TreeIndex source : sources_) {
    if (may_touch(source)) list_arcs(tree_[source].vertex, NodeIndex(piece));
  }
}

SwapSearch::Label& SwapSearch::label(PieceSet set, NodeIndex node) {
  return labels_[set * most_nodes + node];
}

void SwapSearch::offer(PieceSet set, NodeIndex node, const Label& offered) {
  Label& known = label(set, node);
  if (offered.cost >= std::min(known.cost, budget_)) return;
  if (known.cost == stp::unreached<double>) labelled_[set].push_back(node);
  known = offered;
  heap_.push(node, offered.cost);
}

void SwapSearch::join_halves(PieceSet set) {
  for (PieceSet half = (set - 1) & set; half > (set ^ half); half = (half - 1) & set) {
    for (const NodeIndex node : labelled_[half])
      offer(set, node, {.cost = label(half, node).cost + label(set ^ half, node).cost, .split = half});
    work_ += 4 * std::ssize(labelled_[half]);
  }
}

// A tree on the set that costs more than joining it to the nearest other piece is part of no best swap.
void SwapSearch::extend(PieceSet set) {
  while (!heap_.empty()) {
    const auto [cost, node] = heap_.pop();
    if (node == 0 || (node < std::ssize(window_.gates()) && (set >> (node - 1U) & 1U) == 0)) return;
    const auto arcs = arcs_of(node);
    for (const LocalArc& arc : arcs) offer(set, arc.head, {cost + arc.cost, node, arc.edge});
    work_ += stp::work_per_settled_vertex + 4 * std::ssize(arcs);
  }
}

void SwapSearch::trace(PieceSet set, NodeIndex node) {
  for (; label(set, node).from != no_node; node = label(set, node).from)
    used_.push_back(label(set, node).edge);
  if (const PieceSet half = label(set, node).split; half != 0) {
    trace(half, node);
    trace(set ^ half, node);
  }
}

Swap SwapSearch::read_swap(PieceSet all) {
  used_.clear();
  trace(all, NodeIndex(0));
  std::ranges::sort(used_);
  used_.erase(std::unique(used_.begin(), used_.end()), used_.end());
  Swap swap{.trigger = trigger_};
  for (const EdgeIndex edge : used_) {
    if (tree_.position_of(edge) == nowhere) swap.bought.push_back(edge);
  }
  for (const TreeIndex position : window_.edges()) {
    const EdgeIndex edge = tree_.edge_into(position);
    if (!std::ranges::binary_search(used_, edge)) swap.dropped.push_back(edge);
  }
  std::ranges::sort(swap.dropped);
  concessions_.choose(swap, *given_);
  work_ += 400;
  return swap;
}

}  // namespace mmrstp::robust
