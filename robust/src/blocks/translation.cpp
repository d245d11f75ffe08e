#include "blocks/translation.hpp"

#include <algorithm>
#include <optional>

namespace mmrstp::robust {

Repertoire::Memory translate(const Repertoire::Memory& repertoire,
                             std::span<const std::vector<EdgeIndex>> origins, int old_edge_count) {
  std::vector<std::optional<EdgeIndex>> images(old_edge_count);
  for (EdgeIndex edge; edge < std::ssize(origins); ++edge) {
    for (const EdgeIndex origin : origins[edge]) images[origin] = edge;
  }
  const auto image_of = [&](std::span<const EdgeIndex> edges) {
    std::vector<EdgeIndex> image;
    for (const EdgeIndex edge : edges) {
      if (const auto& found = images[edge]) image.push_back(*found);
    }
    std::ranges::sort(image);
    image.erase(std::unique(image.begin(), image.end()), image.end());
    return image;
  };
  Repertoire::Memory translated;
  for (const auto& [tree, swaps] : repertoire) {
    Repertoire::Outline& outline = translated.emplace_back(Repertoire::Outline{image_of(tree)});
    for (const auto& [trigger, dropped, bought] : swaps) {
      const auto& edge = images[edge_of(trigger)];
      if (!edge) continue;
      const bool is_forward = trigger == forward_arc(edge_of(trigger));
      outline.swaps.push_back(
          {is_forward ? forward_arc(*edge) : backward_arc(*edge), image_of(dropped), image_of(bought)});
    }
  }
  return translated;
}

Repertoire::Memory inherit(const Run& run) {
  Repertoire::Memory repertoire =
      translate(run.tactics().inheritance, run.reduced().origins(), run.input().graph().edge_count());
  // Reductions may have turned an edge round, so each swap comes once for either direction.
  for (auto& [tree, swaps] : repertoire) {
    for (Repertoire::SwapOutline swap : std::vector(swaps)) {
      swap.trigger = reverse(swap.trigger);
      swaps.push_back(std::move(swap));
    }
    tree = run.complete(tree);
  }
  return repertoire;
}

}  // namespace mmrstp::robust
