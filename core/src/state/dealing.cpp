// Dealing open nodes by the rule "longest processing time first" (Graham, 1969).
#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <numeric>

#include "state/packing.hpp"

namespace mmrstp::core {
namespace {

/// The logarithm of a subtree's work rises by the first of these from no gap to the widest one. It falls by
/// the second from a branch that leaves the parent's point where it is to one that moves it by a whole unit.
constexpr double log_work_per_gap = 3;
constexpr double log_work_per_distance = 1.5;

/// Up to a common factor.
double expected_work(const OpenNode& node, double least_bound, double objective) {
  const double widest_gap = objective - least_bound;
  const double gap = std::isfinite(widest_gap) && widest_gap > 0 ? (objective - node.bound) / widest_gap : 1;
  const double distance = node.branch ? std::clamp(node.branch->distance, 0.0, 1.0) : 0;
  return std::exp(log_work_per_gap * gap - log_work_per_distance * distance);
}

}  // namespace

std::vector<SearchState> deal(const SearchState& state, int count, double objective) {
  assert(count > 0);
  const Frontier whole = unpack(state);
  std::vector<double> works;
  works.reserve(whole.nodes.size());
  for (const OpenNode& node : whole.nodes)
    works.push_back(expected_work(node, whole.nodes.front().bound, objective));
  std::vector<std::size_t> hardest_first(works.size());
  std::iota(hardest_first.begin(), hardest_first.end(), 0);
  std::ranges::stable_sort(hardest_first, std::greater{}, [&](std::size_t node) { return works[node]; });

  // Each node goes to the hand that has least to do.
  std::vector<std::size_t> owners(works.size());
  std::vector<double> loads(count);
  for (const std::size_t node : hardest_first) {
    owners[node] = std::ranges::min_element(loads) - loads.begin();
    loads[owners[node]] += works[node];
  }
  std::vector<Frontier> hands(count, {.pool = whole.pool});
  for (std::size_t node = 0; node < owners.size(); ++node)
    hands[owners[node]].nodes.push_back(whole.nodes[node]);
  std::vector<SearchState> parts;
  for (const Frontier& hand : hands) {
    SearchState& part = parts.emplace_back(pack(hand, std::numeric_limits<std::int64_t>::max()));
    part.model = state.model;
    part.pseudocosts = state.pseudocosts;
    part.root_proof = state.root_proof;
  }
  return parts;
}

}  // namespace mmrstp::core
