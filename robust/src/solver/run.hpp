// What every method of one solve shares: the reduced instance, the stop, the best tree and the observers.
#pragma once

#include <functional>
#include <optional>
#include <stop_token>

#include "mmrstp/robust/solve.hpp"
#include "reductions/reduced_instance.hpp"
#include "regret/regret_oracle.hpp"
#include "solver/tactics.hpp"

namespace mmrstp::robust {

/// A Steiner solve gets all threads where nothing else runs beside it.
enum class Threads { one, all };

/// Takes trees in the reduced instance's edges, and reports them in the input's.
class Run {
 public:
  /// The terminals must be connected. If `reduced` is given, no reductions are made.
  Run(const Instance& input, const Options& options, std::optional<ReducedInstance> reduced = std::nullopt,
      const Tactics& tactics = {});

  [[nodiscard]] const Instance& input() const { return input_; }

  [[nodiscard]] const ReducedInstance& reduced() const { return reduced_; }

  [[nodiscard]] const Options& options() const { return options_; }

  [[nodiscard]] const Tactics& tactics() const { return tactics_; }

  [[nodiscard]] const FlatInstance& instance() const { return flat_; }

  /// The caller's stop, which also falls due when a Steiner solve runs out of memory.
  [[nodiscard]] const Stop& stop() const { return stop_; }

  [[nodiscard]] int threads() const;
  [[nodiscard]] double seconds() const;
  [[nodiscard]] core::Status stop_status() const;
  [[nodiscard]] stp::Options steiner_options(Threads threads = Threads::one) const;

  [[nodiscard]] RegretOracle make_oracle(Threads threads = Threads::one) const {
    return make_oracle(steiner_options(threads));
  }

  /// The options' stop must fall due when the run's does.
  [[nodiscard]] RegretOracle make_oracle(const stp::Options& options) const {
    return {flat_, options, halt_};
  }

  /// A leafless tree of the reduced instance that follows a tree of the input where it can.
  [[nodiscard]] Tree project(const Tree& input_tree) const;
  /// The same for edges of the reduced instance.
  [[nodiscard]] Tree complete(const Tree& kept) const;

  /// The side constraints' verdict on a tree.
  [[nodiscard]] bool admits(const Tree& tree) const;
  /// Keeps the tree if it is admissible and the best so far.
  void offer(const EvaluatedTree& evaluated);
  /// The same for a tree of the input.
  void offer_input_tree(const Tree& tree);
  /// The same for a tree of the input whose regret is known, or bounded from above.
  void keep(Tree tree, Tree adversary, Cost regret, bool exact);
  /// Offers the result's tree in the reduced instance's edges, unless `best` is as good.
  void project_best(RegretOracle& oracle);
  /// Makes the regret of `best` exact, unless the stop is due or the `patience` of `stp::Query` too short.
  void settle_best(std::optional<std::int64_t> patience = {});
  /// Tells the observer of a tree that will be offered later.
  void announce(const Tree& tree, Cost regret);
  /// Takes a bound on the trees that this run searches.
  void raise_lower_bound(Cost bound);

  /// From now on the run searches only a part of the trees. The others have at least this regret.
  void confine_to_part(Cost outer_bound) { outer_bound_ = outer_bound; }

  /// Passes on the progress of a search, with this run's time, counts and bounds folded in.
  void report(core::Progress progress);

  /// The best regret, or `no_limit`.
  [[nodiscard]] Cost upper_bound() const { return result_.has_tree ? result_.regret : no_limit; }

  /// The lower bound within the run's part; the result's holds for all trees.
  [[nodiscard]] Cost part_bound() const { return part_bound_; }

  /// The best tree that the observer has been told of, in the input's edges.
  [[nodiscard]] const Tree& announced_tree() const { return announced_tree_; }

  [[nodiscard]] Cost announced_regret() const { return announced_regret_; }

  /// The distance between the bounds; 0 without a tree.
  [[nodiscard]] Cost gap() const {
    return result_.has_tree ? std::max<Cost>(result_.regret - result_.lower_bound, 0) : 0;
  }

  /// Whether the bounds are as close as the options ask. A node export needs the search in any case.
  [[nodiscard]] bool is_close_enough() const {
    return result_.has_tree && result_.gap() <= options_.limits.gap && !options_.node_export.receive;
  }

  /// The best of the trees offered in the reduced instance's edges.
  [[nodiscard]] const std::optional<EvaluatedTree>& best() const { return best_; }

  /// Whether that is as good as the result's tree, and its regret exact.
  [[nodiscard]] bool has_exact_best() const {
    return best_ && best_->is_exact() && best_->most == upper_bound();
  }

  [[nodiscard]] Result& result() { return result_; }

  /// `status` is why the method ended; bounds that meet turn any status but `heuristic` into `optimal`.
  [[nodiscard]] Result finish(core::Status status);

  /// For audits: sees every theta cut that is separated, with the root that orients its arcs.
  std::function<void(const lp::Row& cut, VertexIndex root)> on_theta_cut;
  /// Sees, by arc, what the LP may use. The cuts from then on need hold only for trees that keep to it.
  std::function<void(const std::vector<bool>& usable)> on_usable_arcs;

 private:
  void announce_input_tree(const Tree& tree, Cost regret);

  const Instance& input_;
  const Options& options_;
  Tactics tactics_;
  Stop::Clock::time_point start_ = Stop::Clock::now();
  std::stop_source halt_;
  std::stop_callback<std::function<void()>> forward_stop_;
  Stop stop_;
  ReducedInstance reduced_;
  FlatInstance flat_;
  std::optional<EvaluatedTree> best_;
  Tree announced_tree_;
  Cost announced_regret_ = no_limit;
  Cost part_bound_ = 0;
  Cost outer_bound_ = no_limit;
  Result result_;
};

/// Throws std::invalid_argument unless the constraint's edges exist and its sums are exact in a double.
void validate(const EdgeConstraint& constraint, int edge_count);

/// A safe bound of the engine as a regret.
[[nodiscard]] Cost whole_bound(double bound);

}  // namespace mmrstp::robust
