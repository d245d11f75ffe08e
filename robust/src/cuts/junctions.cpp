#include "cuts/junctions.hpp"

#include <algorithm>
#include <utility>

namespace mmrstp::robust {

void Junctions::add_to(Strategy& strategy) {
  count_visits(strategy);
  saved_.assign(strategy.swaps.size(), {});
  for (TreeIndex position(1); position < tree_.size(); ++position) {
    if (visits_[position].visitors != 2 || tree_[position].degree != 2 || tree_.is_terminal(position))
      continue;
    const int above = visits_[position].dropper;
    const int below = visits_[position + 1].dropper;
    if (above == no_swap || below == no_swap || above == below) continue;
    const auto is_theirs = [&](const Junction& known) {
      return std::minmax(known.first, known.second) == std::minmax(above, below);
    };
    if (strategy.swaps[above].bonus > 0 && strategy.swaps[below].bonus > 0 &&
        std::ranges::any_of(strategy.junctions, is_theirs))
      continue;
    const std::vector<EdgeIndex> stub = shared_stub(tree_[position].vertex, strategy, above, below);
    const Cost saving = 2 * stp::cost_of(stub, instance_.lower);
    if (saving == 0 || !add_if_deeper(strategy, {above, below, saving})) continue;
    for (const int swap : {above, below}) saved_[swap].insert(saved_[swap].end(), stub.begin(), stub.end());
  }
}

void Junctions::count_visits(const Strategy& strategy) {
  visits_.assign(tree_.size(), {});
  for (int index = 0; index < std::ssize(strategy.swaps); ++index) {
    const Swap& swap = strategy.swaps[index];
    for (const EdgeIndex edge : swap.dropped) visits_[tree_.position_of(edge)].dropper = index;
    for (const auto* edges : {&swap.dropped, &swap.bought}) {
      for (const EdgeIndex edge : *edges) {
        for (const VertexIndex end : {instance_.graph.ends(edge).from, instance_.graph.ends(edge).to}) {
          const TreeIndex position = tree_.position_of(end);
          if (position != nowhere && std::exchange(visits_[position].last_visitor, index) != index)
            ++visits_[position].visitors;
        }
      }
      work_ += 10 * std::ssize(*edges);
    }
  }
  work_ += 3 * std::int64_t{tree_.size()};
}

std::vector<EdgeIndex> Junctions::shared_stub(VertexIndex vertex, const Strategy& strategy, int first,
                                              int second) const {
  std::vector<EdgeIndex> stub;
  std::optional<EdgeIndex> edge;
  do {
    const std::optional<EdgeIndex> next = only_way_on(strategy.swaps[first], vertex, edge);
    if (!next || next != only_way_on(strategy.swaps[second], vertex, edge)) break;
    // A swap buys an edge once, so it cannot save it at two junctions.
    if (std::ranges::count(saved_[first], *next) + std::ranges::count(saved_[second], *next) > 0) break;
    edge = stub.emplace_back(*next);
    const auto [from, to] = instance_.graph.ends(*next);
    vertex = from == vertex ? to : from;
  } while (tree_.position_of(vertex) == nowhere);
  return stub;
}

std::optional<EdgeIndex> Junctions::only_way_on(const Swap& swap, VertexIndex vertex,
                                                std::optional<EdgeIndex> came_by) const {
  std::optional<EdgeIndex> way;
  for (const EdgeIndex edge : swap.bought) {
    const auto [from, to] = instance_.graph.ends(edge);
    if (edge == came_by || (from != vertex && to != vertex)) continue;
    if (way) return std::nullopt;
    way = edge;
  }
  return way;
}

// A setback may now cost a swap its bonus too, so both are valued anew.
bool Junctions::add_if_deeper(Strategy& strategy, Junction junction) {
  const auto least_together = [&](int given, int other) {
    return bounds_.given(strategy.swaps[given].trigger).least(strategy.swaps[other].trigger);
  };
  const double forward = least_together(junction.first, junction.second);
  const double backward = least_together(junction.second, junction.first);
  if (forward < backward) std::swap(junction.first, junction.second);
  const double joint_gain = std::max(forward, backward) * static_cast<double>(junction.saving);
  const auto with_bonus = [&](int index) {
    Swap swap = strategy.swaps[index];
    swap.bonus += junction.saving;
    concessions_.choose(swap, bounds_.given(swap.trigger));
    return swap;
  };
  Swap first = with_bonus(junction.first);
  Swap second = with_bonus(junction.second);
  work_ += 1000;
  const double gain = joint_gain + first.gain + second.gain - strategy.swaps[junction.first].gain -
                      strategy.swaps[junction.second].gain;
  if (gain <= 0 || first.gain == 0 || second.gain == 0) return false;
  strategy.value -= gain;
  strategy.swaps[junction.first] = std::move(first);
  strategy.swaps[junction.second] = std::move(second);
  junction.gain = joint_gain;
  strategy.junctions.push_back(junction);
  return true;
}

}  // namespace mmrstp::robust
