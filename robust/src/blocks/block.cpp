#include "blocks/block.hpp"

#include <algorithm>

#include "blocks/translation.hpp"
#include "checkpoints/journal.hpp"

namespace mmrstp::robust {
namespace {

/// An upper cost matters only to trees that use the edge. So an edge is barred to the tree by one that no
/// good tree can afford, if the sums have room for that. Likewise a lower cost of 0 only harms the trees that
/// lack the edge.
Instance instance_of_part(const FlatInstance& whole, const Subgraph& subgraph, const stp::Part& part) {
  Cost open_total = 0;
  Cost total = 0;
  for (const EdgeIndex edge : part.edges) {
    total += whole.upper[edge];
    if (subgraph[edge] != Access::adversary) open_total += whole.upper[edge];
  }
  const Cost prohibitive = 3 * open_total;
  const bool has_room = prohibitive <= (stp::max_total_cost - total) / std::ssize(part.edges);
  std::vector<Cost> lower;
  std::vector<Cost> upper;
  for (const EdgeIndex edge : part.edges) {
    const bool is_barred = has_room && subgraph[edge] == Access::adversary;
    lower.push_back(subgraph[edge] == Access::tree_always ? 0 : whole.lower[edge]);
    upper.push_back(std::max(whole.upper[edge], is_barred ? prohibitive : 0));
  }
  return {stp::graph_of(whole.graph, part), std::move(lower), std::move(upper)};
}

}  // namespace

Block::Block(const FlatInstance& whole, const Subgraph& subgraph, const stp::Part& part, const Tree& tree)
    : edges_(part.edges),
      instance_(instance_of_part(whole, subgraph, part)),
      hash_(instance_hash(instance_)),
      start_(part_of(tree)) {}

Tree Block::part_of(const Tree& tree) const {
  Tree part;
  for (EdgeIndex edge; edge < size(); ++edge) {
    if (std::ranges::binary_search(tree, edges_[edge])) part.push_back(edge);
  }
  return part;
}

Cost Block::regret_of(const Tree& tree) const { return evaluate(instance_, part_of(tree)).regret; }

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

Repertoire::Memory Block::share_of(const Repertoire::Memory& repertoire, const FlatInstance& whole) const {
  // A smaller block is solved sooner than the whole repertoire is read.
  constexpr int least_size = 200;
  if (checkpoint_ || size() < least_size) return {};
  std::vector<std::vector<EdgeIndex>> origins;
  origins.reserve(edges_.size());
  for (const EdgeIndex edge : edges_) origins.push_back({edge});
  return translate(repertoire, origins, whole.graph.edge_count());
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
