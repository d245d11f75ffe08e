#include "scenarios/dense/arc_proof.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace mmrstp::robust {
namespace {

/// As a part of the sizes of the terms. Sums of up to 2^22 doubles lose less.
constexpr double proof_error = 0x1p-30;
constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace

// With duals y, the objective times the sum of y over the scenarios is at least y b - y A x. The arcs into a
// vertex add at least the least of their *prices* -y A to that.
void prove_bound(const ArcRows& rows, std::span<const float> duals, std::span<const float> barriers,
                 const std::vector<bool>& is_required, ArcProof& proof) {
  const auto vertex_count = static_cast<double>(is_required.size());
  std::vector<double> negated_duals(rows.row_count());
  double value = 0;
  double weight = 0;
  double size = 0;
  for (int row = 0; row < rows.row_count(); ++row) {
    const double dual = duals[row];
    if (!std::isfinite(dual) || (dual < 0 && rows[row].kind != RowKind::equation)) continue;
    negated_duals[row] = -dual;
    value += dual * rows[row].side;
    weight += rows[row].kind == RowKind::scenario ? dual : 0;
    size += std::abs(dual) * (std::abs(rows[row].side) + vertex_count * rows.reach(row));
  }
  std::vector<double>& prices = proof.reduced_costs;
  prices.resize(rows.combination_size());
  rows.combine<double>(negated_duals, prices);
  prices.resize(rows.column_count());

  std::vector<double> least(is_required.size());
  for (std::size_t vertex = 0; vertex < least.size(); ++vertex)
    least[vertex] = is_required[vertex] ? infinity : 0;
  const std::span<const stp::VertexIndex> heads = rows.heads();
  for (int column = 0; column < rows.column_count(); ++column) {
    if (barriers[column] != 0) prices[column] = infinity;
    least[heads[column]] = std::min(least[heads[column]], prices[column]);
  }
  value = std::accumulate(least.begin(), least.end(), value) - proof_error * size;
  proof.value = weight > 0 ? value / weight : -infinity;
  const double scale = weight > 0 ? 1 / weight : 0;
  for (int column = 0; column < rows.column_count(); ++column) {
    if (prices[column] < infinity) prices[column] = (prices[column] - least[heads[column]]) * scale;
  }
}

}  // namespace mmrstp::robust
