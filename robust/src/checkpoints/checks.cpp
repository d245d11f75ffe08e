// Whether a checkpoint fits together, and fits an instance and options. Its bounds and cuts cannot be checked
// short of searching again: the checksum vouches for those.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "checkpoints/state.hpp"

namespace mmrstp::robust {
namespace {

using std::ranges::all_of;

/// Far more than any search takes, and small enough to add up.
constexpr std::int64_t largest_count = std::int64_t{1} << 48;

bool is_regret(Cost value) { return value >= 0 && value <= no_limit; }

bool is_effort(const SearchEffort& effort) {
  const auto is_count = [](auto count) { return count >= 0 && count <= largest_count; };
  return is_count(effort.nodes) && is_count(effort.lp_iterations) && is_count(effort.seconds);
}

bool is_sorted_tree(const stp::Graph& graph, const Tree& tree) {
  return std::ranges::is_sorted(tree) && !graph.tree_fault(tree);
}

bool is_consistent_head(const CheckpointHead& head) {
  const auto is_step = [](const SplitStep& step) {
    return step.part.number >= 1 && step.part.number <= step.part.count && step.part.count <= max_parts &&
           is_regret(step.bound) && is_effort(step.effort);
  };
  return is_regret(head.regret) && is_regret(head.inner_bound) && head.inner_bound <= head.regret &&
         is_regret(head.outer_bound) && is_regret(head.root_bound) && is_effort(head.effort) &&
         head.lineage.size() <= longest_lineage && all_of(head.lineage, is_step);
}

/// The checks of a search's stages against its reduced graph.
class StageChecks {
 public:
  explicit StageChecks(const stp::Graph& graph) : graph_(graph), arc_count_(2 * graph.edge_count()) {}

  [[nodiscard]] bool are_trees(const std::vector<Tree>& trees) const {
    return all_of(trees, [&](const Tree& tree) { return is_sorted_tree(graph_, tree); });
  }

  [[nodiscard]] bool fits(const Strategist::Memory& memory) const {
    return std::ssize(memory.relief) == graph_.edge_count() && are_finite(memory.relief) &&
           are_trees(memory.recent);
  }

  /// Whether a swap suits its tree is seen when it is used.
  [[nodiscard]] bool fits(const Repertoire::Memory& repertoire) const {
    const auto is_edge_set = [&](const std::vector<EdgeIndex>& edges) {
      return std::ranges::adjacent_find(edges, std::greater_equal{}) == edges.end() &&
             all_of(edges, [&](EdgeIndex edge) { return edge >= 0 && edge < graph_.edge_count(); });
    };
    const auto is_swap = [&](const Repertoire::SwapOutline& swap) {
      return swap.trigger >= 0 && swap.trigger < arc_count_ && is_edge_set(swap.dropped) &&
             is_edge_set(swap.bought);
    };
    return all_of(repertoire, [&](const Repertoire::Outline& outline) {
      return is_sorted_tree(graph_, outline.tree) && all_of(outline.swaps, is_swap);
    });
  }

  [[nodiscard]] bool fits(const PlayState& play) const {
    const auto is_row = [&](const stp::PricedRow& row) {
      return row.positive_count >= 0 && row.positive_count <= std::ssize(row.arcs) && row.side >= -1 &&
             row.side <= 1 && row.dual >= 0 &&
             all_of(row.arcs, [&](ArcIndex arc) { return arc >= 0 && arc < arc_count_; });
    };
    return play.rounds > 0 && is_by_arc(play.point) && is_by_arc(play.centre) && is_by_arc(play.mean_costs) &&
           is_by_arc(play.variances) && all_of(play.rows, is_row) && play.sums.weight > 0 &&
           std::ssize(play.sums.coefficients) == arc_count_ && std::ssize(play.sums.loads) == arc_count_ &&
           fits(play.memory);
  }

  [[nodiscard]] bool fits(const Opening& opening, std::int64_t commodities) const {
    const auto columns = static_cast<int>(std::min<std::int64_t>(arc_count_ * commodities + 1, INT32_MAX));
    return is_by_arc(opening.centre) && std::ssize(opening.usable) == arc_count_ &&
           all_of(opening.rows, [&](const lp::Row& row) { return core::is_row_over(row, columns); });
  }

 private:
  static bool are_finite(const std::vector<double>& values) {
    return all_of(values, [](double value) { return std::isfinite(value); });
  }

  [[nodiscard]] bool is_by_arc(const std::vector<double>& values) const {
    return std::ssize(values) == arc_count_ && are_finite(values);
  }

