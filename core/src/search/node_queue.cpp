#include "search/node_queue.hpp"

#include <cassert>
#include <cmath>

namespace mmrstp::core {
namespace {

std::int64_t node_bytes(const OpenNode& node) {
  constexpr std::size_t container_overhead = 200;
  const std::size_t changes = node.ancestor ? node.ancestor->changes.size() : 0;
  // A binary tree keeps about as many inner nodes alive as it has leaves, and more along plunges.
  return static_cast<std::int64_t>(sizeof(OpenNode) + container_overhead + 2 * changes * sizeof(BoundChange));
}

std::int64_t warm_start_bytes(const OpenNode& node) { return node.warm_start ? node.warm_start->bytes() : 0; }

}  // namespace

void NodeQueue::push(OpenNode node) {
  assert(!std::isnan(node.bound));
  node_bytes_ += node_bytes(node);
  warm_bytes_ += warm_start_bytes(node);
  by_bound_.emplace(node.bound, next_stamp_);
  nodes_.emplace(next_stamp_--, std::move(node));
}

OpenNode NodeQueue::pop(Stamp stamp) {
  OpenNode node = std::move(nodes_.extract(stamp).mapped());
  by_bound_.erase({node.bound, stamp});
  node_bytes_ -= node_bytes(node);
  warm_bytes_ -= warm_start_bytes(node);
  assert(nodes_.size() == by_bound_.size() && (!empty() || bytes() == 0));
  return node;
}

OpenNode NodeQueue::pop_best() { return pop(by_bound_.begin()->second); }

OpenNode NodeQueue::pop_newest() { return pop(nodes_.begin()->first); }

std::vector<OpenNode> NodeQueue::nodes() const {
  std::vector<OpenNode> nodes;
  nodes.reserve(nodes_.size());
  for (const auto& [bound, stamp] : by_bound_) nodes.push_back(nodes_.at(stamp));
  return nodes;
}

void NodeQueue::prune_above(double cutoff) {
  while (!empty() && by_bound_.rbegin()->first > cutoff) pop(by_bound_.rbegin()->second);
}

void NodeQueue::shed_warm_starts(std::int64_t target) {
  for (auto entry = by_bound_.rbegin(); entry != by_bound_.rend() && warm_bytes_ > target; ++entry) {
    OpenNode& node = nodes_.at(entry->second);
    warm_bytes_ -= warm_start_bytes(node);
    node.warm_start.reset();
  }
}

}  // namespace mmrstp::core
