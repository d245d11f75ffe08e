// The triangular solves with the factors.
//
// Each comes in two forms. The *hypersparse* one marks every position that it writes and visits marked
// positions only, so its cost follows the nonzeros (Hall and McKinnon, 2005); as steps are in triangular
// order, the next one is simply the next set bit. The other tests every position and marks at the end.
#include <bit>
#include <cmath>
#include <ranges>
#include <type_traits>
#include <utility>

#include "../tolerances.hpp"
#include "factor.hpp"

namespace mmrstp::lp {
namespace {

/// Results are expected to be hypersparse below this share of nonzeros.
constexpr double hypersparse_density = 0.1;

bool significant(double value) { return std::abs(value) > tolerance::zero; }

bool significant(Pair value) { return std::max(std::abs(value[0]), std::abs(value[1])) > tolerance::zero; }

/// The elementary operations of a solve on one vector.
template <bool hypersparse, class Value>
class Sweep {
 public:
  explicit Sweep(StepVector<Value>& vector) : vector_(vector), values_(vector.values.data()) {}

  void subtract(std::span<const Entry> entries, Value factor) {
    for (const auto [index, value] : entries) {
      values_[index] -= factor * value;
      if constexpr (hypersparse) vector_.mark(index);
    }
    work_ += 12 + (hypersparse ? 3 : 1) * std::ssize(entries);
  }

  /// One step of a solve with a unit triangle.
  void eliminate(int step, const SparseLists& lists) {
    if (significant(values_[step])) subtract(lists[step], values_[step]);
  }

  /// One step of a solve with a general triangle.
  void divide_and_eliminate(int step, double inverse_pivot, const SparseLists& lists) {
    const Value value = values_[step] * inverse_pivot;
    if (significant(value)) {
      values_[step] = value;
      subtract(lists[step], value);
    } else {
      values_[step] = Value{};
    }
  }

  /// Visits the steps below `end` that may be nonzero and are `wanted` (all, if that is null), upwards.
  template <class Visit>
  void ascend(int end, const std::uint64_t* wanted, Visit visit) {
    for (int first = 0; first < end; first += scan_block) {
      std::uint64_t ahead = candidates(first, end, wanted);
      while (const std::uint64_t bits = pending(first, ahead)) {
        const int bit = std::countr_zero(bits);
        ahead &= ~std::uint64_t{1} << bit;
        visit(first + bit);
      }
    }
  }

  template <class Visit>
  void descend(int end, const std::uint64_t* wanted, Visit visit) {
    for (int first = padded(end) - scan_block; first >= 0; first -= scan_block) {
      std::uint64_t ahead = candidates(first, end, wanted);
      while (const std::uint64_t bits = pending(first, ahead)) {
        const int bit = scan_block - 1 - std::countl_zero(bits);
        ahead &= (std::uint64_t{1} << bit) - 1;
        visit(first + bit);
      }
    }
  }

  /// Lists the nonzeros among the first `end` positions.
  void collect(int end, std::vector<Entry>& entries) {
    entries.clear();
    for (int first = 0; first < end; first += scan_block) {
      if (hypersparse && vector_.marks[first / scan_block] == 0) continue;
      for_each_bit(large_in_block(values_ + first, tolerance::zero), first, [&](int step) {
        Entry& entry = entries.emplace_back();
        entry.index = step;
        if constexpr (std::is_same_v<Value, Pair>) {
          entry.value = values_[step][0];
        } else {
          entry.value = values_[step];
        }
      });
    }
    work_ += 3 * std::ssize(entries);
  }

  [[nodiscard]] std::int64_t work() const { return work_ / 2; }

 private:
  std::uint64_t candidates(int first, int end, const std::uint64_t* wanted) {
    work_ += hypersparse ? 4 : scan_block;
    if (wanted != nullptr) return wanted[first / scan_block];
    return end - first >= scan_block ? ~std::uint64_t{0} : (std::uint64_t{1} << (end - first)) - 1;
  }

  [[nodiscard]] std::uint64_t pending(int first, std::uint64_t ahead) const {
    return hypersparse ? ahead & vector_.marks[first / scan_block] : ahead;
  }

