// A weighted mean of theta cuts and of duals for the master's other rows, and the bound that they give.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "instance/flat_instance.hpp"
#include "mmrstp/lp/problem.hpp"

namespace mmrstp::robust {

/// The scaled regret of a leafless arborescence is at least `offset` plus the costs of its arcs.
struct ArcBound {
  Cost offset = 0;
  /// Not negative.
  std::vector<Cost> costs;
};

/// The sums are exact, and whatever is read off them is rounded to the safe side, in units of 1 / `scale()`.
class MeanCut {
 public:
  using Wide = __int128_t;

  /// Each is weighted. Theta times `weight` is at most `constant` plus the `coefficients` on the arcs.
  struct Sums {
    std::vector<Wide> coefficients;
    Wide constant = 0;
    std::vector<Wide> loads;
    Wide dual_objective = 0;
    std::int64_t weight = 0;
  };

  explicit MeanCut(const FlatInstance& instance);

  [[nodiscard]] const Sums& sums() const { return sums_; }

  void resume(Sums sums) { sums_ = std::move(sums); }

  /// Takes a row of `ThetaCutWriter`, and the scaled duals of a `stp::Projection`.
  void add(const lp::Row& cut, std::span<const Cost> loads, Cost dual_objective, std::int64_t weight);

  [[nodiscard]] Cost scale() const { return scale_; }

  /// With theta replaced by the cut, the master's objective is a cost for each arc, of which the duals take a
  /// part. The bound is for the arborescences whose arcs are all `usable`, which no arc into the root is.
  [[nodiscard]] ArcBound bound(const std::vector<bool>& usable) const;

 private:
  /// The mean that a sum stands for, rounded up.
  [[nodiscard]] Wide mean(Wide sum) const;

  const FlatInstance& instance_;
  Cost scale_;
  Sums sums_;
};

}  // namespace mmrstp::robust
