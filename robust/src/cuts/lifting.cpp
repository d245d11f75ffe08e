#include "cuts/lifting.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace mmrstp::robust {
namespace {

/// A trigger is given up once so many of its swaps have closed a cycle.
constexpr std::size_t most_obstacles = 12;
constexpr int steps_between_polls = 64;
/// The edges of a small window, which is a stretch of key path, and of a large one.
constexpr std::array window_edges{10, 24};
/// An arc is a trigger if its value is this far from 0 and from 1.
constexpr double least_hedge = 0.01;
/// How often a trigger's last merit is forgotten, so that its swap is sought before any is taken.
constexpr double forgetting_chance = 0.15;
/// How often a trigger that had no swap last time is tried again.
constexpr double second_chance = 0.2;
constexpr double unknown_merit = stp::unreached<double>;
/// In a smaller adversary the search itself sees far enough.
constexpr int least_size_with_chords = 48;

}  // namespace

Lifter::Lifter(const FlatInstance& instance, VertexIndex root, ProductBounds& bounds)
    : instance_(instance),
      bounds_(bounds),
      tree_(instance.graph, root),
      chords_(instance.graph.vertex_count()),
      packing_(instance.graph, tree_),
      window_(tree_, packing_, instance.graph.vertex_count()),
      search_(instance, tree_, packing_, window_, chords_),
      junctions_(instance, tree_, bounds),
      lengths_(instance.graph.edge_count()),
      upper_(instance.upper.begin(), instance.upper.end()),
      has_swap_(instance.graph.arc_count()),
      merits_(instance.graph.arc_count(), {unknown_merit, unknown_merit}) {}

Strategy Lifter::plain(const Tree& adversary) const {
  Strategy strategy{.tree = adversary};
  for (const EdgeIndex edge : adversary) {
    const double share = bounds_.value(edge);
    strategy.value +=
        static_cast<double>(instance_.lower[edge]) + static_cast<double>(instance_.spread(edge)) * share;
  }
  return strategy;
}

Strategy Lifter::lift(const Tree& adversary, const LiftingOptions& options, const Stop& stop) {
  assert(options.least_gain > 0);
  options_ = options;
  if (options_.kernel == nullptr) options_.kernel = &instance_.graph;
  Strategy strategy = plain(adversary);
  // 1. Orient the adversary from the root, and note where it could be closed into long cycles.
  tree_.lay_out(adversary);
  packing_.clear();
  find_chords();

  // 2. Each arc along or against the adversary that the point uses in part is a trigger. Most have no swap,
  //    or lose their edge to a better one, so they queue by the merit that their swap had last time.
  std::vector<Candidate> queue = list_candidates();
  std::ranges::make_heap(queue, {}, &Candidate::merit);
  has_swap_.clear();
  for (int step = 1; !queue.empty() && (step % steps_between_polls != 0 || !stop.due()); ++step) {
    std::ranges::pop_heap(queue, {}, &Candidate::merit);
    Candidate best = std::move(queue.back());
    queue.pop_back();
    const ArcIndex trigger = best.trigger;
    if (has_swap_.contains(trigger) || !packing_.may_drop(trigger, tree_.position_of(edge_of(trigger))))
      continue;
    // 3. Take the best swap. Any subset of those taken may fire, and the packing sees to it that the
    //    adversary stays connected. `ThetaCutWriter` will turn the swaps' products into linear terms.
    if (best.swap && packing_.add(*best.swap)) {
      has_swap_.insert(trigger);
      strategy.value -= best.swap->gain;
      strategy.swaps.push_back(std::move(*best.swap));
      continue;
    }
    // 4. A swap that is not known yet, or clashes, is sought in what the others have left, and queues again.
    const bool is_first_search = !best.swap;
    const bool has_new_obstacle = !is_first_search && packing_.obstacle() != nowhere;
    if (has_new_obstacle && best.obstacles.size() == most_obstacles) continue;
    if (has_new_obstacle) best.obstacles.push_back(packing_.obstacle());
    const double clashing_merit = is_first_search || has_new_obstacle ? unknown_merit : best.merit;
    seek(best);
    if (is_first_search) merits_[trigger][best.size] = best.merit;
    if (!best.swap || best.merit >= clashing_merit) continue;
    queue.push_back(std::move(best));
    std::ranges::push_heap(queue, {}, &Candidate::merit);
  }
  junctions_.add_to(strategy);
  return strategy;
}

std::vector<Lifter::Candidate> Lifter::list_candidates() {
  std::vector<Candidate> candidates;
  for (TreeIndex position(1); position < tree_.size(); ++position) {
    for (const ArcIndex trigger : {tree_[position].entry, reverse(tree_[position].entry)}) {
      const double share = bounds_.value(trigger);
      if (std::min(share, 1 - share) < least_hedge || repeats_next(trigger)) continue;
      for (const Size size : {small, large}) {
        if (size == large && options_.pieces == 2) continue;
        const double merit = random_.fraction() < forgetting_chance ? unknown_merit : merits_[trigger][size];
        if (merit > 0 || random_.fraction() < second_chance) candidates.push_back({trigger, size, merit});
      }
    }
  }
  work_ += 10 * tree_.size() + 100 * std::ssize(candidates);
  return candidates;
}

void Lifter::find_chords() {
  if (tree_.size() < least_size_with_chords) return chords_.clear();
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    const double share = bounds_.value(edge);
    lengths_[edge] =
        static_cast<double>(instance_.lower[edge]) + static_cast<double>(instance_.spread(edge)) * share / 2;
  }
  work_ += 2 * std::ssize(lengths_);
  chords_.find(*options_.kernel, tree_, lengths_, upper_);
}

// An arc that is used exactly when the next one down is used would only repeat that one's search.
bool Lifter::repeats_next(ArcIndex trigger) {
  const TreeIndex position = tree_.position_of(edge_of(trigger));
  if (trigger != tree_[position].entry || tree_[position].degree != 2 || tree_.is_terminal(position))
    return false;
  const ArcIndex next = tree_[TreeIndex(position + 1)].entry;
  constexpr double nearly = 0.95;
  const double share = bounds_.value(trigger);
  return nearly * bounds_.value(next) <= share && bounds_.value(next) >= nearly * share &&
         bounds_.value(next) - bounds_.given(next).risk_unused(edge_of(trigger)) >= nearly * share;
}

void Lifter::seek(Candidate& candidate) {
  const ArcIndex trigger = candidate.trigger;
  candidate.swap.reset();
  candidate.merit = 0;
  window_.grow(trigger, {candidate.size == small ? 2 : options_.pieces, window_edges[candidate.size]});
  work_ += 20 * std::ssize(window_.edges());
  double spread = 0;
  for (const TreeIndex position : window_.edges())
    spread += static_cast<double>(instance_.spread(tree_.edge_into(position)));
  const double share = bounds_.value(trigger);
  if (std::min(share, 1 - share) * spread <= options_.least_gain) return;
  candidate.swap = search_.find(*options_.kernel, trigger, bounds_.given(trigger), options_.least_gain,
                                candidate.obstacles);
  // A swap that drops much stands in the way of many others.
  if (candidate.swap)
    candidate.merit =
        candidate.swap->gain / std::sqrt(static_cast<double>(candidate.swap->dropped.size()) + 1);
}

}  // namespace mmrstp::robust
