#include "strategies/strategy_pool.hpp"

#include <algorithm>
#include <cassert>

namespace mmrstp::robust {
namespace {

constexpr std::size_t remembered_entries = 40;

}  // namespace

StrategyPool::StrategyPool(const FlatInstance& instance, VertexIndex root, ProductBounds& bounds,
                           std::uint64_t seed, const Parameters& parameters)
    : capacity_(parameters.strategy_pool),
      crossings_(parameters.strategy_crossings),
      lifter_(instance, root, bounds),
      crossing_(instance, bounds),
      random_(seed) {}

// Neighbours are much alike, so the memory is an even sample.
StrategyPool::Memory StrategyPool::memory() const {
  Memory memory(std::min(entries_.size(), remembered_entries));
  for (std::size_t index = 0; index < memory.size(); ++index) {
    const Strategy& strategy = entries_[(index + 1) * entries_.size() / memory.size() - 1].strategy;
    memory[index].tree = strategy.tree;
    for (const Swap& swap : strategy.swaps)
      memory[index].swaps.push_back({swap.trigger, swap.dropped, swap.bought});
  }
  return memory;
}

void StrategyPool::recall(const Memory& memory) {
  assert(empty());
  for (const auto& [tree, swaps] : memory) {
    Entry& entry = entries_.emplace_back(Entry{{.tree = tree}, false});
    for (const auto& [trigger, dropped, bought] : swaps)
      entry.strategy.swaps.push_back({trigger, dropped, bought});
  }
}

const Strategy& StrategyPool::valued(Entry& entry, const LiftingOptions& options) {
  if (entry.is_packed) {
    lifter_.revalue(entry.strategy);
  } else {
    entry = {adopt(std::move(entry.strategy), options)};
  }
  return entry.strategy;
}

Strategy StrategyPool::mix(const LiftingOptions& options, const Stop& stop) {
  assert(!empty());
  Strategy mixture = adopt(entries_.back().strategy, options);
  const std::size_t others = entries_.size() - 1;
  for (std::size_t count = 0; count < std::min(others, crossings_) && !stop.due(); ++count)
    cross(mixture, valued(entries_[random_.below(others)], options), options);
  return lifter_.lift(std::move(mixture), options, stop);
}

void StrategyPool::cross(Strategy& strategy, const Strategy& other, const LiftingOptions& options) {
  const auto consider = [&](Strategy draft) {
    if (Strategy packed = adopt(std::move(draft), options); packed.value < strategy.value)
      strategy = std::move(packed);
  };
  if (std::optional<Strategy> draft = crossing_.cross(strategy, other)) consider(std::move(*draft));
  // Crossing may promise more than fits together.
  if (other.value < strategy.value) consider(other);
}

void StrategyPool::keep(Strategy strategy) {
  if (entries_.size() >= capacity_) entries_.erase(entries_.begin() + random_.below(entries_.size() / 2));
  lifter_.remember(strategy);
  entries_.push_back({std::move(strategy)});
}

}  // namespace mmrstp::robust
