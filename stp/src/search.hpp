// The order in which the Steiner solver spends its effort.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "lp/src/random.hpp"
#include "mmrstp/stp/solve.hpp"
#include "stp/src/incumbent.hpp"
#include "stp/src/reductions/reduced_graph.hpp"
#include "stp/src/work_meter.hpp"
#include "stp/src/workbench.hpp"

namespace mmrstp::stp {

/// Works on the input graph at first and on ever smaller reduced graphs later. Invariant: if some tree costs
/// less than the incumbent's cutoff, the present graph holds an optimal one.
class Search {
 public:
  struct Context {
    const Options& options;
    Incumbent& incumbent;
    WorkMeter& meter;
    Random& random;
  };

  /// The terminals are connected, and the incumbent has a tree.
  Search(Context context, Workbench& input, std::span<const Cost> costs);

  /// Runs until the incumbent has a verdict or a limit ends the search; returns that limit.
  core::Status run();

 private:
  /// A search of a subgraph, for trees only: its bounds say nothing about the input.
  Search(Context context, ReducedGraph subgraph);

  [[nodiscard]] bool finished();

  [[nodiscard]] Cost fixed_cost() const { return reduced_ ? reduced_->fixed_cost() : 0; }

  /// The incumbent's cutoff, for trees of the present graph.
  [[nodiscard]] Cost cutoff() const { return context_.incumbent.cutoff() - fixed_cost(); }

  [[nodiscard]] ReducedGraph copy_of_graph() const;
  void offer(std::span<const EdgeIndex> edges);
  void raise_bound(Cost bound);

  void ascend(int root);
  void ascend_from_best_root();
  Tree grow_tree(std::span<const Cost> guide, VertexIndex start);
  Tree grow_tree_on_saturated_arcs();
  Tree grow_perturbed_tree();
  void search_subgraph(const std::vector<bool>& kept, std::int64_t budget);
  void ascend_and_prune(std::int64_t budget);
  void recombine(std::span<const Tree> trees, std::int64_t budget);

  void take_reduced_graph();
  bool tighten(int roots, std::int64_t budget);
  DynamicProgram::Outcome run_program(std::int64_t budget);
  core::Status run_branch_and_cut(std::optional<std::int64_t> nodes);
  core::Status alternate();

  Context context_;
  bool exact_ = true;
  Workbench* bench_ = nullptr;
  std::span<const Cost> costs_;
  std::optional<ReducedGraph> reduced_;
  std::unique_ptr<Workbench> reduced_bench_;
  std::vector<Cost> reduced_costs_;
  /// The best dual bound on the present graph, and the best bound of any kind with the fixed cost in it.
  Cost best_ascent_ = -1;
  Cost bound_ = 0;
  /// Trees of this cost or more may have been reduced away, so no bound holds beyond it.
  Cost ceiling_ = unreached<Cost>;
  std::vector<Cost> guide_;
};

}  // namespace mmrstp::stp
