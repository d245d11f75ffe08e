// Local search that tries a move in every part of a large tree at once.
#pragma once

#include <optional>
#include <vector>

#include "heuristics/reply_library.hpp"
#include "instance/kernel.hpp"
#include "regret/regret_oracle.hpp"
#include "strategies/adversary_search.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {

/// The better a tree, the more nearly its adversaries tie, and the longer an exact solve takes. So a search
/// keeps back this many times the work of the last.
inline constexpr std::int64_t solves_in_reserve = 3;

/// What the bound has found out about good trees and their adversaries.
struct Guidance {
  /// By arc: a point near the optimum of the relaxation.
  std::vector<double> centre;
  std::vector<Tree> adversaries;
  /// The edges that those adversaries may need.
  std::vector<EdgeIndex> kernel;
  /// A smaller gain may wait for a later call, where an exact solve is dear.
  Cost urgent_gain = 0;
  /// What such a solve has taken elsewhere; 0 if that is not known.
  std::int64_t solve_work = 0;
};

[[nodiscard]] Guidance guidance_of(std::span<const double> centre, const AdversarySearch& adversary_search);

[[nodiscard]] inline bool allows_exchanges(const Options& options) {
  return options.local_search && options.parameters.exchanges;
}

/// A trial changes the tree by many exchanges, and lets one adversary reply to them all. An exchange and the
/// replies that share an edge with it form a *group*, and the change in regret is a sum over the groups.
/// Those that lower it are kept. Trials meet heuristic adversaries, and what they have kept is sifted in the
/// same way against an exact one. When trials stop gaining, *excursions* descend from new trees near the
/// centre.
class ExchangeSearch {
 public:
  /// The oracle is this object's alone while one of its calls runs, and its stop is the search's.
  ExchangeSearch(const Context& context, RegretOracle& oracle, std::uint64_t seed);

  /// Makes trials from `best`, which is exact, and ends after about this much counted work. Returns an exact
  /// and admissible tree that is no worse. With no work, it only deals with the gain that the last call has
  /// left waiting.
  [[nodiscard]] EvaluatedTree improve(EvaluatedTree best, const Guidance& guidance, std::int64_t work);

  /// The better parts of two exact trees, exact and no worse than either.
  [[nodiscard]] EvaluatedTree merge(EvaluatedTree one, EvaluatedTree other);

  [[nodiscard]] bool has_waiting_gain() const { return has_waiting_gain_; }

  /// Includes the oracle's.
  [[nodiscard]] std::int64_t work() const;

 private:
  /// A tree and the best adversary known for it.
  struct Duel {
    Tree tree;
    Tree adversary;
  };

  void follow(const Guidance& guidance, const EvaluatedTree& best);
  [[nodiscard]] bool is_worth_verifying(const Duel& duel, const EvaluatedTree& best,
                                        const Guidance& guidance);
  /// Makes trials until the work reaches `end`, and checks what they have kept.
  void run_cycle(Duel& duel, Duel& checked, stp::Solver& solver, std::int64_t end);
  /// Descends from a new tree, and takes over the parts in which it ends up better.
  void make_excursion(Duel& duel, Duel& checked, stp::Solver& solver, std::int64_t end);
  [[nodiscard]] Tree round_centre();
  [[nodiscard]] Tree reply_in_kernel(const Duel& duel, stp::Solver& solver);
  void make_trial(Duel& duel);
  [[nodiscard]] Tree propose(const Duel& duel);
  void cut_out_stretches(const Tree& tree);
  [[nodiscard]] Cost regret_of(const Duel& duel);
  /// Meets the duel's tree with the best adversary in the kernel. `checked` takes it if it is no worse, and
  /// the duel is left at what held up.
  void check(Duel& duel, Duel& checked, stp::Solver& solver);
  /// Moves `duel` towards `rival` in the groups where that does not raise the regret.
  void sift(Duel& duel, const Duel& rival);
  /// Evaluates the duel's tree, keeps it in `best` if it is no worse, and leaves the duel at what held up.
  void verify(Duel& duel, EvaluatedTree& best);
  /// The tree's worst scenario, until the next call.
  std::span<const Cost> scenario_of(const Tree& tree);

  const Context& context_;
  const FlatInstance& instance_;
  RegretOracle& oracle_;
  Stop stop_;
  Random random_;
  Kernel kernel_;
  stp::Heuristics<double> proposer_;
  stp::Heuristics<Cost> replier_;
  Exchanges exchanges_;
  ReplyLibrary library_;
  stp::TreeBuilder builder_;
  /// By edge: its share in the centre, and in the adversaries of the guidance.
  std::vector<double> tree_shares_;
  std::vector<double> adversary_shares_;
  std::vector<double> prices_;
  std::vector<Cost> scenario_;
  Tree scenario_tree_;
  /// What the last call has found and not verified, and the tree that it is to replace.
  std::optional<Duel> pending_;
  Tree pending_for_;
  bool has_waiting_gain_ = false;
  /// What the last check took, and the work at the end of the last verification.
  std::int64_t checking_work_ = 0;
  std::int64_t verified_at_ = 0;
  double cycle_work_ = 0;
  std::int64_t excursion_allowance_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
