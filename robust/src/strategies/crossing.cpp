#include "strategies/crossing.hpp"

#include <cassert>

namespace mmrstp::robust {
namespace {

/// What is there stays unless the other is better by more than rounding noise.
constexpr double benefit_of_doubt = 1e-6;

}  // namespace

Crossing::Crossing(const FlatInstance& instance, const ProductBounds& bounds)
    : instance_(instance),
      bounds_(bounds),
      exchanges_(instance.graph),
      is_claimed_(instance.graph.edge_count() + instance.graph.vertex_count()),
      last_claims_(instance.graph.edge_count() + instance.graph.vertex_count()),
      is_in_from_(instance.graph.vertex_count()),
      is_in_to_(instance.graph.vertex_count()) {}

std::optional<Strategy> Crossing::cross(const Strategy& from, const Strategy& to) {
  std::vector<Exchange> exchanges = exchanges_.between(from.tree, to.tree);
  closure_.clear();
  claims_.clear();
  is_claimed_.clear();
  add_exchanges(exchanges, from.tree, to.tree);
  const ChoiceIndex first_old = add_swaps(from, Kind::old_swap);
  const ChoiceIndex first_new = add_swaps(to, Kind::new_swap);
  closure_.solve();

  std::vector<Exchange> made;
  for (ChoiceIndex choice; choice < std::ssize(exchanges); ++choice) {
    if (closure_.is_chosen(choice)) made.push_back(std::move(exchanges[choice]));
  }
  Strategy draft;
  const auto take = [&](const Strategy& strategy, ChoiceIndex first, bool if_chosen) {
    for (int swap = 0; swap < std::ssize(strategy.swaps); ++swap) {
      if (closure_.is_chosen(ChoiceIndex(first + swap)) == if_chosen)
        draft.swaps.push_back(strategy.swaps[swap]);
    }
  };
  take(to, first_new, true);
  if (made.empty() && draft.swaps.empty()) return std::nullopt;
  take(from, first_old, false);
  draft.tree = made.empty() ? from.tree : exchanges_.apply(from.tree, made).value();
  work_ += 100 * std::ssize(draft.swaps);
  return draft;
}

void Crossing::add_exchanges(std::span<const Exchange> exchanges, const Tree& from, const Tree& to) {
  if (exchanges.empty()) return;
  const auto mark = [&](const Tree& tree, Marks& marks) {
    marks.clear();
    for (const EdgeIndex edge : tree) {
      marks.insert(instance_.graph.ends(edge).from);
      marks.insert(instance_.graph.ends(edge).to);
    }
    work_ += 3 * std::ssize(tree);
  };
  mark(from, is_in_from_);
  mark(to, is_in_to_);
  for (const auto& [dropped, bought] : exchanges) {
    const double saving = charge(dropped, instance_, bounds_) - charge(bought, instance_, bounds_);
    const Step step{closure_.add_choice(saving - benefit_of_doubt), Kind::exchange};
    for (const auto* edges : {&dropped, &bought}) {
      for (const EdgeIndex edge : *edges) {
        claim(place_of(edge), step, Need::sole);
        for (const VertexIndex end : {instance_.graph.ends(edge).from, instance_.graph.ends(edge).to}) {
          const bool stays = is_in_from_.contains(end) && is_in_to_.contains(end);
          claim(place_of(end), step, stays ? Need::shared : Need::sole);
        }
      }
    }
  }
}

ChoiceIndex Crossing::add_swaps(const Strategy& strategy, Kind kind) {
  assert(kind != Kind::exchange);
  const auto add_choice = [&](double gain) {
    return closure_.add_choice((kind == Kind::new_swap ? gain : -gain) - benefit_of_doubt);
  };
  const ChoiceIndex first = closure_.next_choice();
  for (const Swap& swap : strategy.swaps) {
    const Step step{add_choice(swap.gain), kind, &swap};
    for (const EdgeIndex edge : swap.dropped) claim(place_of(edge), step, Need::sole);
    for (const VertexIndex vertex : swap.freed) claim(place_of(vertex), step, Need::sole);
    for (const VertexIndex vertex : swap.touched) claim(place_of(vertex), step, Need::shared);
  }
  for (const Junction& junction : strategy.junctions) {
    const ChoiceIndex choice = add_choice(junction.gain);
    for (const int swap : {junction.first, junction.second}) {
      if (kind == Kind::new_swap) {
        closure_.add_implication(choice, ChoiceIndex(first + swap));
      } else {
        closure_.add_implication(ChoiceIndex(first + swap), choice);
      }
    }
  }
  return first;
}

void Crossing::claim(PlaceIndex place, const Step& step, Need need) {
  if (is_claimed_.insert(place)) last_claims_[place] = no_claim;
  for (int next = last_claims_[place]; next != no_claim; next = claims_[next].earlier) {
    const Step& other = claims_[next].step;
    if (other.kind == step.kind || (need == Need::shared && claims_[next].need == Need::shared)) continue;
    if (step.swap != nullptr && other.swap != nullptr && are_exempt(*step.swap, *other.swap, instance_.graph))
      continue;
    if (step.kind > other.kind) {
      closure_.add_implication(step.choice, other.choice);
    } else {
      closure_.add_implication(other.choice, step.choice);
    }
  }
  claims_.push_back({step, need, last_claims_[place]});
  last_claims_[place] = static_cast<int>(claims_.size()) - 1;
  work_ += 12;
}

}  // namespace mmrstp::robust