  StepVector<Value>& vector_;
  Value* values_;
  std::int64_t work_ = 0;
};

template <class Value>
Value dot(std::span<const Entry> entries, const Value* values) {
  Value even{};
  Value odd{};
  std::size_t place = 0;
  for (; place + 1 < entries.size(); place += 2) {
    even += entries[place].value * values[entries[place].index];
    odd += entries[place + 1].value * values[entries[place + 1].index];
  }
  if (place < entries.size()) even += entries[place].value * values[entries[place].index];
  return even + odd;
}

}  // namespace

template <bool hypersparse, class Value>
void Factor::forward(StepVector<Value>& vector) {
  Sweep<hypersparse, Value> sweep(vector);
  Value* const values = vector.values.data();
  sweep.ascend(lu_.kernel_size, lu_.has_lower_column.data(),
               [&](int step) { sweep.eliminate(step, lu_.lower_columns); });
  for (int index = 0; index < update_count(); ++index) {
    const Update& update = lu_.updates[index];
    values[update.new_step] = dot(std::as_const(lu_.row_operations)[index], values);
    values[update.retired_step] = Value{};
    if constexpr (hypersparse) vector.mark(update.new_step);
    work_ += 6 + lu_.row_operations.size(index) / 2;
  }
  if constexpr (std::is_same_v<Value, Pair>) sweep.collect(step_count(), spike_);

  const auto upper_step = [&](int step) {
    sweep.divide_and_eliminate(step, lu_.inverse_pivots[step], lu_.upper_columns);
  };
  for (int index = update_count() - 1; index >= 0; --index) upper_step(lu_.updates[index].new_step);
  sweep.descend(lu_.kernel_size, nullptr, upper_step);
  for (const Update& update : lu_.updates) values[update.retired_step] = Value{};
  work_ += sweep.work();
  finish<hypersparse>(vector);
}

template <bool hypersparse>
void Factor::backward(StepVector<double>& vector, int leaving_step) {
  Sweep<hypersparse, double> sweep(vector);
  double* const values = vector.values.data();
  const auto logical_step = [&](int step) {
    if (step >= lu_.kernel_size && lu_.row_of_step[step] >= 0) sweep.eliminate(step, lu_.upper_rows);
  };
  const auto upper_step = [&](int step) {
    sweep.divide_and_eliminate(step, lu_.inverse_pivots[step], lu_.upper_rows);
  };
  if (leaving_step >= 0) {
    logical_step(leaving_step);
  } else {
    vector.for_each([&](int step, double /*value*/) { logical_step(step); });
  }
  sweep.ascend(lu_.kernel_size, nullptr, upper_step);
  for (const Update& update : lu_.updates) upper_step(update.new_step);
  if (leaving_step >= 0) sweep.collect(step_count(), leaving_row_);

  for (int index = update_count() - 1; index >= 0; --index) {
    const double value = std::exchange(values[lu_.updates[index].new_step], 0);
    if (significant(value)) sweep.subtract(lu_.row_operations[index], -value);
  }
  sweep.descend(lu_.kernel_size, lu_.has_lower_row.data(),
                [&](int step) { sweep.eliminate(step, lu_.lower_rows); });
  work_ += sweep.work() + 3 * update_count();
  finish<hypersparse>(vector);
}

/// Leaves exactly the significant positions marked.
template <bool hypersparse, class Value>
void Factor::finish(StepVector<Value>& vector) {
  int count = 0;
  for (int first = 0; first < step_count(); first += scan_block) {
    std::uint64_t& marks = vector.marks[first / scan_block];
    if (hypersparse && marks == 0) continue;
    const std::uint64_t large = large_in_block(vector.values.data() + first, tolerance::zero);
    if constexpr (hypersparse) {
      count += std::popcount(marks);
      for_each_bit(marks & ~large, first, [&](int step) { vector.values[step] = Value{}; });
    } else {
      count += std::popcount(large);
    }
    marks = large;
    work_ += 15;
  }
  vector.dense = !hypersparse;
  vector.density += 0.1 * (count / (step_count() + 1.0) - vector.density);
  work_ += 40 + count;
}

void Factor::solve(StepVector<double>& vector) {
  vector.density < hypersparse_density ? forward<true>(vector) : forward<false>(vector);
}

void Factor::solve_entering(StepVector<Pair>& vector) {
  vector.density < hypersparse_density ? forward<true>(vector) : forward<false>(vector);
}

void Factor::solve_transposed(StepVector<double>& vector) { backward<false>(vector, -1); }

void Factor::solve_leaving(int step, StepVector<double>& vector) {
  leaving_step_ = step;
  vector.add(step, 1);
  vector.density < hypersparse_density ? backward<true>(vector, step) : backward<false>(vector, step);
}

}  // namespace mmrstp::lp
