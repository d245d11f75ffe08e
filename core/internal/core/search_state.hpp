// A search between two nodes, as plain values that a file can hold.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mmrstp/core/model.hpp"
#include "mmrstp/lp/simplex.hpp"

namespace mmrstp::core {

enum class Direction : std::uint8_t { down, up };

struct BoundChange {
  ColumnIndex variable;
  double lower = 0;
  double upper = 0;
};

struct Branch {
  BoundChange change;
  Direction direction = Direction::down;
  /// How far the parent's LP point lies outside the new range, and its objective.
  double distance = 0;
  double parent_objective = 0;
};

/// What branching on a variable has gained, as the mean of `count` times.
struct Observation {
  ColumnIndex variable;
  Direction direction = Direction::down;
  double gain_per_unit = 0;
  int count = 1;
};

/// A safe bound with the column bounds it rests on. The root's is kept: each better solution lets it fix
/// more.
struct DualProof {
  lp::SafeBound bound;
  std::vector<double> lower;
  std::vector<double> upper;
};

/// Tells the model that a state belongs to from any other.
struct ModelFingerprint {
  int columns = 0;
  int rows = 0;
  int sums = 0;
  /// SHA-256 of all but the cuts.
  std::string hash;

  bool operator==(const ModelFingerprint&) const = default;
};

[[nodiscard]] ModelFingerprint fingerprint_of(const Model& model);

/// Every solution that beats the best one so far lies in one of `nodes`. What nodes share is stored once, and
/// named by its position.
struct SearchState {
  /// The bound changes made at a solved node. Its parent comes before it.
  struct Ancestor {
    std::optional<int> parent;
    std::vector<BoundChange> changes;
  };

  /// A row of the LP beyond the model's: one of `cuts` or else the range of a sum.
  struct ExtraRow {
    std::optional<int> cut;
    ColumnIndex sum;
  };

  struct WarmStart {
    lp::Basis basis;
    std::vector<ExtraRow> rows;
  };

  struct Node {
    double bound = -lp::infinity;
    int depth = 0;
    std::optional<int> ancestor;
    std::optional<Branch> branch;
    std::optional<int> warm_start;
  };

  ModelFingerprint model;
  /// The first `pooled_cuts` go into the pool.
  std::vector<lp::Row> cuts;
  int pooled_cuts = 0;
  std::vector<Ancestor> ancestors;
  std::vector<WarmStart> warm_starts;
  /// By rising bound.
  std::vector<Node> nodes;
  std::vector<Observation> pseudocosts;
  std::optional<DualProof> root_proof;
};

/// Whether all positions and sizes fit each other and the fingerprint.
[[nodiscard]] bool is_consistent(const SearchState& state);

/// Whether the row is over so many columns, with finite coefficients.
[[nodiscard]] bool is_row_over(const lp::Row& row, int column_count);

/// Deals the nodes into `count` searches of about equal difficulty, of which some may be empty. `objective`
/// is that of the best solution.
[[nodiscard]] std::vector<SearchState> deal(const SearchState& state, int count, double objective);

}  // namespace mmrstp::core
