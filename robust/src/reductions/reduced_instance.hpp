// Applies the interval reductions and translates trees to and from the input's edges.
#pragma once

#include <span>
#include <vector>

#include "reductions/proposal.hpp"

namespace mmrstp::robust {

/// A tree of the reduced instance has the same regret as its expansion in the input.
class ReducedInstance {
 public:
  /// Starts as the input itself.
  explicit ReducedInstance(const Instance& input);

  /// Takes up what another one has come to.
  ReducedInstance(Instance instance, std::vector<std::vector<EdgeIndex>> origins,
                  std::vector<EdgeIndex> fixed)
      : instance_(std::move(instance)), origins_(std::move(origins)), fixed_(std::move(fixed)) {}

  /// Reduces until little more is gained. The terminals must be connected.
  void reduce(Ties ties, int threads, const Stop& stop);
  void apply(const Proposal& proposal);

  [[nodiscard]] const Instance& instance() const { return instance_; }

  [[nodiscard]] const std::vector<std::vector<EdgeIndex>>& origins() const { return origins_; }

  [[nodiscard]] const std::vector<EdgeIndex>& fixed() const { return fixed_; }

  [[nodiscard]] Tree expand(std::span<const EdgeIndex> tree) const;
  /// The reduced edges that lie wholly within a set of the input's edges. They need not form a tree.
  [[nodiscard]] Tree edges_within(const Tree& input_edges) const;

 private:
  Instance instance_;
  /// The input's edges behind each edge.
  std::vector<std::vector<EdgeIndex>> origins_;
  /// The input's edges that every tree takes.
  std::vector<EdgeIndex> fixed_;
};

}  // namespace mmrstp::robust
