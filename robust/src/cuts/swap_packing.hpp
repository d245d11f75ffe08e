// Swaps of one adversary that may fire in any combination.
#pragma once

#include <vector>

#include "cuts/product_bounds.hpp"
#include "cuts/rooted_tree.hpp"
#include "cuts/strategy.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::robust {

/// A swap *frees* the non-terminals that lose all their edges. It *touches* the other vertices of the tree
/// at which it drops or buys an edge, and *relies* on the edges of the tree between those.
///
/// Invariant: no two swaps drop the same edge, none touches a vertex that another frees, and "relies on an
/// edge that the other drops" has no cycle. Then each swap that fires keeps what it touches connected, by
/// induction against that relation, and so the terminals stay connected. Two swaps whose triggers exclude
/// each other, or of which one gives way to the other, are exempt from each other.
class SwapPacking {
 public:
  SwapPacking(const stp::FlatGraph& graph, const RootedTree& tree, ProductBounds& bounds);

  /// Starts anew, for the tree as it is laid out now.
  void clear();

  /// Whether the swap keeps the invariant, if need be by giving way to the rivals that this enters in it. It
  /// may have been made for another tree, and is refused unless by itself it leaves this one connected.
  [[nodiscard]] bool fit(Swap& swap);
  /// Takes the swap that has just been found to fit, and enters in it what it frees and touches.
  void enter(Swap& fitted);

  /// If the last swap was refused for a cycle: an edge that it must not rely on. Else `nowhere`.
  [[nodiscard]] TreeIndex obstacle() const { return obstacle_; }

  /// Whether a swap with this trigger may drop the edge into a position, free its vertex, or touch it.
  [[nodiscard]] bool may_drop(ArcIndex trigger, TreeIndex position) const {
    return !meets(trigger, claims_[position].droppers);
  }

  [[nodiscard]] bool may_free(ArcIndex trigger, TreeIndex position) const {
    return !meets(trigger, claims_[position].touchers);
  }

  [[nodiscard]] bool may_touch(ArcIndex trigger, TreeIndex position) const {
    return !meets(trigger, claims_[position].freers);
  }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  /// The first link of a list of swaps.
  using List = int;
  static constexpr List end_of_list = -1;

  struct Link {
    int swap;
    List next;
  };

  struct Claims {
    List droppers = end_of_list;
    List reliers = end_of_list;
    List freers = end_of_list;
    List touchers = end_of_list;
  };

  struct Member {
    ArcIndex trigger;
    /// The swaps that drop an edge on which this one relies.
    List supports = end_of_list;
  };

  void place(const Swap& swap);
  [[nodiscard]] bool reconnects(const Swap& swap);
  void find_relied_edges();
  [[nodiscard]] bool closes_cycle(const Swap& swap);
  void prepend(List& list, int swap);

  [[nodiscard]] bool can_fire_with(const Swap& swap, int member) const {
    const ArcIndex other = members_[member].trigger;
    return !exclude_each_other(swap.trigger, other, graph_) &&
           std::ranges::find(swap.rivals, other) == swap.rivals.end();
  }

  [[nodiscard]] bool may_give_way(ArcIndex trigger, int member) const;
  /// Makes rivals of those of the list that can fire with the swap, or returns false.
  bool give_way(Swap& swap, List list) const;

  [[nodiscard]] bool meets(ArcIndex trigger, List list) const {
    for (; list != end_of_list; list = links_[list].next) {
      if (!may_give_way(trigger, links_[list].swap)) return true;
    }
    return false;
  }

  /// Appends those of the list that can fire with the swap and are not yet marked.
  void collect(const Swap& swap, List list, Marks& marks, std::vector<int>& swaps);

  const stp::FlatGraph& graph_;
  const RootedTree& tree_;
  ProductBounds& bounds_;
  std::vector<Claims> claims_;
  std::vector<Member> members_;
  std::vector<Link> links_;

  /// The swap in hand: its positions, the dropped ones in order, the swaps that it relies on, and those that
  /// rely on it.
  std::vector<TreeIndex> dropped_;
  std::vector<TreeIndex> freed_;
  std::vector<TreeIndex> touched_;
  std::vector<TreeIndex> relied_;
  std::vector<int> supports_;
  std::vector<int> dependents_;
  /// By position; 0 between swaps.
  std::vector<int> lost_edges_;
  Marks seen_;
  Marks is_support_;
  Marks is_dependent_;
  Marks is_searched_;
  TreeIndex obstacle_ = nowhere;
  std::vector<TreeIndex> frontier_;
  std::vector<int> stack_;
  /// For `reconnects`: the vertices outside the tree that it has met, and a forest of disjoint sets.
  std::vector<VertexIndex> outside_;
  std::vector<int> parents_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