  const stp::Graph& graph_;
  int arc_count_;
};

std::optional<stp::Graph> graph_of(const SavedReduction& reduction) {
  // The solver drops isolated vertices long before they are this many.
  const std::int64_t most_vertices =
      8 * (std::ssize(reduction.edges) + std::ssize(reduction.terminals)) + 100'000;
  if (reduction.vertex_count > most_vertices || reduction.origins.size() != reduction.edges.size())
    return std::nullopt;
  try {
    return reduction.instance().graph();
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

bool is_consistent_search(const SavedSearch& search, const Repertoire::Memory& repertoire,
                          stp::Formulation formulation) {
  const std::optional<stp::Graph> graph = graph_of(search.reduction);
  if (!graph || !graph->cut_off_terminals().empty()) return false;
  const StageChecks checks(*graph);
  const auto is_start = [&](const EvaluatedTree& start) {
    return checks.are_trees({start.tree, start.adversary});
  };
  const bool has_root =
      search.root && !search.starts.empty() && std::ranges::count(graph->terminals(), *search.root) == 1;
  const std::int64_t commodities = formulation == stp::Formulation::flow ? std::ssize(graph->terminals()) : 1;
  return all_of(search.starts, is_start) && (has_root || !search.root) && checks.fits(repertoire) &&
         checks.are_trees(search.adversaries) && (!search.play || (has_root && checks.fits(*search.play))) &&
         (!search.opening || (has_root && checks.fits(*search.opening, commodities))) &&
         (!search.strategist || checks.fits(*search.strategist)) &&
         (!search.tree || (search.opening && core::is_consistent(*search.tree)));
}

/// The blocks' own checkpoints are checked when they are taken up.
bool are_blocks_of(const SavedBlocks& blocks, const SavedSearch& search) {
  return search.root && !search.tree && blocks.subgraph.size() == search.reduction.edges.size();
}

/// Whether each edge of the input stands behind at most one reduced edge.
bool is_reduction_of(const SavedReduction& reduction, const stp::Graph& input) {
  std::vector<bool> used(input.edge_count());
  const auto take = [&](const std::vector<EdgeIndex>& edges) {
    return all_of(edges, [&](EdgeIndex edge) {
      if (edge < 0 || edge >= input.edge_count() || used[edge]) return false;
      used[edge] = true;
      return true;
    });
  };
  return take(reduction.fixed) && all_of(reduction.origins, take);
}

bool has_trees_of(const CheckpointHead& head, const Instance& instance) {
  if (!is_sorted_tree(instance.graph(), head.tree) || !is_sorted_tree(instance.graph(), head.adversary))
    return false;
  const std::vector<Cost> scenario = instance.worst_scenario(head.tree);
  const Cost attained = stp::cost_of(head.tree, scenario) - stp::cost_of(head.adversary, scenario);
  return head.regret_exact ? attained == head.regret : attained <= head.regret;
}

}  // namespace

bool is_consistent(const Checkpoint::State& state) {
  return is_consistent_head(state.head) &&
         (!state.search ||
          is_consistent_search(*state.search, state.repertoire, state.head.options.formulation)) &&
         (!state.blocks || (state.search && are_blocks_of(*state.blocks, *state.search)));
}

void Checkpoint::check(const Instance& instance) const {
  if (state_->head.instance_hash != instance_hash(instance)) {
    throw InputError(name_, 0,
                     "the checkpoint is of another instance: the graph, the terminals or the costs differ");
  }
  const auto& search = state_->search;
  if (!has_trees_of(state_->head, instance) ||
      (search && !is_reduction_of(search->reduction, instance.graph())))
    throw InputError(name_, 0, "the checkpoint is damaged: its trees or edges do not fit the instance");
}

void Checkpoint::check(const Instance& instance, const Options& options) const {
  check(instance);
  const auto refuse = [&](std::string_view how) {
    throw InputError(name_, 0,
                     fmt::format("the checkpoint was made with other options, and can only go on {}", how));
  };
  const auto& [formulation, reductions, dominance] = state_->head.options;
  if (formulation != options.formulation)
    refuse(formulation == stp::Formulation::cut ? "with the cut formulation" : "with the flow formulation");
  if (reductions != options.reductions) refuse(reductions ? "with reductions" : "without reductions");
  if (dominance != options.dominance) refuse(dominance ? "with dominance" : "without dominance");
}

}  // namespace mmrstp::robust
