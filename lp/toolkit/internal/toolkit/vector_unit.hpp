// Run-time choice of vector instructions.
//
// Only loops whose result does not depend on the vector width go through here: each element is computed
// on its own, without fused multiply-adds, and reductions are maxima, bitwise ors or sums in a fixed order.
// So results are the same on every x86-64 processor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
#include <vector>

namespace mmrstp {

/// Two doubles that are added and multiplied side by side.
using Pair = double __attribute__((vector_size(16)));

template <class Real, int width>
struct VectorOf {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias of a dependent type.
  typedef Real Type __attribute__((vector_size(width * sizeof(Real))));
};

/// Starts each array on a cache line, so that no vector load straddles two.
template <class Item>
struct LineAllocator {
  using value_type = Item;
  static constexpr std::align_val_t line{64};

  LineAllocator() = default;

  template <class Other>
  LineAllocator(const LineAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) { return static_cast<Item*>(::operator new(count * sizeof(Item), line)); }

  void deallocate(Item* items, std::size_t /*count*/) { ::operator delete(items, line); }

  bool operator==(const LineAllocator&) const = default;
};

template <class Item>
using AlignedVector = std::vector<Item, LineAllocator<Item>>;

enum class VectorUnit : std::uint8_t { baseline, avx2, avx512 };

/// The widest unit of this processor.
inline VectorUnit widest_vector_unit() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    return VectorUnit::avx512;
  }
  if (__builtin_cpu_supports("avx2")) return VectorUnit::avx2;
#endif
  return VectorUnit::baseline;
}

/// The unit in use. Only tests change it, to compare the units.
inline VectorUnit vector_unit = widest_vector_unit();

#if defined(__x86_64__)
#define MMRSTP_AVX2 gnu::target("avx2")
#define MMRSTP_AVX512 gnu::target("avx512f,avx512dq,avx512vl,avx512bw")
#else
#define MMRSTP_AVX2
#define MMRSTP_AVX512
#endif

/// Promises that the arrays of the next loop do not overlap.
#if defined(__clang__)
#define MMRSTP_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define MMRSTP_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

template <class Loop>
[[MMRSTP_AVX2, gnu::flatten]] auto run_with_avx2(const Loop& loop) {
  return Loop(loop)(std::integral_constant<int, 4>{});
}

template <class Loop>
[[MMRSTP_AVX512, gnu::flatten]] auto run_with_avx512(const Loop& loop) {
  return Loop(loop)(std::integral_constant<int, 8>{});
}

/// Runs `loop` as compiled for the unit in use, telling it how many doubles a vector holds.
/// It should capture by value, or it may not vectorise.
template <class Loop>
auto vectorised_by_width(const Loop& loop) {
  if (vector_unit == VectorUnit::avx512) return run_with_avx512(loop);
  if (vector_unit == VectorUnit::avx2) return run_with_avx2(loop);
  return loop(std::integral_constant<int, 2>{});
}

/// The same for a loop that the compiler vectorises by itself.
template <class Loop>
auto vectorised(const Loop& loop) {
  return vectorised_by_width([loop](auto /*width*/) { return loop(); });
}

}  // namespace mmrstp
