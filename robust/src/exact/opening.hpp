// What `bc` does before its first LP: proximal play raises the bound, and exchanges improve the tree.
#pragma once

#include <functional>
#include <variant>
#include <vector>

#include "bounds/proximal_play.hpp"
#include "exact/master.hpp"
#include "solver/run.hpp"

namespace mmrstp::robust {

/// What the opening leaves to the LP.
struct Opening {
  /// By arc: a point near the LP's optimum, and whether a tree that beats the best may use the arc.
  std::vector<double> centre;
  std::vector<bool> usable;
  /// Rows that are likely to bind: some of the arborescence model, and the play's last theta cuts.
  std::vector<lp::Row> rows;
};

/// For an opening that is spread over several runs.
struct OpeningHooks {
  /// Where an earlier run has left the play.
  const PlayState* resume = nullptr;
  /// Called on the caller's thread after each epoch, also one that a stop has cut short, if any round has
  /// been played. The run then has every tree and bound found.
  std::function<void(const ProximalPlay&)> on_pause;
  /// Called after each round, on the play's thread, which alone changes the run meanwhile.
  std::function<void(const ProximalPlay&)> on_round;
  /// Whether it may end in a subgraph.
  bool allows_blocks = false;
};

/// The stop is due, the gap is close enough, or the run's turn is over.
struct BrokenOff {};

/// What follows the opening: nothing, the LP, or the blocks of a subgraph.
using OpeningEnd = std::variant<BrokenOff, Opening, Subgraph>;

/// Goes on for as long as that gains more than an LP or blocks would, and offers its trees and bounds to the
/// run. `start` is leafless, and `usable` is true on the arcs of some optimal arborescence. The play starts
/// with the `repertoire`, and leaves its own there unless it is broken off.
[[nodiscard]] OpeningEnd play_opening(Run& run, RegretOracle& oracle, const Master& master, const Tree& start,
                                      std::vector<bool> usable, Repertoire::Memory& repertoire,
                                      const OpeningHooks& hooks = {});

}  // namespace mmrstp::robust
