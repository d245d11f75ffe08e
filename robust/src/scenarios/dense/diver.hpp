// One worker of the dense search: depth first through the nodes that it holds.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "scenarios/dense/item_branching.hpp"
#include "scenarios/goal/rounder.hpp"
#include "stp/tree_builder.hpp"

namespace mmrstp::robust {

struct DiveCounts {
  std::int64_t nodes = 0;
  std::int64_t pivots = 0;
  /// Nodes with a whole point that the LP's precision could not close.
  std::int64_t ties = 0;
};

/// The task, the table and the options must outlive it.
class Diver {
 public:
  Diver(const ScenarioTask& task, const CostTable& table, const Options& options, int worker);

  /// With its rows, and a bound for all trees of less regret than the task's.
  struct Root {
    DenseNode node;
    double bound = 0;
  };

  /// Nothing if the LP has outgrown its limit or its precision.
  [[nodiscard]] std::optional<Root> solve_root();

  /// Nodes are pruned once they have no tree of at most this regret. A tree that is found lowers it.
  void set_threshold(Cost threshold) { threshold_ = threshold; }

  void push(std::unique_ptr<DenseNode> node) { open_.push_back(std::move(node)); }

  /// The open node nearest the root.
  [[nodiscard]] std::unique_ptr<DenseNode> give_away();

  [[nodiscard]] int open_count() const { return static_cast<int>(open_.size()); }

  /// Solves nodes until it has none, or has done so much work or so many of them.
  void dive(Work work, std::int64_t nodes);

  /// The LP has outgrown its limit or its precision, and the open nodes no longer cover the trees.
  [[nodiscard]] bool has_failed() const { return has_failed_; }

  [[nodiscard]] ItemBranching& branching() { return branching_; }

  /// The best admissible tree that it has met.
  [[nodiscard]] const std::optional<JudgedTree>& best() const { return rounder_.best(); }

  [[nodiscard]] const DiveCounts& counts() const { return counts_; }

  [[nodiscard]] Work work() const { return work_ + separator_.work() + rounder_.work(); }

  [[nodiscard]] std::int64_t bytes() const;

 private:
  enum class State : std::uint8_t { open, pruned, failed };

  [[nodiscard]] double cutoff() const { return static_cast<double>(threshold_) / table_.unit(); }

  [[nodiscard]] double room(const DenseNode& node) const;
  State solve_lp(DenseNode& node);
  State solve_node(DenseNode& node);
  void recycle(std::unique_ptr<DenseNode> node);
  void branch(std::unique_ptr<DenseNode> node);
  [[nodiscard]] std::optional<ItemShare> settle_whole_point(const DenseNode& node);
  void round();
  void offer(const Tree& tree);
  void bar_by_reduced_costs(DenseNode& node);
  void charge(DenseNode& node);

  const ScenarioTask& task_;
  const stp::FlatGraph& graph_;
  const CostTable& table_;
  const Options& options_;
  DenseSeparator separator_;
  ItemBranching branching_;
  Rounder rounder_;
  stp::TreeBuilder builder_;
  Cost threshold_;
  std::vector<std::unique_ptr<DenseNode>> open_;
  /// Closed nodes, whose arrays are used again.
  std::vector<std::unique_ptr<DenseNode>> spare_;
  ArcProof proof_;
  DiveCounts counts_;
  Work work_ = 0;
  bool has_failed_ = false;
};

}  // namespace mmrstp::robust
