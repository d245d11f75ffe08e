#include "strategies/adversary_search.hpp"

#include <cassert>
#include <cmath>
#include <utility>

namespace mmrstp::robust {
namespace {

/// The first few answers look at the whole graph and renew the kernel.
constexpr int first_whole_answers = 3;
constexpr int kernel_memory = 20;
/// An edge that the point uses this much is in the kernel, since it may well be free when the trigger fires.
constexpr double least_kernel_share = 0.1;
constexpr std::size_t remembered_answers = 30;
constexpr int crossings = 2;
/// How often an answer crosses with a new tree, and does not descend from the last one.
constexpr double restart_chance = 0.25;
/// The parameter `swap_gain` is for an adversary of up to so many edges; a larger one
/// has more swaps, each a smaller part.
constexpr double edges_per_swap_gain = 100;
constexpr double negligible_gain = 1e-3;
/// How often the next answer starts from the tree of the strategy that has been made of the last.
constexpr double following_chance = 0.3;
/// An edge's relief is learnt only while an adversary has it. So it starts high, and each search adds noise;
/// otherwise an edge that once looked dear would never be tried again. Noise by edge cancels along a long
/// path, so all edges share a further amount, from this range.
constexpr double first_relief = 0.7;
constexpr double relief_drift = 0.2;
constexpr double relief_noise = 0.2;
constexpr double least_shared_relief = -0.4;
constexpr double most_shared_relief = 0.2;
/// Swaps can take all of an edge's charge away until the point leaves less than one part in so many of it.
constexpr double stake_slope = 4;

}  // namespace

AdversarySearch::AdversarySearch(const Context& context, const ReplyPool& pool, VertexIndex root,
                                 ProductBounds& bounds, std::uint64_t seed)
    : context_(context),
      instance_(context.instance()),
      pool_(pool),
      random_(seed),
      bounds_(bounds),
      lifter_(instance_, root, bounds),
      kernel_(instance_.graph, kernel_memory),
      in_whole_graph_(instance_.graph),
      in_kernel_(kernel_.graph()),
      exchanges_(instance_.graph),
      relief_(instance_.graph.edge_count(), first_relief),
      relieved_(instance_.graph.edge_count()),
      costs_(instance_.graph.edge_count()) {}

void AdversarySearch::recall(Memory memory) {
  assert(answers_ == 0 && memory.relief.size() == relief_.size());
  relief_ = std::move(memory.relief);
  recent_ = std::move(memory.recent);
  for (const Tree& adversary : recent_) kernel_.use(adversary);
}

AdversarySearch::Reach AdversarySearch::reach_of(int answer) const {
  return answer < first_whole_answers || answer % context_.parameters().kernel_period == 0
             ? Reach::whole_graph
             : Reach::kernel;
}

Strategy AdversarySearch::answer(double gap) {
  const Reach reach = reach_of(answers_++);
  draw_costs();
  Tree adversary = choose_adversary(reach);
  if (recent_.size() >= remembered_answers)
    recent_.erase(recent_.begin() + random_.below(recent_.size() / 2));
  recent_.push_back(std::move(adversary));
  LiftingOptions options = lifting_options(gap);
  if (reach == Reach::whole_graph) options.kernel = nullptr;
  return lift(recent_.back(), options);
}

void AdversarySearch::learn(const Strategy& strategy) {
  note_use(strategy);
  if (random_.fraction() < following_chance && kernel_.holds(strategy.tree)) recent_.back() = strategy.tree;
  if (reach_of(answers_ - 1) == Reach::whole_graph) renew_kernel();
  // The next answer starts from this tree, and may be confined to the kernel.
  assert(kernel_.holds(recent_.back()));
}

double AdversarySearch::stake(EdgeIndex edge) const {
  return static_cast<double>(instance_.spread(edge)) * share(edge) *
         std::min(1.0, stake_slope * (1 - share(edge)));
}

void AdversarySearch::draw_costs() {
  const double shared = std::lerp(least_shared_relief, most_shared_relief, random_.fraction());
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    costs_[edge] = static_cast<double>(instance_.spread(edge)) * share(edge);
    if (costs_[edge] > 0 && context_.options().lifting) {
      const double relief = relief_[edge] + shared + relief_noise * (random_.fraction() - 0.5);
      costs_[edge] -= std::clamp(relief, 0.0, 1.0) * stake(edge);
    }
    costs_[edge] += static_cast<double>(instance_.lower[edge]);
  }
  work_ += 5 * std::ssize(costs_);
}

