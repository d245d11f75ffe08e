// What two swaps that lie end to end save when both are made.
#pragma once

#include <optional>
#include <vector>

#include "cuts/concessions.hpp"
#include "cuts/rooted_tree.hpp"

namespace mmrstp::robust {

/// A street mapped as two sides is a ladder. A swap takes the adversary over one rung and back over another,
/// and the next swap goes over that rung again. If both are made, it leads to a vertex that nothing else
/// uses, and neither has to buy it.
class Junctions {
 public:
  Junctions(const FlatInstance& instance, const RootedTree& tree, ProductBounds& bounds)
      : instance_(instance), tree_(tree), bounds_(bounds), concessions_(instance) {}

  /// Adds those that deepen the cut. The strategy's tree is the one laid out.
  void add_to(Strategy& strategy);

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  static constexpr int no_swap = -1;

  /// By position: the swap that drops the edge into it, and how many drop or buy an edge at its vertex.
  struct Visits {
    int dropper = no_swap;
    int last_visitor = no_swap;
    int visitors = 0;
  };

  void count_visits(const Strategy& strategy);
  /// The path from the vertex that both swaps buy, as far as neither branches off it or saves it already.
  [[nodiscard]] std::vector<EdgeIndex> shared_stub(VertexIndex vertex, const Strategy& strategy, int first,
                                                   int second) const;
  [[nodiscard]] std::optional<EdgeIndex> only_way_on(const Swap& swap, VertexIndex vertex,
                                                     std::optional<EdgeIndex> came_by) const;
  bool add_if_deeper(Strategy& strategy, Junction junction);

  const FlatInstance& instance_;
  const RootedTree& tree_;
  ProductBounds& bounds_;
  Concessions concessions_;
  std::vector<Visits> visits_;
  /// By swap: the edges that its junctions save.
  std::vector<std::vector<EdgeIndex>> saved_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
