#include "cuts/crossing.hpp"

namespace mmrstp::robust {

Crossing::Crossing(const FlatInstance& instance, const ProductBounds& bounds)
    : instance_(instance),
      bounds_(bounds),
      exchanges_(instance.graph),
      is_claimed_(instance.graph.edge_count()),
      claimants_(instance.graph.edge_count()) {}

Tree Crossing::cross(const Strategy& from, const Strategy& to) {
  std::vector<Exchange> exchanges = exchanges_.between(from.tree, to.tree);
  if (exchanges.empty()) return from.tree;
  groups_.clear();
  is_claimed_.clear();
  for (const auto& [dropped, bought] : exchanges) {
    const GroupIndex group = add_group(charge(bought) - charge(dropped));
    claim(group, dropped);
    claim(group, bought);
  }
  for (const auto& [strategy, sign] : {std::pair(&from, 1), std::pair(&to, -1)}) {
    for (const Swap& swap : strategy->swaps) claim(add_group(sign * swap.gain), swap.dropped);
    for (const Junction& junction : strategy->junctions)
      claim(add_group(sign * junction.gain), strategy->swaps[junction.first].dropped);
  }

  std::vector<Exchange> taken;
  for (GroupIndex group; group < std::ssize(exchanges); ++group) {
    if (groups_[top_of(group)].rise < 0) taken.push_back(std::move(exchanges[group]));
  }
  return taken.empty() ? from.tree : exchanges_.apply(from.tree, taken).value();
}

double Crossing::charge(std::span<const EdgeIndex> edges) const {
  double sum = 0;
  for (const EdgeIndex edge : edges) {
    sum += static_cast<double>(instance_.lower[edge]) +
           static_cast<double>(instance_.spread(edge)) * bounds_.value(edge);
  }
  return sum;
}

Crossing::GroupIndex Crossing::add_group(double rise) {
  return groups_.emplace_back(Group{GroupIndex(groups_.size()), rise}).parent;
}

void Crossing::claim(GroupIndex group, std::span<const EdgeIndex> edges) {
  for (const EdgeIndex edge : edges) {
    if (is_claimed_.insert(edge)) claimants_[edge] = group;
    const GroupIndex own = top_of(group);
    const GroupIndex other = top_of(claimants_[edge]);
    if (own == other) continue;
    groups_[own].parent = other;
    groups_[other].rise += groups_[own].rise;
  }
  work_ += 20 * std::ssize(edges);
}

Crossing::GroupIndex Crossing::top_of(GroupIndex group) {
  while (groups_[group].parent != group)
    group = groups_[group].parent = groups_[groups_[group].parent].parent;
  return group;
}

}  // namespace mmrstp::robust
