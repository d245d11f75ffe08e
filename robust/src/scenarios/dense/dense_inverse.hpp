// The inverse of a small basis, held in full.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "toolkit/vector_unit.hpp"

namespace mmrstp::robust {

struct RowMultiple {
  int row = 0;
  float factor = 0;
};

/// A square matrix with a *line* for each position of the basis, and a column for each row of the LP. Vectors
/// by position are padded with zeros to `padded_size()`.
class DenseInverse {
 public:
  [[nodiscard]] int size() const { return size_; }

  [[nodiscard]] int padded_size() const { return blocks() * lanes; }

  [[nodiscard]] float& at(int position, int row) { return block(position / lanes)[row][position % lanes]; }

  /// By position, the squared norm of its line.
  [[nodiscard]] std::span<const float> weights() const { return weights_; }

  /// Becomes a unit matrix.
  void reset(int size);
  /// Adds a row and its position. The new line is this combination of the others, and 1 at the new row.
  void grow(std::span<const float> factors);
  /// The last position takes the place of this one. The matrix is square again after `keep_rows`.
  void remove_position(int position, int row_count);
  /// They are listed in rising order.
  void keep_rows(std::span<const int> rows);

  /// Adds these multiples of columns to `sums`.
  void add_columns(std::span<const RowMultiple> multiples, std::span<float> sums) const;
  /// Subtracts the outer product of a vector by position and one by row.
  void update(std::span<const float> column, std::span<const float> line);

  [[nodiscard]] std::int64_t bytes() const { return std::ssize(entries_) * std::int64_t{sizeof(Lanes)}; }

 private:
  /// A *block* is so many positions. Its entries lie together, row by row.
  static constexpr int lanes = 16;
  using Lanes = std::array<float, lanes>;

  [[nodiscard]] int blocks() const { return (size_ + lanes - 1) / lanes; }

  [[nodiscard]] Lanes* block(std::ptrdiff_t index) { return entries_.data() + index * stride_; }

  int size_ = 0;
  int stride_ = 0;
  AlignedVector<Lanes> entries_;
  AlignedVector<float> weights_;
};

}  // namespace mmrstp::robust
