// The right-hand side and result of a solve with the basis.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "../scans.hpp"

namespace mmrstp::lp {

/// A dense array over the factor's steps, with a bit for each position that may be nonzero. It is zero
/// between uses. `Value` is `double`, or `Pair` to solve for two right-hand sides in one pass; a pair
/// counts as nonzero after a solve if its first half does.
template <class Value>
struct StepVector {
  std::vector<Value> values;
  std::vector<std::uint64_t> marks;
  /// The share of nonzeros in recent results, from which the next solve picks its method.
  double density = 0;

  void reserve(int size) {
    if (size <= std::ssize(values)) return;
    values.resize(padded(size));
    marks.resize(values.size() / scan_block);
  }

  void mark(int step) { marks[static_cast<unsigned>(step) / scan_block] |= std::uint64_t{1} << (step & 63); }

  void add(int step, Value value) {
    values[step] += value;
    mark(step);
  }

  /// Calls `visit(step, value)` for the marked steps, in ascending order.
  template <class Visit>
  void for_each(Visit visit) const {
    for (int block = 0; block < std::ssize(marks); ++block) {
      for_each_bit(marks[block], block * scan_block, [&](int step) { visit(step, values[step]); });
    }
  }

  void clear() {
    for (int block = 0; block < std::ssize(marks); ++block) {
      if (dense) {
        std::fill_n(values.data() + block * scan_block, scan_block, Value{});
      } else {
        for_each_bit(marks[block], block * scan_block, [&](int step) { values[step] = Value{}; });
      }
      marks[block] = 0;
    }
    dense = false;
  }

  /// Set by a solve that may have left noise at unmarked positions.
  bool dense = false;
};

}  // namespace mmrstp::lp
