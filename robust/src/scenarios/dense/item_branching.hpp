// Branching on the edges and the vertices of a tree, by pseudocosts.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "scenarios/dense/dense_separator.hpp"

namespace mmrstp::robust {

struct ItemShare {
  ItemIndex item;
  double value = 0;
};

struct ItemGain {
  ItemIndex item;
  bool is_taken = false;
  /// For a unit of distance.
  double rate = 0;
};

/// Each worker has its own. The task must outlive it.
class ItemBranching {
 public:
  explicit ItemBranching(const ScenarioTask& task);

  /// The best of the items that are fractional at the separator's point, if any is.
  [[nodiscard]] std::optional<ItemShare> choose(const DenseNode& node, const DenseSeparator& point) const;

  /// Makes a copy of the parent into the child.
  void apply(ItemChoice choice, DenseNode& node) const;

  /// Has every tree of the node enter the vertex.
  void require(VertexIndex vertex, DenseNode& node) const;

  /// A child that was pruned tells only that it gains at least so much.
  void observe(const ItemChoice& choice, double objective, bool is_pruned);

  /// What it has observed since the last call, for the other workers to learn.
  [[nodiscard]] std::vector<ItemGain> take_observations() { return std::exchange(observations_, {}); }

  void learn(const ItemGain& gain);

 private:
  struct Mean {
    double sum = 0;
    double count = 0;
  };

  /// For leaving out and for taking.
  using Means = std::array<Mean, 2>;

  [[nodiscard]] bool is_vertex(ItemIndex item) const { return item >= graph_.edge_count(); }

  [[nodiscard]] double estimate(ItemIndex item, bool is_taken) const;

  const stp::FlatGraph& graph_;
  VertexIndex root_;
  std::vector<Means> by_item_;
  /// For edges and for vertices.
  std::array<Means, 2> by_kind_{};
  std::vector<ItemGain> observations_;
};

}  // namespace mmrstp::robust
