#include "scenarios/dense/arc_rows.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cmath>

namespace mmrstp::robust {
namespace {

/// A row is the quicker one dense if it has so many entries, and one more in so many columns.
constexpr int least_dense_entries = 8;
constexpr int dense_spacing = 32;
/// Entries are scanned so many at a time.
constexpr int scan_block = 32;

/// Whole vectors, so that each dense row starts on a cache line.
std::ptrdiff_t stride_for(std::ptrdiff_t columns) { return (columns + 15) / 16 * 16; }

}  // namespace

ArcRows::ArcRows(const stp::FlatGraph& graph, std::vector<stp::ArcIndex> arcs)
    : graph_(&graph), arcs_(std::move(arcs)) {
  for (const stp::ArcIndex arc : arcs_) heads_.push_back(graph.head(arc));
}

void ArcRows::add_dense(RowHead head, std::span<const float> by_edge) {
  const std::size_t first = dense_.size();
  dense_.resize(first + stride_for(column_count()));
  float reach = 0;
  for (int column = 0; column < column_count(); ++column) {
    dense_[first + column] = by_edge[stp::edge_of(arcs_[column])];
    reach = std::max(reach, std::abs(dense_[first + column]));
  }
  dense_owners_.push_back(row_count());
  rows_.push_back({head, reach});
}

void ArcRows::add_entry(int target, float coefficient) {
  assert(std::abs(coefficient) == 1);
  entry_rows_.push_back(row_count());
  entry_targets_.push_back(target);
  entry_coefficients_.push_back(coefficient);
}

void ArcRows::close_sparse_row(RowHead head, std::size_t first_entry) {
  rows_.push_back({.head = head, .reach = 2});
  if (std::ssize(entry_rows_) - static_cast<std::ptrdiff_t>(first_entry) <
      least_dense_entries + column_count() / dense_spacing)
    return;
  const std::size_t first = dense_.size();
  std::vector<float> entries(combination_size());
  read_last_row(entries);
  dense_.resize(first + stride_for(column_count()));
  std::copy_n(entries.begin(), column_count(), dense_.data() + first);
  dense_owners_.push_back(row_count() - 1);
  entry_rows_.resize(first_entry);
  entry_targets_.resize(first_entry);
  entry_coefficients_.resize(first_entry);
}

template <class Real>
void ArcRows::combine(std::span<const Real> multipliers, std::span<Real> sums) const {
  assert(std::ssize(multipliers) >= row_count() && std::ssize(sums) >= combination_size());
  const int columns = column_count();
  std::fill_n(sums.begin(), combination_size(), 0);
  for (std::size_t entry = 0; entry < entry_rows_.size(); ++entry)
    sums[entry_targets_[entry]] += multipliers[entry_rows_[entry]] * entry_coefficients_[entry];
  for (int column = 0; column < columns; ++column) sums[column] += sums[columns + heads_[column]];

  // Four dense rows at a time save three in four passes over the sums.
  for (std::size_t next = 0; next < dense_owners_.size();) {
    std::array<const float*, 4> rows{};
    std::array<Real, 4> factors{};
    rows.fill(dense_.data());
    for (int count = 0; count < 4 && next < dense_owners_.size(); ++next) {
      rows[count] = dense_.data() + next * stride_for(columns);
      factors[count] = multipliers[dense_owners_[next]];
      count += factors[count] != 0 ? 1 : 0;
    }
    vectorised([rows, factors, columns, target = sums.data()] {
      MMRSTP_INDEPENDENT_ITERATIONS
      for (int column = 0; column < columns; ++column) {
        target[column] += (factors[0] * rows[0][column] + factors[1] * rows[1][column]) +
                          (factors[2] * rows[2][column] + factors[3] * rows[3][column]);
      }
    });
  }
}

template void ArcRows::combine(std::span<const float>, std::span<float>) const;
template void ArcRows::combine(std::span<const double>, std::span<double>) const;

void ArcRows::read_column(int column, std::vector<RowMultiple>& entries) const {
  entries.resize(dense_owners_.size());
  for (std::size_t place = 0; place < dense_owners_.size(); ++place)
    entries[place] = {dense_owners_[place], dense_[place * stride_for(column_count()) + column]};
  std::erase_if(entries, [](const RowMultiple& entry) { return entry.factor == 0; });
  const int head = column_count() + heads_[column];
  const auto is_hit = [column, head, targets = entry_targets_.data()](std::ptrdiff_t entry) {
    return static_cast<std::uint32_t>(targets[entry] == column) |
           static_cast<std::uint32_t>(targets[entry] == head);
  };
  const auto take = [&](std::ptrdiff_t entry) {
    entries.push_back({entry_rows_[entry], entry_coefficients_[entry]});
  };
  vectorised([is_hit, take, count = std::ssize(entry_targets_)] {
    std::ptrdiff_t first = 0;
    for (; first + scan_block <= count; first += scan_block) {
      std::uint32_t hits = 0;
      for (int lane = 0; lane < scan_block; ++lane) hits |= is_hit(first + lane) << lane;
      for (; hits != 0; hits &= hits - 1) take(first + std::countr_zero(hits));
    }
    for (; first < count; ++first) {
      if (is_hit(first) != 0) take(first);
    }
  });
}

void ArcRows::read_last_row(std::span<float> entries) const {
  const int columns = column_count();
  if (!dense_owners_.empty() && dense_owners_.back() == row_count() - 1) {
    std::copy_n(dense_.end() - stride_for(columns), columns, entries.begin());
    return;
  }
  std::fill_n(entries.begin(), combination_size(), 0);
  const auto first = std::ranges::lower_bound(entry_rows_, row_count() - 1) - entry_rows_.begin();
  for (std::ptrdiff_t entry = first; entry < std::ssize(entry_rows_); ++entry)
    entries[entry_targets_[entry]] += entry_coefficients_[entry];
  for (int column = 0; column < columns; ++column) entries[column] += entries[columns + heads_[column]];
}

void ArcRows::keep(std::span<const int> columns, std::span<const int> rows) {
  constexpr int dropped = -1;
  std::vector<int> new_rows(row_count(), dropped);
  std::vector<int> new_targets(combination_size(), dropped);
  const std::ptrdiff_t old_stride = stride_for(column_count());
  const std::ptrdiff_t stride = stride_for(std::ssize(columns));
  for (int row = 0; row < std::ssize(rows); ++row) {
    new_rows[rows[row]] = row;
    rows_[row] = rows_[rows[row]];
  }
  for (int column = 0; column < std::ssize(columns); ++column) {
    new_targets[columns[column]] = column;
    new_targets[column_count() + heads_[columns[column]]] = 0;
    arcs_[column] = arcs_[columns[column]];
    heads_[column] = heads_[columns[column]];
  }
  for (int vertex = 0; vertex < graph_->vertex_count(); ++vertex) {
    int& target = new_targets[column_count() + vertex];
    if (target != dropped) target = static_cast<int>(columns.size()) + vertex;
  }
  rows_.resize(rows.size());
  arcs_.resize(columns.size());
  heads_.resize(columns.size());

  std::size_t kept = 0;
  for (std::size_t place = 0; place < dense_owners_.size(); ++place) {
    if (new_rows[dense_owners_[place]] == dropped) continue;
    const float* source = dense_.data() + place * old_stride;
    float* target = dense_.data() + kept * stride;
    for (const int column : columns) *target++ = source[column];
    dense_owners_[kept++] = new_rows[dense_owners_[place]];
  }
  dense_owners_.resize(kept);
  dense_.resize(kept * stride);

  kept = 0;
  for (std::size_t entry = 0; entry < entry_rows_.size(); ++entry) {
    entry_rows_[kept] = new_rows[entry_rows_[entry]];
    entry_targets_[kept] = new_targets[entry_targets_[entry]];
    entry_coefficients_[kept] = entry_coefficients_[entry];
    kept += entry_rows_[kept] != dropped && entry_targets_[kept] != dropped ? 1 : 0;
  }
  entry_rows_.resize(kept);
  entry_targets_.resize(kept);
  entry_coefficients_.resize(kept);
}

std::int64_t ArcRows::work() const {
  return std::ssize(dense_) / 32 + std::ssize(entry_rows_) + column_count() / 2;
}

std::int64_t ArcRows::bytes() const {
  return 4 * (std::ssize(dense_) + 3 * std::ssize(entry_rows_) + 2 * std::ssize(arcs_));
}

}  // namespace mmrstp::robust
