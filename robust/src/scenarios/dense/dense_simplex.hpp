// A dual simplex for LPs whose bases are small and dense. It is a value: a copy is a node's warm start.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "accounting/ledger.hpp"
#include "scenarios/dense/arc_proof.hpp"
#include "scenarios/dense/dense_inverse.hpp"

namespace mmrstp::robust {

struct ArcShare {
  stp::ArcIndex arc;
  float value = 0;
};

struct SimplexEffort {
  std::int64_t pivots = 0;
  Work work = 0;
};

/// Minimises a free variable, the *objective*, over arcs that are at least 0. It pivots in single precision,
/// so its point and its verdicts are hints. Only `prove` is to be trusted.
///
/// The *variables* are the columns, and then the slack of each row. The objective is always basic, at
/// position 0.
class DenseSimplex {
 public:
  enum class Verdict : std::uint8_t { optimal, beyond_cutoff, failed };

  /// The first row is a scenario's, and has no positive coefficient. It stays for good.
  explicit DenseSimplex(ArcRows rows);

  [[nodiscard]] const ArcRows& rows() const { return rows_; }

  void add_dense(RowHead head, std::span<const float> by_edge) {
    rows_.add_dense(head, by_edge);
    take_last_row();
  }

  template <class Own>
  void add_sparse(RowHead head, std::span<const Entering> entering, const Own& own) {
    rows_.add_sparse(head, entering, own);
    take_last_row();
  }

  /// Fixes a column to 0.
  void bar(int column) { barriers_[column] = barrier; }

  [[nodiscard]] bool is_barred(int variable) const { return barriers_[variable] != 0; }

  /// It fails soon after a stop. Unless the verdict is `optimal`, only `prove`, `invert` and `restart` may
  /// follow.
  Verdict solve(double cutoff, const Stop& stop);
  /// Starts afresh from the same basis, which rids it of rounding errors; or restarts, if that is singular.
  void invert();
  /// Goes back to a basis without columns.
  void restart();
  /// Drops the barred columns and the inequalities that the basis does without. Columns get new places.
  void shrink();

  [[nodiscard]] double objective() const { return values_.front(); }

  [[nodiscard]] float reduced_cost(int column) const { return reduced_costs_[column] + barriers_[column]; }

  /// The arcs that the point uses.
  void list_support(std::vector<ArcShare>& support) const;

  /// From the duals as they stand.
  void prove(const std::vector<bool>& is_required, ArcProof& proof);

  /// Since the last call.
  [[nodiscard]] SimplexEffort take_effort() { return std::exchange(effort_, {}); }

  [[nodiscard]] std::int64_t bytes() const { return rows_.bytes() + inverse_.bytes(); }

 private:
  /// Added to the reduced cost of a variable that is fixed to 0, which then never enters.
  static constexpr float barrier = 1e15F;
  static constexpr int nowhere = -1;

  /// The dual step that the entering variable allows. Without one it has no limit.
  struct Entry {
    std::optional<int> variable;
    float step = 0;
  };

  [[nodiscard]] int slack_of(int row) const { return rows_.column_count() + row; }

  [[nodiscard]] int variable_count() const { return slack_of(rows_.row_count()); }

  [[nodiscard]] int size() const { return inverse_.size(); }

  void start_from(int scenario_row);
  void compute_reduced_costs();
  void take_last_row();
  void read_uppers();
  [[nodiscard]] std::optional<int> choose_leaving() const;
  void compute_inverse_line(int position);
  void compute_pivot_row(int position);
  void compute_pivot_column(int variable);
  [[nodiscard]] Entry choose_entering(float direction) const;
  void take_dual_step(int position, float step);
  [[nodiscard]] bool pivot(int position, Entry entry, float direction);
  void exchange(int position, int entering);
  void evict_barred_columns();

  ArcRows rows_;
  DenseInverse inverse_;
  /// By position.
  std::vector<int> basics_;
  AlignedVector<float> values_;
  /// 0 if the variable is fixed to that, and else the barrier. Set by `solve`.
  AlignedVector<float> uppers_;
  /// By variable. The reduced cost of a slack is its row's dual.
  AlignedVector<float> reduced_costs_;
  AlignedVector<float> barriers_;
  SimplexEffort effort_;
  /// The pivots since the last inversion, and how far from 0 the last pivot row was at the basic variables.
  int age_ = 0;
  float drift_ = 0;

  /// How the leaving variable moves with each row, and with each variable.
  std::vector<float> inverse_line_;
  AlignedVector<float> pivot_row_;
  /// How each basic variable moves with the entering one.
  AlignedVector<float> pivot_column_;
  std::vector<RowMultiple> multiples_;
};

}  // namespace mmrstp::robust
