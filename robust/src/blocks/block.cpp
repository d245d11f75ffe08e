#include "blocks/block.hpp"

#include <algorithm>

#include "checkpoints/journal.hpp"

namespace mmrstp::robust {
namespace {

Instance instance_of_part(const FlatInstance& whole, const stp::Part& part) {
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  for (const EdgeIndex edge : part.edges) {
    lower.push_back(whole.lower[edge]);
    upper.push_back(whole.upper[edge]);
  }
  return {stp::graph_of(whole.graph, part), std::move(lower), std::move(upper)};
}

}  // namespace

Block::Block(const FlatInstance& whole, const stp::Part& part, const Tree& tree)
    : edges_(part.edges), instance_(instance_of_part(whole, part)), hash_(instance_hash(instance_)) {
  for (EdgeIndex edge; edge < size(); ++edge) {
    if (std::ranges::binary_search(tree, edges_[edge])) start_.push_back(edge);
  }
}

void Block::resume(Checkpoint checkpoint) {
  checkpoint.check(instance_);
  checkpoint_ = std::move(checkpoint);
}

core::Status Block::take_turn(Options options, Checkpointing checkpointing, const Tactics& tactics) {
  checkpointing.resume = checkpoint_;
  if (!checkpoint_) options.start = start_;
  auto [result, last] = solve_with_journal(instance_, options, checkpointing, {}, tactics);
  checkpoint_ = std::move(last);
  return result.status;
}

bool Block::is_closed() const {
  if (!checkpoint_) return false;
  const CheckpointHead& head = checkpoint_->state().head;
  return head.regret_exact && head.inner_bound == head.regret;
}

EvaluatedTree Block::best() const {
  const CheckpointHead& head = checkpoint_.value().state().head;
  const auto in_whole = [&](Tree tree) {
    for (EdgeIndex& edge : tree) edge = edges_[edge];
    return tree;
  };
  return {in_whole(head.tree), in_whole(head.adversary), head.regret_exact ? head.regret : 0, head.regret};
}

}  // namespace mmrstp::robust
