// When the play should end, and what it leaves to the blocks or to the LP.
#pragma once

#include <optional>
#include <vector>

#include "exact/opening.hpp"

namespace mmrstp::robust {

/// After so many rounds an LP gains more than the play.
[[nodiscard]] int rounds_worth_playing(const Run& run, const ProximalPlay& play);

/// The edges that a better tree may use, with those of the best tree and of recent adversaries, if their
/// blocks are worth solving apart. At the play's end less is asked of them. `usable` is by arc.
[[nodiscard]] std::optional<Subgraph> find_division(const Run& run, const ProximalPlay& play,
                                                    VertexIndex root, std::vector<bool> usable, bool is_over);

/// Where the LP starts.
[[nodiscard]] Opening opening_after(const Run& run, const ProximalPlay& play, VertexIndex root,
                                    std::vector<bool> usable);

}  // namespace mmrstp::robust