// Local search alone ends a little above the minimum, and where intervals are narrow that is much of the
// regret. Crossing keeps the best that any recent tree has found in each part of the graph.
Tree AdversarySearch::choose_adversary(Reach reach) {
  stp::Heuristics<double>& heuristics = reach == Reach::kernel ? in_kernel_ : in_whole_graph_;
  const auto terminals = instance_.graph.terminals();
  const auto new_tree = [&] {
    Tree tree = heuristics.grow(costs_, terminals[random_.below(terminals.size())], context_.stop());
    heuristics.improve(tree, costs_, context_.stop());
    return tree;
  };
  Tree tree = recent_.empty() ? new_tree() : recent_.back();
  const auto cross_with_one_of = [&](std::span<const Tree> others) {
    if (others.empty()) return;
    const Tree& other = others[random_.below(others.size())];
    if (reach == Reach::whole_graph || kernel_.holds(other)) exchanges_.cross<double>(tree, other, costs_);
  };
  for (int count = 0; count < crossings; ++count) cross_with_one_of(recent_);
  cross_with_one_of(pool_.trees());
  if (random_.fraction() < restart_chance) {
    exchanges_.cross<double>(tree, new_tree(), costs_);
  } else {
    heuristics.improve(tree, costs_, context_.stop());
  }
  return tree;
}

LiftingOptions AdversarySearch::lifting_options(double gap) const {
  if (!context_.options().lifting) return {.seeks_swaps = false};
  const auto size = static_cast<double>(recent_.empty() ? 1 : recent_.back().size() + 1);
  const double part = std::min(1.0, edges_per_swap_gain / size);
  return {.least_gain = context_.parameters().swap_gain * gap * part + negligible_gain,
          .kernel = &kernel_,
          .seeks_junctions = context_.transcript() == nullptr};
}

Strategy AdversarySearch::lift(const Tree& adversary, double gap) {
  return lift(adversary, lifting_options(gap));
}

Strategy AdversarySearch::lift(const Tree& adversary, const LiftingOptions& options) {
  Strategy strategy = lifter_.lift({.tree = adversary}, options, context_.stop());
  note_use(strategy);
  return strategy;
}

void AdversarySearch::note_use(const Strategy& strategy) {
  kernel_.use(strategy.tree);
  for (const Swap& swap : strategy.swaps) kernel_.use(swap.bought);
  learn_relief(strategy);
  lifter_.remember(strategy);
}

void AdversarySearch::learn_relief(const Strategy& strategy) {
  for (const Swap& swap : strategy.swaps) {
    double total = 0;
    for (const EdgeIndex edge : swap.dropped) total += stake(edge);
    for (const EdgeIndex edge : swap.dropped) relieved_[edge] += total > 0 ? swap.gain / total : 0;
  }
  for (const EdgeIndex edge : strategy.tree) {
    if (stake(edge) > 0) relief_[edge] += relief_drift * (std::min(relieved_[edge], 1.0) - relief_[edge]);
    relieved_[edge] = 0;
  }
}

void AdversarySearch::renew_kernel() {
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    if (share(edge) >= least_kernel_share) kernel_.use({&edge, 1});
  }
  kernel_.renew();
}

std::int64_t AdversarySearch::work() const {
  return work_ + lifter_.work() + kernel_.work() + in_whole_graph_.work() + in_kernel_.work() +
         exchanges_.work();
}

}  // namespace mmrstp::robust
