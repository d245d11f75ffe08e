// The rows that a node's point violates, sought on its support alone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "scenarios/dense/cost_table.hpp"
#include "scenarios/dense/dense_node.hpp"

namespace mmrstp::robust {

/// By how much a row must be violated to be added.
struct Leniency {
  float rows = 0;
  /// For the cuts between the root and a required vertex.
  float cuts = 0;
};

/// Each worker has its own. The task and the table must outlive it.
class DenseSeparator {
 public:
  DenseSeparator(const ScenarioTask& task, const CostTable& table);

  /// All other calls are about the point that was read last.
  void read_point(const DenseSimplex& simplex);

  [[nodiscard]] std::span<const ArcShare> support() const { return support_; }

  [[nodiscard]] float value(ArcIndex arc) const { return values_[arc]; }

  [[nodiscard]] float inflow(VertexIndex vertex) const { return inflows_[vertex]; }

  /// Returns whether it has added a row. `room` is how far the objective is from the cutoff.
  bool separate(DenseNode& node, Leniency leniency, double room);

  [[nodiscard]] Work work() const { return work_; }

 private:
  /// An arc of the support, or its reverse, which leads flow from the `tail`.
  struct Link {
    VertexIndex tail;
    float capacity = 0;
    int next = 0;
  };

  void add_cost_rows(DenseSimplex& simplex, float leniency);
  void add_vertex_rows(DenseSimplex& simplex, float leniency);
  void add_cuts(DenseNode& node, float leniency, double room);
  void mark_supplied(VertexIndex vertex, float enough);
  [[nodiscard]] bool can_supply(VertexIndex sink, float enough);
  [[nodiscard]] std::optional<VertexIndex> find_source(VertexIndex sink);
  void add_cut(DenseSimplex& simplex, double room);

  const stp::FlatGraph& graph_;
  VertexIndex root_;
  const CostTable& table_;
  std::vector<ArcShare> support_;
  /// By arc.
  std::vector<float> values_;
  /// By vertex.
  std::vector<float> inflows_;
  std::vector<float> outflows_;
  std::vector<float> violations_;

  /// Links 2k and 2k + 1 belong to arc k of the support. Each vertex has a list of those into it.
  std::vector<Link> links_;
  std::vector<int> first_links_;
  /// By vertex: what reaches it straight from those that are known to get enough flow from the root.
  std::vector<float> supplies_;
  /// The vertices from which more flow can reach the sink, and by vertex the link that it would take.
  std::vector<VertexIndex> sink_side_;
  std::vector<int> links_to_sink_;
  std::vector<Entering> entering_;
  std::vector<std::uint8_t> is_inside_;
  Work work_ = 0;
};

}  // namespace mmrstp::robust
