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
      // An earlier translation may have given the swap in both directions.
      const Repertoire::SwapOutline swap{forward_arc(*edge), image_of(dropped), image_of(bought)};
      if (!outline.swaps.empty() && edge_of(outline.swaps.back().trigger) == *edge &&
          outline.swaps.back().dropped == swap.dropped && outline.swaps.back().bought == swap.bought)
        continue;
      outline.swaps.push_back(swap);
      outline.swaps.push_back({backward_arc(*edge), swap.dropped, swap.bought});
    }
  }
  return translated;
}

Repertoire::Memory inherit(const Run& run) {
  const Repertoire::Memory& inheritance = run.tactics().inheritance;
  Repertoire::Memory repertoire =
      translate(inheritance, run.reduced().origins(), run.input().graph().edge_count());
  for (std::size_t index = 0; index < repertoire.size(); ++index)
    repertoire[index].tree = run.project(inheritance[index].tree);
  return repertoire;
}

}  // namespace mmrstp::robust
