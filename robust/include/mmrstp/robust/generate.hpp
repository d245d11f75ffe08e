// Random instances. All arithmetic is in integers, so a seed gives the same result on every platform, and it
// will give that result in every later release.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "mmrstp/robust/instance.hpp"

namespace mmrstp::robust {

/// How an edge of cost c gets its interval [l, u]. Every draw is a uniform integer, both ends included.
enum class Recipe {
  be,          ///< l from floor((1-P)c)..c, then u from c..ceil((1+P)c).
  be_shifted,  ///< l from floor((1-P)c)..floor((1+P)c), then u from l..floor((1+P)c)+1.
  mo,          ///< u from 0..P, then l from 0..u.
  kz,          ///< l from 0..P, then u from l..l+P.
};

/// "be", "be-shifted", "mo" or "kz".
[[nodiscard]] std::string_view to_string(Recipe recipe);
[[nodiscard]] std::optional<Recipe> recipe_named(std::string_view name);

/// A recipe's P, held exactly.
class Parameter {
 public:
  /// Reads a decimal such as "0.3" or "1000". Throws std::invalid_argument on anything else, or on more than
  /// 15 digits.
  [[nodiscard]] static Parameter parse(std::string_view decimal);

  [[nodiscard]] std::int64_t numerator() const { return numerator_; }

  /// The least power of ten that makes the numerator whole.
  [[nodiscard]] std::int64_t denominator() const { return denominator_; }

  /// The shortest decimal of this value.
  [[nodiscard]] std::string text() const;

 private:
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
};

/// Draws one interval an edge, in the edges' order. Throws std::invalid_argument if a cost is negative, if P
/// exceeds 1 for the `be` recipes or is not whole for the others, or if the result is no valid `Instance`.
[[nodiscard]] Instance draw_intervals(const stp::Graph& graph, std::span<const Cost> costs, Recipe recipe,
                                      const Parameter& parameter, std::uint64_t seed);

struct Position {
  std::int64_t x = 0;
  std::int64_t y = 0;
};

/// A connected graph in the plane, with a positive cost for each edge and a position for each vertex.
struct BaseGraph {
  stp::Graph graph;
  std::vector<Cost> costs;
  std::vector<Position> positions;
};

/// The most vertices that a generated graph may have.
inline constexpr int max_generated_vertices = 10'000'000;

struct GridOptions {
  int rows = 10;
  int columns = 10;
  int terminals = 5;
  /// Costs are drawn from 1 to this.
  Cost max_cost = 100;
  std::uint64_t seed = 0;
};

/// A grid, numbered row by row, with random terminals. Throws std::invalid_argument on a size out of range.
[[nodiscard]] BaseGraph grid_graph(const GridOptions& options);

struct GeometricOptions {
  int vertices = 100;
  int terminals = 5;
  /// The expected degree of a vertex away from the border, from 1 to 100.
  int degree = 6;
  std::uint64_t seed = 0;
};

/// Random points in a square, about 100 apart, with an edge between any two that are close and a few more
/// edges to connect the rest. An edge costs its length rounded down, and at least 1.
/// Throws std::invalid_argument on a size out of range.
[[nodiscard]] BaseGraph geometric_graph(const GeometricOptions& options);

}  // namespace mmrstp::robust
