// What a swap gains if the adversary makes it only where it pays.
#pragma once

#include <vector>

#include "cuts/product_bounds.hpp"
#include "cuts/strategy.hpp"

namespace mmrstp::robust {

/// A swap saves most if the tree uses all that it drops and nothing that it buys. Each edge that turns out
/// otherwise is a *setback*, and takes its spread off the saving. Some setbacks are *conceded*, and what is
/// left is the *prize*. The adversary can always keep its tree, so no other setback costs more than the
/// prize.
class Concessions {
 public:
  explicit Concessions(const FlatInstance& instance) : instance_(instance) {}

  /// Concedes the likeliest setbacks, as many as give the greatest gain, and enters that in the swap.
  void choose(Swap& swap, const ProductBounds::View& given);

 private:
  struct Setback {
    double risk;
    double spread;
  };

  const FlatInstance& instance_;
  std::vector<Setback> setbacks_;
};

}  // namespace mmrstp::robust
