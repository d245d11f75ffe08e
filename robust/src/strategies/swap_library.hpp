// The swaps that each trigger has lately had.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "cuts/strategy.hpp"

namespace mmrstp::robust {

/// A search looks into a random window, and often misses a swap that an earlier one has found. That swap is
/// still good for any adversary that has the edges which it drops.
class SwapLibrary {
 public:
  explicit SwapLibrary(int arc_count) : shelves_(arc_count, no_shelf) {}

  /// Takes the strategy's swaps in place of the oldest.
  void add(const Strategy& strategy) {
    for (const Swap& swap : strategy.swaps) {
      int& shelf = shelves_[swap.trigger];
      if (shelf == no_shelf) {
        shelf = static_cast<int>(swaps_.size());
        swaps_.emplace_back();
      }
      std::vector<Swap>& known = swaps_[shelf];
      const auto same = std::ranges::find_if(known, [&](const Swap& other) {
        return other.dropped == swap.dropped && other.bought == swap.bought;
      });
      if (same != known.end() || known.size() == swaps_per_trigger) {
        const auto replaced = same != known.end() ? same : known.begin();
        std::rotate(replaced, replaced + 1, known.end());
      } else {
        known.push_back({.trigger = swap.trigger});
      }
      known.back().dropped = swap.dropped;
      known.back().bought = swap.bought;
      known.back().gain = swap.gain;
    }
  }

  /// They have their edges, and a recent gain that the caller may bring up to date. They last until `add`.
  [[nodiscard]] std::span<Swap> of(ArcIndex trigger) {
    return shelves_[trigger] == no_shelf ? std::span<Swap>() : swaps_[shelves_[trigger]];
  }

 private:
  static constexpr std::size_t swaps_per_trigger = 4;
  static constexpr int no_shelf = -1;

  /// By arc: its place in `swaps_`, where the newest is last.
  std::vector<int> shelves_;
  std::vector<std::vector<Swap>> swaps_;
};

}  // namespace mmrstp::robust
