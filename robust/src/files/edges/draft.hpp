// A network as a format's reader leaves it: one edge a row, decimal costs, and perhaps no terminals.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "mmrstp/robust/network.hpp"
#include "stp/file_format.hpp"

namespace mmrstp::robust {

/// What the input itself says that its rows are.
enum class Rows : std::uint8_t { unknown, edges, arcs };

struct Draft {
  stp::GraphDraft graph;
  Rows rows = Rows::unknown;
  /// One a row, or none.
  std::vector<std::string> keys;
  /// One a row, or none. It is 0 for a row that may be a direction of a two-way street. A row that is said to
  /// be no such thing has a number, which another row shares only if it is of the same street.
  std::vector<std::uint64_t> streets;
  std::array<std::string, 2> end_names;
  Attributes attributes;
  std::string summary;
  std::vector<std::string> notes;
};

/// The entry of `Draft::streets` for a one-way row, counted from 0, of the street `id`, which may be empty.
[[nodiscard]] std::uint64_t one_way_street(std::string_view id, std::size_t row);

/// What becomes of a row that is merged into its mirror image.
enum class MergedRows : std::uint8_t {
  dropped,
  /// It stays as a loop at its first end with the costs of its mirror image, so that each edge keeps its
  /// position.
  loops
};

/// Throws std::invalid_argument on a rule out of range.
void check_rules(const EdgeRules& rules);

/// Applies the rules. The draft must have terminals. The result's description lacks what `stp::complete`
/// adds.
[[nodiscard]] Network settle_edges(Draft draft, const EdgeRules& rules, MergedRows merged,
                                   text::Diagnostics& diagnostics);

}  // namespace mmrstp::robust
