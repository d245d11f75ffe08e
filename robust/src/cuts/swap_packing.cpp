#include "cuts/swap_packing.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace mmrstp::robust {

SwapPacking::SwapPacking(const stp::FlatGraph& graph, const RootedTree& tree)
    : graph_(graph),
      tree_(tree),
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

bool SwapPacking::add(const Swap& swap) {
  const ArcIndex trigger = swap.trigger;
  obstacle_ = nowhere;
  place(swap);
  if (!std::ranges::all_of(dropped_, [&](TreeIndex at) { return may_drop(trigger, at); }) ||
      !std::ranges::all_of(freed_, [&](TreeIndex at) { return may_free(trigger, at); }) ||
      !std::ranges::all_of(touched_, [&](TreeIndex at) { return may_touch(trigger, at); })) {
    return false;
  }
  find_relied_edges();
  if (closes_cycle(trigger)) return false;
  enter(trigger);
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

// The last of several positions in preorder is no ancestor of another, so the edge into it lies between them.
void SwapPacking::find_relied_edges() {
  relied_.clear();
  seen_.clear();
  frontier_ = touched_;
  for (const TreeIndex position : frontier_) seen_.insert(position);
  while (frontier_.size() > 1) {
    TreeIndex& last = *std::ranges::max_element(frontier_);
    if (std::ranges::find(dropped_, last) == dropped_.end()) relied_.push_back(last);
    last = tree_[last].parent;
    if (!seen_.insert(last)) {
      last = frontier_.back();
      frontier_.pop_back();
    }
    work_ += 15;
  }
}

void SwapPacking::collect(ArcIndex trigger, List list, Marks& marks, std::vector<int>& swaps) {
  for (; list != end_of_list; list = links_[list].next) {
    const int swap = links_[list].swap;
    if (can_fire_with(trigger, swap) && marks.insert(swap)) swaps.push_back(swap);
    work_ += 4;
  }
}

bool SwapPacking::closes_cycle(ArcIndex trigger) {
  supports_.clear();
  dependents_.clear();
  is_support_.clear();
  is_dependent_.clear();
  for (const TreeIndex position : dropped_)
    collect(trigger, claims_[position].reliers, is_dependent_, dependents_);
  // Only swaps that can fire with the new one can be on a cycle with it.
  is_searched_.clear();
  for (const TreeIndex position : relied_) {
    collect(trigger, claims_[position].droppers, is_support_, supports_);
    if (dependents_.empty()) continue;
    stack_.clear();
    collect(trigger, claims_[position].droppers, is_searched_, stack_);
    while (!stack_.empty()) {
      const int swap = stack_.back();
      stack_.pop_back();
      if (is_dependent_.contains(swap)) {
        obstacle_ = position;
        return true;
      }
      collect(trigger, members_[swap].supports, is_searched_, stack_);
    }
  }
  return false;
}

void SwapPacking::enter(ArcIndex trigger) {
  const auto swap = static_cast<int>(members_.size());
  assert(swap < graph_.arc_count());
  members_.push_back({trigger});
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
