#include "strategies/lifting.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace mmrstp::robust {
namespace {

/// A trigger is given up once so many of its swaps have closed a cycle.
constexpr std::size_t most_obstacles = 12;
constexpr int steps_between_polls = 64;
/// A small window is a stretch of key path, a large one may hold a key vertex, and a huge one several. Huge
/// ones are dear, so only some triggers get one. Each window has a random part of its most edges.
constexpr std::array window_edges{14, 34, 67};
constexpr double least_window_part = 0.3;
constexpr double huge_window_chance = 0.06;
/// A swap that drops much stands in the way of many others, so its merit is its gain over a power of that
/// number. Each lifting draws the power, and each merit gets noise, so that crossing has a choice.
constexpr double most_size_exponent = 0.6;
constexpr double merit_noise = 1;
/// An arc is a trigger if its value is this far from 0 and from 1.
constexpr double least_hedge = 0.01;
/// The trees that join or leave the adversary at a vertex can have swaps of their own, whose trigger is that
/// *side arc*. Those give way to many others, and so need tight bounds. Few are good, so few get a search.
constexpr double thoroughness_of_side_arcs = 2;
constexpr double side_arc_chance = 0.2;
/// Each edge of the adversary lists the side arcs at its ends, which at a hub would take quadratic time.
constexpr int most_edges_at_side_arc = 8;
/// How often a trigger's last merit is forgotten, so that its swap is sought before any is taken.
constexpr double forgetting_chance = 0.08;
/// How often a trigger that had no swap last time is tried again.
constexpr double second_chance = 0.1;
constexpr double unknown_merit = stp::unreached<double>;
/// In a smaller adversary the search itself sees far enough.
constexpr int least_size_with_chords = 48;

}  // namespace

Lifter::Lifter(const FlatInstance& instance, VertexIndex root, ProductBounds& bounds)
    : instance_(instance),
      bounds_(bounds),
      tree_(instance.graph, root),
      chords_(instance.graph.vertex_count()),
      packing_(instance.graph, tree_, bounds),
      window_(tree_, packing_, instance.graph.vertex_count()),
      search_(instance, tree_, packing_, window_, chords_),
      concessions_(instance),
      junctions_(instance, tree_, bounds),
      lengths_(instance.graph.edge_count()),
      upper_(instance.upper.begin(), instance.upper.end()),
      library_(instance.graph.arc_count()),
      has_swap_(instance.graph.arc_count()),
      merits_(instance.graph.arc_count(), {unknown_merit, unknown_merit}) {}

Strategy Lifter::pack(Strategy draft, const LiftingOptions& options) {
  assert(options.least_gain > 0);
  options_ = options;
  Strategy strategy{.tree = std::move(draft.tree)};
  strategy.value = charge(strategy.tree, instance_, bounds_);
  tree_.lay_out(strategy.tree);
  packing_.clear();
  has_swap_.clear();
  // Arcs that are near by number are mostly near in the graph, so this order spares the cache.
  std::ranges::stable_sort(draft.swaps, {}, &Swap::trigger);
  for (Swap& swap : draft.swaps) renew(swap);
  std::ranges::stable_sort(draft.swaps, std::greater{}, &Swap::gain);
  for (Swap& swap : draft.swaps) {
    if (swap.gain > options_.least_gain && packing_.fit(swap)) take(std::move(swap), strategy);
  }
  work_ += 400 * std::ssize(draft.swaps);
  return strategy;
}

void Lifter::take(Swap swap, Strategy& strategy) {
  if (!swap.rivals.empty()) concessions_.choose(swap, bounds_.given(swap.trigger));
  if (swap.gain <= options_.least_gain) return;
  packing_.enter(swap);
  has_swap_.insert(swap.trigger);
  strategy.value -= swap.gain;
  strategy.swaps.push_back(std::move(swap));
}

void Lifter::revalue(Swap& swap) {
  swap.gain = 0;
  if (bounds_.value(swap.trigger) >= least_hedge) concessions_.choose(swap, bounds_.given(swap.trigger));
  work_ += 200;
}

void Lifter::renew(Swap& swap) {
  std::erase_if(swap.bought, [&](EdgeIndex edge) { return tree_.position_of(edge) != nowhere; });
  swap.rivals.clear();
  swap.bonus = 0;
  revalue(swap);
}

void Lifter::remember(const Strategy& strategy) {
  library_.add(strategy);
  work_ += 60 * std::ssize(strategy.swaps);
}

