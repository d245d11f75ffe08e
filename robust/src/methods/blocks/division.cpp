#include <algorithm>

#include "methods/blocks/blocks.hpp"

namespace mmrstp::robust {
namespace {

constexpr Work division_work_per_edge = 100;

/// Looks at the graph itself at first, and then at what the hints and the barred arcs leave of it.
class Division final : public Subsolver {
 public:
  explicit Division(SharedState& state) : state_(state), graph_(state.context().instance().graph) {}

  Role poll() override {
    const bool may_divide = state_.allows_blocks() && state_.is_before_branching() && state_.best();
    return may_divide && grounds() != last_grounds_ ? Role::leader : Role::none;
  }

  void plan(Round& round) override {
    last_grounds_ = grounds();
    round.tasks.emplace_back([this] {
      state_.oracle().ledger().measure(Part::blocks, [&] {
        state_.subgraph() = state_.hints().edition == 0 ? whole_graph() : remainder();
        return division_work_per_edge * graph_.edge_count();
      });
    });
  }

 private:
  [[nodiscard]] std::pair<int, Cost> grounds() const {
    return {state_.hints().edition, state_.upper_bound()};
  }

  [[nodiscard]] std::optional<Subgraph> whole_graph() const {
    return falls_apart(graph_) ? std::optional(Subgraph(graph_.edge_count(), Access::both)) : std::nullopt;
  }

  /// The edges that a better tree may use, with those of the best tree and of recent adversaries, if their
  /// blocks are worth solving apart. Each block has to play anew, so only an even division ends a play early.
  [[nodiscard]] std::optional<Subgraph> remainder() const {
    const Parameters& parameters = state_.context().parameters();
    const Hints& hints = state_.hints();
    const std::vector<double>& centre = hints.guidance.centre;
    if (!state_.has_exact_best() ||
        std::ranges::count_if(centre, is_fractional) < parameters.block_fractional_arcs)
      return std::nullopt;
    Subgraph subgraph(graph_.edge_count());
    for (ArcIndex arc; arc < graph_.arc_count(); ++arc) {
      if (state_.proof().barring(arc) == nullptr) subgraph[edge_of(arc)] = Access::both;
    }
    const EvaluatedTree& best = state_.best().value();
    admit_tree(best.tree, subgraph);
    open_to_adversary(best.adversary, subgraph);
    open_to_adversary(hints.guidance.kernel, subgraph);
    const std::vector<stp::Part> blocks = blocks_of(graph_, subgraph);
    const bool divides =
        divides_evenly(graph_, blocks, centre,
                       hints.is_final ? parameters.block_final_share : parameters.block_early_share) ||
        (hints.is_final && shortens(graph_, blocks, best.tree, parameters));
    return divides ? std::optional(std::move(subgraph)) : std::nullopt;
  }

  SharedState& state_;
  const stp::FlatGraph& graph_;
  std::optional<std::pair<int, Cost>> last_grounds_;
};

}  // namespace

std::unique_ptr<Subsolver> make_division(SharedState& state) { return std::make_unique<Division>(state); }

}  // namespace mmrstp::robust
