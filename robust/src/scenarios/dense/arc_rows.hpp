// The rows of a small LP over some of a graph's arcs.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "scenarios/dense/dense_inverse.hpp"
#include "stp/flat_graph.hpp"
#include "toolkit/vector_unit.hpp"

namespace mmrstp::robust {

enum class RowKind : std::uint8_t {
  /// An inequality to whose left side the objective is added.
  scenario,
  /// An inequality that can be found again.
  cut,
  equation
};

/// A sum over the arcs that is at least the `side`, or equals it.
struct RowHead {
  RowKind kind = RowKind::cut;
  double side = 0;
};

/// Every arc into the vertex has this coefficient, on top of its own.
struct Entering {
  stp::VertexIndex vertex;
  float coefficient = 0;
};

/// A *column* is the place of an arc among those that are left. Most rows of an arborescence are nearly sums
/// of what enters some vertices, so they are short in those terms, however dense the graph.
class ArcRows {
 public:
  /// The graph must outlive it.
  ArcRows(const stp::FlatGraph& graph, std::vector<stp::ArcIndex> arcs);

  [[nodiscard]] int column_count() const { return static_cast<int>(arcs_.size()); }

  [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }

  [[nodiscard]] std::span<const stp::ArcIndex> arcs() const { return arcs_; }

  /// By column.
  [[nodiscard]] std::span<const stp::VertexIndex> heads() const { return heads_; }

  [[nodiscard]] const RowHead& operator[](int row) const { return rows_[row].head; }

  /// No coefficient of the row is larger in size.
  [[nodiscard]] double reach(int row) const { return rows_[row].reach; }

  /// Takes a coefficient for each edge of the graph.
  void add_dense(RowHead head, std::span<const float> by_edge);

  /// Takes an arc's own coefficient from `own`, which gives -1, 0 or 1, as the vertices have.
  template <class Own>
  void add_sparse(RowHead head, std::span<const Entering> entering, const Own& own) {
    const std::size_t first = entry_rows_.size();
    for (const auto [vertex, coefficient] : entering) add_entry(column_count() + vertex, coefficient);
    for (int column = 0; column < column_count(); ++column) {
      if (const int coefficient = own(arcs_[column]); coefficient != 0)
        add_entry(column, static_cast<float>(coefficient));
    }
    close_sparse_row(head, first);
  }

  /// Sets the first entries of `sums`, by column, to the rows times these multipliers. It needs room for
  /// `combination_size()`.
  template <class Real>
  void combine(std::span<const Real> multipliers, std::span<Real> sums) const;

  [[nodiscard]] int combination_size() const { return column_count() + graph_->vertex_count(); }

  /// A row may be listed twice.
  void read_column(int column, std::vector<RowMultiple>& entries) const;

  /// Sets `entries` as `combine` would.
  void read_last_row(std::span<float> entries) const;

  /// Keeps the columns and the rows that are listed, in rising order.
  void keep(std::span<const int> columns, std::span<const int> rows);

  /// About that of one `combine`.
  [[nodiscard]] std::int64_t work() const;
  [[nodiscard]] std::int64_t bytes() const;

 private:
  struct Row {
    RowHead head;
    float reach = 0;
  };

  void add_entry(int target, float coefficient);
  void close_sparse_row(RowHead head, std::size_t first_entry);

  const stp::FlatGraph* graph_;
  std::vector<stp::ArcIndex> arcs_;
  std::vector<stp::VertexIndex> heads_;
  std::vector<Row> rows_;
  /// The rows that are dense, and their coefficients one row after the other.
  std::vector<int> dense_owners_;
  AlignedVector<float> dense_;
  /// By entry of the sparse rows, in their order. A target is a column, or a vertex after the columns.
  std::vector<int> entry_rows_;
  std::vector<int> entry_targets_;
  std::vector<float> entry_coefficients_;
};

}  // namespace mmrstp::robust