void Lifter::revalue(Strategy& strategy) {
  strategy.value = charge(strategy.tree, instance_, bounds_);
  for (Swap& swap : strategy.swaps) {
    revalue(swap);
    strategy.value -= swap.gain;
  }
  for (Junction& junction : strategy.junctions) {
    const Swap& first = strategy.swaps[junction.first];
    const Swap& second = strategy.swaps[junction.second];
    junction.gain = first.gain > 0 && second.gain > 0 ? bounds_.given(first.trigger).least(second.trigger) *
                                                            static_cast<double>(junction.saving)
                                                      : 0;
    strategy.value -= junction.gain;
  }
  work_ += 5 * std::ssize(strategy.tree);
}

Strategy Lifter::adopt(Strategy draft, const LiftingOptions& options) {
  Strategy strategy = pack(std::move(draft), options);
  if (options.seeks_junctions) junctions_.add_to(strategy);
  return strategy;
}

Strategy Lifter::lift(Strategy draft, const LiftingOptions& options, const Stop& stop) {
  size_exponent_ = most_size_exponent * random_.fraction();
  graph_ = options.kernel != nullptr && options.kernel->holds(draft.tree) ? &options.kernel->graph()
                                                                          : &instance_.graph;
  // 1. Orient the adversary from the root, and note where it could be closed into long cycles.
  Strategy strategy = pack(std::move(draft), options);
  if (!options.seeks_swaps) return strategy;
  find_chords();

  // 2. Each arc along, against or beside the adversary that the point uses in part is a trigger. Most have no
  //    swap, or lose their edge to a better one, so they queue by the merit that their swap had last time.
  //    Those that have none to go by are sought at once, in the tree's order.
  std::vector<Candidate> queue = list_candidates();
  const auto goes_on = [&](int step) { return step % steps_between_polls != 0 || !stop.due(); };
  for (int next = 0; next < std::ssize(queue) && goes_on(next); ++next) {
    if (queue[next].merit == unknown_merit) seek_first(queue[next]);
  }
  std::erase_if(queue, [](const Candidate& candidate) { return candidate.is_sought && !candidate.swap; });
  std::ranges::make_heap(queue, {}, &Candidate::merit);
  for (int step = 1; !queue.empty() && goes_on(step); ++step) {
    std::ranges::pop_heap(queue, {}, &Candidate::merit);
    Candidate best = std::move(queue.back());
    queue.pop_back();
    if (!is_open(best.trigger, best.anchor)) continue;
    // 3. Take the best swap. Any subset of those taken may fire, and the packing sees to it that the
    //    adversary stays connected. `ThetaCutWriter` will turn the swaps' products into linear terms.
    if (best.swap && packing_.fit(*best.swap)) {
      take(std::move(*best.swap), strategy);
      continue;
    }
    // 4. A swap that is not known yet, or clashes, is sought in what the others have left, and queues again.
    //    One of the library is valued instead, and has no second chance.
    const bool is_first_search = !best.is_sought;
    const bool has_new_obstacle = !is_first_search && packing_.obstacle() != nowhere;
    if (!is_first_search && best.known != nullptr) continue;
    if (has_new_obstacle && best.obstacles.size() == most_obstacles) continue;
    if (has_new_obstacle) best.obstacles.push_back(packing_.obstacle());
    const double clashing_merit = is_first_search || has_new_obstacle ? unknown_merit : best.merit;
    if (is_first_search) {
      seek_first(best);
    } else {
      seek(best);
    }
    if (!best.swap || best.merit >= clashing_merit) continue;
    queue.push_back(std::move(best));
    std::ranges::push_heap(queue, {}, &Candidate::merit);
  }
  if (options.seeks_junctions) junctions_.add_to(strategy);
  return strategy;
}

