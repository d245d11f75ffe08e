// A proof that no Steiner tree costs less than a goal.
#pragma once

#include "mmrstp/stp/solve.hpp"
#include "proofs/transcript.hpp"

namespace mmrstp::robust {

/// Falls due after this part of the time that is left.
[[nodiscard]] Stop share_of(Stop stop, double share);

/// The Steiner solver's own reductions and its dynamic program have no short proofs, so this finds the bound
/// anew: by the reductions of intervals, by duals from proximal steps, and last by branch-and-cut.
class CostProof {
 public:
  /// The goal is known to hold, and `guide` is a good tree. A limit may leave the proof short of the goal.
  CostProof(const stp::Graph& graph, const std::vector<Cost>& costs, Cost goal, const Tree& guide,
            const stp::Options& options);

  [[nodiscard]] Cost bound() const { return bound_; }

  /// Why the bound is short of the goal, if it is.
  [[nodiscard]] core::Status status() const { return status_; }

  void write(const std::function<void(std::string_view)>& sink) const {
    transcript_.write(ending_, bound_ - fixed_cost_, sink);
  }

 private:
  void prove(const stp::Graph& graph, const std::vector<Cost>& costs, const Tree& guide);
  /// Takes a bound on the reduced graph, if it is the best so far.
  void reach(Cost bound, Transcript::Ending ending);
  /// Gives the rows that bind at the end, and bars the arcs that their duals rule out.
  [[nodiscard]] std::vector<stp::PricedRow> take_proximal_steps(const FlatInstance& instance,
                                                                const Tree& guide);
  void branch_and_cut(const FlatInstance& instance, std::span<const stp::PricedRow> rows);

  Cost goal_;
  stp::Options options_;
  Transcript transcript_;
  /// Of the edges that the reductions have contracted.
  Cost fixed_cost_ = 0;
  Cost bound_ = 0;
  Transcript::Ending ending_ = Transcript::Ending::reductions;
  core::Status status_ = core::Status::optimal;
};

}  // namespace mmrstp::robust
