// What a run keeps in order to prove its lower bound afterwards.
#pragma once

#include <functional>
#include <optional>

#include "proofs/weights.hpp"

namespace mmrstp::robust {

/// Each of the three arguments proves a bound by itself, after the reductions and the opening. Only the best
/// is written.
struct Transcript {
  enum class Ending : std::uint8_t { reductions, mean, nodes, program };

  /// The rest needs this. It is called once the reductions are over.
  Lemmas& choose_root(const FlatInstance& instance, VertexIndex root);
  [[nodiscard]] core::SearchLog& log_of_nodes();

  /// The greatest multiple of the unit that is below a positive goal.
  [[nodiscard]] Cost most_below(Cost goal) const { return (goal - 1) / unit * unit; }

  /// Writes the proof that no tree is below the goal, which that ending has reached.
  void write(Ending ending, Cost goal, const std::function<void(std::string_view)>& sink) const;

  ReductionSteps reductions;
  std::optional<Lemmas> lemmas;
  /// It divides every cost.
  Cost unit = 1;
  /// Its multiplier is what those of the theta cuts leave of 1.
  LemmaIndex objective;

  /// The opening, which bars arcs.
  Steps detours;
  std::vector<Duals> fixings;

  Duals mean;
  std::optional<core::SearchLog> nodes;
  std::vector<Steps> program;
};

}  // namespace mmrstp::robust