std::vector<Lifter::Candidate> Lifter::list_candidates() {
  std::vector<Candidate> candidates;
  const auto is_trigger = [&](ArcIndex arc, TreeIndex anchor) {
    return std::min(bounds_.value(arc), 1 - bounds_.value(arc)) >= least_hedge && is_open(arc, anchor);
  };
  const stp::FlatGraph& graph = instance_.graph;
  for (TreeIndex position(1); position < tree_.size(); ++position) {
    const auto list_side_arcs = [&](VertexIndex vertex, bool are_joining) {
      if (tree_[tree_.position_of(vertex)].degree > most_edges_at_side_arc) return;
      for (const stp::OutArc& out : graph.out(vertex)) {
        const ArcIndex arc = are_joining ? reverse(out.arc) : out.arc;
        if (tree_.position_of(edge_of(arc)) == nowhere && is_trigger(arc, position))
          list_candidates_of(arc, position, candidates);
      }
    };
    for (const ArcIndex arc : {tree_[position].entry, reverse(tree_[position].entry)}) {
      if (is_trigger(arc, position) && !repeats_next(arc)) list_candidates_of(arc, position, candidates);
      if (bounds_.thoroughness() < thoroughness_of_side_arcs || bounds_.value(arc) < least_hedge) continue;
      list_side_arcs(graph.tail(arc), true);
      list_side_arcs(graph.head(arc), false);
    }
  }
  work_ += 10 * tree_.size() + 100 * std::ssize(candidates);
  return candidates;
}

void Lifter::list_candidates_of(ArcIndex trigger, TreeIndex anchor, std::vector<Candidate>& candidates) {
  for (Swap& known : library_.of(trigger)) {
    if (std::ranges::all_of(known.dropped,
                            [&](EdgeIndex edge) { return tree_.position_of(edge) != nowhere; }))
      candidates.push_back(
          {.trigger = trigger, .anchor = anchor, .merit = draw_merit(known), .known = &known});
  }
  if (tree_.edge_into(anchor) != edge_of(trigger) && random_.fraction() >= side_arc_chance) return;
  for (const Size size : {small, large, huge}) {
    if (size == huge && random_.fraction() >= huge_window_chance) continue;
    const double merit =
        size == huge || random_.fraction() < forgetting_chance ? unknown_merit : merits_[trigger][size];
    if (merit > 0 || random_.fraction() < second_chance) candidates.push_back({trigger, anchor, size, merit});
  }
}

double Lifter::draw_merit(const Swap& swap) {
  const auto size = static_cast<double>(swap.dropped.size() + 1);
  return swap.gain / std::pow(size, size_exponent_) * (1 + merit_noise * random_.fraction());
}

bool Lifter::is_open(ArcIndex trigger, TreeIndex anchor) const {
  return !has_swap_.contains(trigger) && packing_.may_drop(trigger, anchor);
}

void Lifter::find_chords() {
  if (tree_.size() < least_size_with_chords) return chords_.clear();
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    const double share = bounds_.value(edge);
    lengths_[edge] =
        static_cast<double>(instance_.lower[edge]) + static_cast<double>(instance_.spread(edge)) * share / 2;
  }
  work_ += 2 * std::ssize(lengths_);
  chords_.find(*graph_, tree_, lengths_, upper_);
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
  window_.grow(trigger, candidate.anchor, draw_shape(candidate.size));
  work_ += 20 * std::ssize(window_.edges());
  double spread = 0;
  for (const TreeIndex position : window_.edges())
    spread += static_cast<double>(instance_.spread(tree_.edge_into(position)));
  const double share = bounds_.value(trigger);
  if (std::min(share, 1 - share) * spread <= options_.least_gain) return;
  candidate.swap =
      search_.find(*graph_, trigger, bounds_.given(trigger), options_.least_gain, candidate.obstacles);
  if (candidate.swap) candidate.merit = draw_merit(*candidate.swap);
}

void Lifter::recall(Candidate& candidate) {
  Swap& known = *candidate.known;
  const auto is_left = [&](EdgeIndex edge) {
    return packing_.may_drop(known.trigger, tree_.position_of(edge));
  };
  if (!std::ranges::all_of(known.dropped, is_left)) return;
  Swap swap = known;
  renew(swap);
  known.gain = (known.gain + swap.gain) / 2;
  if (swap.gain <= options_.least_gain) return;
  candidate.merit = draw_merit(swap);
  candidate.swap = std::move(swap);
}

void Lifter::seek_first(Candidate& candidate) {
  candidate.is_sought = true;
  if (candidate.known != nullptr) return recall(candidate);
  seek(candidate);
  if (candidate.size != huge) merits_[candidate.trigger][candidate.size] = candidate.merit;
}

WindowShape Lifter::draw_shape(Size size) {
  const double part = least_window_part + (1 - least_window_part) * random_.fraction();
  const int pieces = size == huge ? static_cast<int>(random_.between(4, Window::most_pieces)) : 2 + size;
  return {pieces, static_cast<int>(part * window_edges[size])};
}

}  // namespace mmrstp::robust
