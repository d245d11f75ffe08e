// Takes the better of two adversaries in each part of the graph, by what their lifted cuts are worth there.
#pragma once

#include <vector>

#include "cuts/product_bounds.hpp"
#include "cuts/strategy.hpp"
#include "instance/exchanges.hpp"

namespace mmrstp::robust {

/// The exchanges between two adversaries, and the swaps of both, form a group where they share an edge that
/// either drops. The difference between the two cuts is a sum over the groups.
class Crossing {
 public:
  /// `bounds` supplies the point.
  Crossing(const FlatInstance& instance, const ProductBounds& bounds);

  /// The tree of `from` with the exchanges of each group in which `to` is the deeper. Both strategies were
  /// found at the point.
  [[nodiscard]] Tree cross(const Strategy& from, const Strategy& to);

  [[nodiscard]] std::int64_t work() const { return work_ + exchanges_.work(); }

 private:
  using GroupIndex = Index<struct GroupTag>;

  struct Group {
    GroupIndex parent;
    /// At the top of a group: by how much `to` raises the cut's right side.
    double rise = 0;
  };

  [[nodiscard]] double charge(std::span<const EdgeIndex> edges) const;
  GroupIndex add_group(double rise);
  /// Merges the group with those that have any of the edges.
  void claim(GroupIndex group, std::span<const EdgeIndex> edges);
  [[nodiscard]] GroupIndex top_of(GroupIndex group);

  const FlatInstance& instance_;
  const ProductBounds& bounds_;
  Exchanges exchanges_;
  std::vector<Group> groups_;
  /// By edge.
  Marks is_claimed_;
  std::vector<GroupIndex> claimants_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
