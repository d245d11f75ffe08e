#include "cuts/swap_packing.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cassert>
#include <numeric>
#include <utility>

namespace mmrstp::robust {
namespace {

/// A swap gives way to another only if that fires in less than this part of its own cases.
constexpr double most_rivalry = 0.8;

}  // namespace

SwapPacking::SwapPacking(const stp::FlatGraph& graph, const RootedTree& tree, ProductBounds& bounds)
    : graph_(graph),
      tree_(tree),
      bounds_(bounds),
      lost_edges_(graph.vertex_count()),
      seen_(graph.vertex_count()),
      is_support_(graph.arc_count()),
      is_dependent_(graph.arc_count()),
      is_searched_(graph.arc_count()) {}

void SwapPacking::clear() {
  claims_.assign(tree_.size(), {});
  members_.clear();
  links_.clear();
}

bool SwapPacking::fit(Swap& swap) {
  swap.rivals.clear();
  obstacle_ = nowhere;
  // The marks have room for one swap an arc.
  if (std::ssize(members_) == graph_.arc_count()) return false;
  if (std::ranges::any_of(swap.dropped, [&](EdgeIndex edge) { return tree_.position_of(edge) == nowhere; }))
    return false;
  place(swap);
  if (!std::ranges::all_of(dropped_, [&](TreeIndex at) { return give_way(swap, claims_[at].droppers); }) ||
      !std::ranges::all_of(freed_, [&](TreeIndex at) { return give_way(swap, claims_[at].touchers); }) ||
      !std::ranges::all_of(touched_, [&](TreeIndex at) { return give_way(swap, claims_[at].freers); }) ||
      !reconnects(swap)) {
    return false;
  }
  find_relied_edges();
  while (closes_cycle(swap)) {
    if (!give_way(swap, claims_[obstacle_].droppers)) return false;
  }
  obstacle_ = nowhere;
  return true;
}

bool SwapPacking::may_give_way(ArcIndex trigger, int member) const {
  const ArcIndex other = members_[member].trigger;
  if (exclude_each_other(trigger, other, graph_)) return true;
  const ProductBounds::View given = bounds_.given(trigger);
  return given.most(other) < most_rivalry * given.share();
}

bool SwapPacking::give_way(Swap& swap, List list) const {
  for (; list != end_of_list; list = links_[list].next) {
    const int member = links_[list].swap;
    if (!can_fire_with(swap, member)) continue;
    if (!may_give_way(swap.trigger, member)) return false;
    swap.rivals.push_back(members_[member].trigger);
  }
  return true;
}

void SwapPacking::place(const Swap& swap) {
  dropped_.clear();
  freed_.clear();
  touched_.clear();
  for (const EdgeIndex edge : swap.dropped) {
    const TreeIndex position = dropped_.emplace_back(tree_.position_of(edge));
    assert(position != nowhere);
    ++lost_edges_[position];
    ++lost_edges_[tree_[position].parent];
  }
  seen_.clear();
  for (const auto* edges : {&swap.dropped, &swap.bought}) {
    for (const EdgeIndex edge : *edges) {
      for (const VertexIndex end : {graph_.ends(edge).from, graph_.ends(edge).to}) {
        const TreeIndex position = tree_.position_of(end);
        if (position == nowhere || !seen_.insert(position)) continue;
        const bool is_bare = std::exchange(lost_edges_[position], 0) == tree_[position].degree;
        (is_bare && !tree_.is_terminal(position) ? freed_ : touched_).push_back(position);
      }
    }
    work_ += 20 * std::ssize(*edges);
  }
}

// The dropped edges cut the tree into pieces. Each is a freed vertex or holds a touched one.
bool SwapPacking::reconnects(const Swap& swap) {
  std::ranges::sort(dropped_);
  const auto piece_of = [&](TreeIndex position) { return tree_.piece_of(position, dropped_); };
  outside_.clear();
  const auto node_of = [&](VertexIndex vertex) {
    if (const TreeIndex position = tree_.position_of(vertex); position != nowhere) return piece_of(position);
    const auto known = std::ranges::find(outside_, vertex) - outside_.begin();
    if (known == std::ssize(outside_)) outside_.push_back(vertex);
    return static_cast<int>(std::ssize(dropped_) + 1 + known);
  };
  parents_.resize(dropped_.size() + 1 + 2 * swap.bought.size());
  std::iota(parents_.begin(), parents_.end(), 0);
  const auto top_of = [&](int node) { return boost::find_with_path_halving()(parents_.data(), node); };
  for (const EdgeIndex edge : swap.bought) {
    const int top = top_of(node_of(graph_.ends(edge).from));
    parents_[top_of(node_of(graph_.ends(edge).to))] = top;
  }
  work_ += 20 * std::ssize(parents_);
  return std::ranges::all_of(touched_,
                             [&](TreeIndex position) { return top_of(piece_of(position)) == top_of(0); });
}

void SwapPacking::find_relied_edges() {
  relied_.clear();
  frontier_ = touched_;
  tree_.for_each_edge_between(frontier_, [&](TreeIndex position) {
    if (!std::ranges::binary_search(dropped_, position)) relied_.push_back(position);
    work_ += 15;
  });
}

void SwapPacking::collect(const Swap& swap, List list, Marks& marks, std::vector<int>& swaps) {
  for (; list != end_of_list; list = links_[list].next) {
    const int member = links_[list].swap;
    if (can_fire_with(swap, member) && marks.insert(member)) swaps.push_back(member);
    work_ += 4;
  }
}

bool SwapPacking::closes_cycle(const Swap& swap) {
  supports_.clear();
  dependents_.clear();
  is_support_.clear();
  is_dependent_.clear();
  for (const TreeIndex position : dropped_)
    collect(swap, claims_[position].reliers, is_dependent_, dependents_);
  // Only swaps that can fire with the new one can be on a cycle with it.
  is_searched_.clear();
  for (const TreeIndex position : relied_) {
    collect(swap, claims_[position].droppers, is_support_, supports_);
    if (dependents_.empty()) continue;
    stack_.clear();
    collect(swap, claims_[position].droppers, is_searched_, stack_);
    while (!stack_.empty()) {
      const int member = stack_.back();
      stack_.pop_back();
      if (is_dependent_.contains(member)) {
        obstacle_ = position;
        return true;
      }
      collect(swap, members_[member].supports, is_searched_, stack_);
    }
  }
  return false;
}

void SwapPacking::enter(Swap& fitted) {
  const auto vertex_at = [&](TreeIndex position) { return tree_[position].vertex; };
  fitted.freed.resize(freed_.size());
  fitted.touched.resize(touched_.size());
  std::ranges::transform(freed_, fitted.freed.begin(), vertex_at);
  std::ranges::transform(touched_, fitted.touched.begin(), vertex_at);
  const auto swap = static_cast<int>(members_.size());
  assert(swap < graph_.arc_count());
  members_.push_back({fitted.trigger});
  for (const TreeIndex position : dropped_) prepend(claims_[position].droppers, swap);
  for (const TreeIndex position : relied_) prepend(claims_[position].reliers, swap);
  for (const TreeIndex position : freed_) prepend(claims_[position].freers, swap);
  for (const TreeIndex position : touched_) prepend(claims_[position].touchers, swap);
  for (const int support : supports_) prepend(members_[swap].supports, support);
  for (const int dependent : dependents_) prepend(members_[dependent].supports, swap);
}

void SwapPacking::prepend(List& list, int swap) {
  links_.push_back({swap, list});
  list = static_cast<List>(links_.size()) - 1;
}

}  // namespace mmrstp::robust
