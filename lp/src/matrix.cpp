#include "matrix.hpp"

#include <algorithm>
#include <cmath>

#include "vector_unit.hpp"

namespace mmrstp::lp {
namespace {

/// A row is worth a dense copy if it has this many entries, and one in `dense_spacing` columns.
constexpr int least_dense_size = 24;
constexpr int dense_spacing = 12;
/// A combination of rows is listed if it takes fewer entries than one in this many variables.
constexpr int sparse_spacing = 10;
/// Stands in for a sum that cancelled, so that its position is not listed twice.
constexpr double cancelled = 1e-100;

bool fits_float(const Entry& entry) {
  return std::abs(entry.value) < 1e30 && static_cast<float>(entry.value) == entry.value;
}

}  // namespace

void Matrix::reset(int column_count) {
  column_count_ = column_count;
  indexed_ = false;
  rows_.clear();
  dense_start_.clear();
  dense_rows_.clear();
}

void Matrix::append_row(std::span<const Entry> entries) {
  const int index = row_count();
  const int size = static_cast<int>(entries.size());
  rows_.close_list(std::ranges::copy(entries, rows_.add_list(size)).out);
  if (indexed_) {
    for (const Entry& entry : entries) columns_.push(entry.index, {index, entry.value});
  }
  work_ += 20 + 4 * size;

  const bool dense = size >= std::max(least_dense_size, column_count_ / dense_spacing) &&
                     std::ranges::all_of(entries, fits_float);
  dense_start_.push_back(dense ? std::ssize(dense_rows_) : -1);
  if (!dense) return;
  dense_rows_.resize(dense_rows_.size() + column_count_);
  float* values = dense_rows_.data() + dense_start_.back();
  for (const Entry& entry : entries) values[entry.index] = static_cast<float>(entry.value);
}

void Matrix::index_columns() {
  transpose(rows_, column_count_, 8, sizes_, columns_);
  indexed_ = true;
}

void Matrix::combine_rows(std::span<const Entry> multipliers, PivotRow& result) const {
  const int sparse_limit = variable_count() / sparse_spacing;
  int size = 0;
  for (const Entry& multiplier : multipliers) {
    size += 1 + rows_.size(multiplier.index);
    if (size >= sparse_limit) break;
  }
  result.sparse = size < sparse_limit;
  if (result.sparse) return combine_few(multipliers, result);

  double* sums = result.values.data();
  dense_terms_.clear();
  for (const auto [index, multiplier] : multipliers) {
    sums[column_count_ + index] = multiplier;
    if (dense_start_[index] >= 0) {
      dense_terms_.push_back({dense_rows_.data() + dense_start_[index], multiplier});
      continue;
    }
    for (const Entry& entry : rows_[index]) sums[entry.index] += multiplier * entry.value;
    work_ += 5 + rows_.size(index) / 2;
  }
  add_dense_terms(sums);
}

void Matrix::combine_few(std::span<const Entry> multipliers, PivotRow& result) const {
  result.nonzeros.clear();
  for (const auto [index, multiplier] : multipliers) {
    result.values[column_count_ + index] = multiplier;
    result.nonzeros.push_back(column_count_ + index);
    for (const Entry& entry : rows_[index]) {
      double& sum = result.values[entry.index];
      if (sum == 0) result.nonzeros.push_back(entry.index);
      sum += multiplier * entry.value;
      if (sum == 0) sum = cancelled;
    }
    work_ += 5 + 2 * rows_.size(index);
  }
}

void Matrix::add_dense_terms(double* sums) const {
  if (dense_terms_.empty()) return;
  // Four rows at a time save three in four passes over the sums.
  while (dense_terms_.size() % 4 != 0) dense_terms_.push_back({dense_terms_.back().row, 0});
  for (std::size_t first = 0; first < dense_terms_.size(); first += 4) {
    const DenseTerm* terms = &dense_terms_[first];
    vectorised([sums, size = column_count_, a = terms[0], b = terms[1], c = terms[2], d = terms[3]] {
      for (int j = 0; j < size; ++j) {
        sums[j] += (a.multiplier * a.row[j] + b.multiplier * b.row[j]) +
                   (c.multiplier * c.row[j] + d.multiplier * d.row[j]);
      }
    });
  }
  work_ += std::ssize(dense_terms_) * column_count_ / 16;
}

}  // namespace mmrstp::lp
