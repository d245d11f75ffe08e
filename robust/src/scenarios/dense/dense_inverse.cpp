#include "scenarios/dense/dense_inverse.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <utility>

namespace mmrstp::robust {
namespace {

/// Sixteen floats, in vectors that hold `width` doubles. Each lane is computed on its own.
template <int width>
struct Sixteen {
  static constexpr int part_count = 8 / width;
  std::array<typename VectorOf<float, 2 * width>::Type, part_count> parts{};

  Sixteen() = default;

  explicit Sixteen(const float* source) {
    for (int part = 0; part < part_count; ++part)
      std::memcpy(&parts[part], source + std::ptrdiff_t{2} * width * part, sizeof(parts[part]));
  }

  void store(float* target) const {
    for (int part = 0; part < part_count; ++part)
      std::memcpy(target + std::ptrdiff_t{2} * width * part, &parts[part], sizeof(parts[part]));
  }

  void add_multiple(const Sixteen& other, float factor) {
    for (int part = 0; part < part_count; ++part) parts[part] += other.parts[part] * factor;
  }

  void add_product(const Sixteen& left, const Sixteen& right) {
    for (int part = 0; part < part_count; ++part) parts[part] += left.parts[part] * right.parts[part];
  }

  [[nodiscard]] float sum() const {
    std::array<float, 16> lanes{};
    store(lanes.data());
    for (int lane = 0; lane < 8; ++lane) lanes[lane] += lanes[lane + 8];
    for (int lane = 0; lane < 4; ++lane) lanes[lane] += lanes[lane + 4];
    return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
  }
};

}  // namespace

void DenseInverse::reset(int size) {
  size_ = size;
  stride_ = padded_size();
  entries_.assign(static_cast<std::size_t>(blocks()) * stride_, {});
  weights_.assign(padded_size(), 1);
  for (int row = 0; row < size; ++row) at(row, row) = 1;
}

void DenseInverse::grow(std::span<const float> factors) {
  assert(std::ssize(factors) == padded_size());
  const std::ptrdiff_t old_blocks = blocks();
  const int last = size_++;
  const std::ptrdiff_t old_stride = std::exchange(stride_, std::max(stride_, padded_size()));
  entries_.resize(static_cast<std::size_t>(blocks()) * stride_);
  for (std::ptrdiff_t index = old_blocks - 1; index > 0 && stride_ > old_stride; --index)
    std::memmove(block(index), entries_.data() + index * old_stride, last * sizeof(Lanes));
  for (int index = 0; index < blocks(); ++index) block(index)[last] = {};
  at(last, last) = 1;
  weights_.resize(padded_size());
  weights_[last] = vectorised_by_width([=, this](auto width) {
    float weight = 1;
    for (int row = 0; row < last; ++row) {
      Sixteen<width> sums;
      for (std::ptrdiff_t index = 0; index < old_blocks; ++index)
        sums.add_product(Sixteen<width>(block(index)[row].data()), Sixteen<width>(&factors[index * lanes]));
      const float entry = at(last, row) = sums.sum();
      weight += entry * entry;
    }
    return weight;
  });
}

void DenseInverse::remove_position(int position, int row_count) {
  const int last = --size_;
  for (int row = 0; row < row_count; ++row) {
    at(position, row) = at(last, row);
    at(last, row) = 0;
  }
  weights_[position] = weights_[last];
}

void DenseInverse::keep_rows(std::span<const int> rows) {
  assert(std::ssize(rows) == size_);
  const std::ptrdiff_t old_stride = std::exchange(stride_, padded_size());
  for (std::ptrdiff_t index = 0; index < blocks(); ++index) {
    for (int row = 0; row < size_; ++row) block(index)[row] = entries_[index * old_stride + rows[row]];
  }
  entries_.resize(static_cast<std::size_t>(blocks()) * stride_);
}

void DenseInverse::add_columns(std::span<const RowMultiple> multiples, std::span<float> sums) const {
  assert(std::ssize(sums) == padded_size());
  vectorised_by_width([=, entries = entries_.data(), stride = stride_, count = blocks()](auto width) {
    for (std::ptrdiff_t index = 0; index < count; ++index) {
      Sixteen<width> part(&sums[index * lanes]);
      for (const auto [row, factor] : multiples)
        part.add_multiple(Sixteen<width>(entries[index * stride + row].data()), factor);
      part.store(&sums[index * lanes]);
    }
  });
}

void DenseInverse::update(std::span<const float> column, std::span<const float> line) {
  assert(std::ssize(column) == padded_size() && std::ssize(line) == size_);
  vectorised_by_width([=, entries = entries_.data(), weights = weights_.data(), stride = stride_,
                       count = blocks()](auto width) {
    for (std::ptrdiff_t index = 0; index < count; ++index) {
      const Sixteen<width> factors(&column[index * lanes]);
      Sixteen<width> squares;
      Lanes* entry = entries + index * stride;
      for (const float factor : line) {
        Sixteen<width> changed(entry->data());
        changed.add_multiple(factors, -factor);
        changed.store((entry++)->data());
        squares.add_product(changed, changed);
      }
      squares.store(weights + index * lanes);
    }
  });
}

}  // namespace mmrstp::robust
