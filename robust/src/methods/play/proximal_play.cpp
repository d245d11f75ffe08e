#include "methods/play/proximal_play.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"
#include "stp/proximal_bound.hpp"

namespace mmrstp::robust {
namespace {

/// The adversary overlooks an arc of a small value, which saves many triggers but limits the bound. So that
/// value falls as this over the steps.
constexpr double seen_steps = 0.7;
constexpr double coarsest_seen_value = 0.01;
constexpr double finest_seen_value = 0.001;
/// Thorough cuts are deep but steep, which only short moves can bear. So the thoroughness grows by 1 in so
/// many steps.
constexpr double steps_per_thoroughness = 150;
constexpr double least_thoroughness = 0.3;
/// The deviation of an arc's cost counts as at least this part of its spread and the typical one.
constexpr double deviation_floor = 0.08;
/// Cuts are sought in every step while the point is young or threads are idle, and else in a step in so many.
constexpr int steps_per_separation = 3;
constexpr int young_steps = 6;
/// A lane has two tasks, which do not last the whole step.
constexpr double lanes_per_thread = 0.63;
/// Polishing is tried if negative costs take this part of the gap.
constexpr double least_polishing_gain = 0.2;
constexpr int polishing_steps = 6;

/// A mean in which no edge counts for more than a few medians, or one link that may fail would be all of it.
double typical_spread(const FlatInstance& instance, const Tree& tree) {
  std::vector<Cost> spreads;
  for (const EdgeIndex edge : tree) {
    if (instance.spread(edge) > 0) spreads.push_back(instance.spread(edge));
  }
  if (spreads.empty()) return 1;
  const auto middle = spreads.begin() + std::ssize(spreads) / 2;
  std::ranges::nth_element(spreads, middle);
  constexpr Cost most_medians = 30;
  double sum = 0;
  for (const Cost spread : spreads) sum += static_cast<double>(std::min(spread, most_medians * *middle));
  return sum / static_cast<double>(spreads.size());
}

}  // namespace

template <class Find>
void ProximalPlay::settle_on(Cost gap, const Find& find) {
  const int count = lane_count();
  std::vector<Strategy> strategies(count);
  std::vector<Work> works(count);
  newest_cuts_.resize(count);
  core::for_each_index(count, context_.threads(), [&](int lane) {
    const Work before = lanes_[lane].work();
    strategies[lane] = find(lanes_[lane]);
    newest_cuts_[lane] = lanes_[lane].write(strategies[lane], static_cast<double>(gap));
    works[lane] = lanes_[lane].work() - before;
  });
  ledger_.note_overlap(std::reduce(works.begin(), works.end()) - std::ranges::max(works));
  for (int lane = 0; lane < count; ++lane) {
    // Each lane learns from another in each step, and goes on from its own strategy.
    if (count > 1) lanes_[lane].strategies().keep(strategies[(lane + 1 + steps_ % (count - 1)) % count]);
    lanes_[lane].strategies().keep(strategies[lane]);
    if (std::ssize(cuts_) == context_.parameters().play_cuts) cuts_.pop_front();
    cuts_.push_back(newest_cuts_[lane]);
    ledger_.count_cuts(strategies[lane].swaps.empty() ? CutFamily::plain_theta : CutFamily::lifted_theta);
  }
}

ProximalPlay::ProximalPlay(const Context& context, const ReplyPool& pool, const Tree& start, VertexIndex root,
                           lp::ColumnIndex theta, std::vector<bool> usable, Cost gap, const SavedPlay* state,
                           const StrategyPool::Memory& strategies)
    : context_(context),
      instance_(context.instance()),
      usable_(std::move(usable)),
      root_(root),
      projection_(instance_.graph, root),
      mean_cut_(instance_, context.lemmas()),
      seen_(usable_.size()),
      last_costs_(usable_.size()),
      variances_(usable_.size()),
      least_deviations_(usable_.size()),
      lengths_(usable_.size()) {
  // Each stage takes much memory, and the stop may stand for a limit on that.
  if (context.stop().due()) return;
  const int lanes =
      std::clamp(static_cast<int>(lanes_per_thread * context.threads()), 1, context.parameters().play_lanes);
  for (int lane = 0; lane < lanes && !context.stop().due(); ++lane)
    lanes_.emplace_back(context, pool, root, theta, context.options().seed + lane * Random(lane).next());
  if (context.stop().due()) return;
  const double typical = typical_spread(instance_, start);
  const auto scale = static_cast<double>(mean_cut_.scale());
  std::vector<Cost> midpoints(usable_.size());
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc) {
    const EdgeIndex edge = edge_of(arc);
    midpoints[arc] = (instance_.lower[edge] + instance_.upper[edge]) * mean_cut_.scale() / 2;
    least_deviations_[arc] =
        deviation_floor * scale * (static_cast<double>(instance_.spread(edge)) + typical);
    variances_[arc] = 2 * least_deviations_[arc] * least_deviations_[arc];
  }
  stp::TreeBuilder builder(instance_.graph);
  const auto arcs = builder.orient(start, root);
  for (const ArcIndex arc : arcs) usable_[arc] = true;
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc) {
    if (!usable_[arc]) midpoints[arc] = stp::unreached<Cost> / 2;
  }
  if (state != nullptr) {
    resume(*state);
  } else {
    projection_.start(midpoints, arcs, context.stop());
    centre_.assign(projection_.point().begin(), projection_.point().end());
  }
  if (context.stop().due()) return;
  show_point();
  settle_on(gap, [&, real_gap = static_cast<double>(gap)](CutGenerator& lane) {
    lane.strategies().recall(strategies);
    lane.load(seen_, binding_cuts_);
    return lane.improve(lane.mix(real_gap, context.stop()), real_gap);
  });
}

void ProximalPlay::resume(const SavedPlay& state) {
  assert(state.steps > 0 && state.centre.size() == usable_.size());
  steps_ = state.steps;
  centre_ = state.centre;
  costs_ = mean_costs_ = state.mean_costs;
  variances_ = state.variances;
  projection_.resume(state.point, state.rows);
  mean_cut_.resume(state.sums);
  for (CutGenerator& lane : lanes_) lane.adversary_search().recall(state.memory);
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc)
    usable_[arc] = usable_[arc] || state.point[arc] > 0;
}

SavedPlay ProximalPlay::save() const {
  const auto point = projection_.point();
  return {steps_,     {point.begin(), point.end()}, centre_,          mean_costs_,
          variances_, projection_.rows(),           mean_cut_.sums(), adversary_search().memory()};
}

// The search for adversaries answers the last point, so it need not wait for the move. Its answer loses
// little by being a step old, since only the parts that are still good get into the cut.
void ProximalPlay::take_step(Cost gap) {
  assert(!cuts_.empty());
  ++steps_;
  const int count = lane_count();
  const int threads = context_.threads();
  const auto own_work = [&] { return work_ + projection_.work() - projection_.overlap(); };
  const Work before = work();
  Work moving = -own_work();
  // By lane. The last task of the mixing seeks the arborescence's cuts.
  std::vector<Work> answering(count);
  std::vector<Work> mixing(count + 1);
  const auto mix = [&](int lane) {
    if (lane < count) {
      mixing[lane] = lanes_[lane].mix_ahead(seen_, binding_cuts_, context_.stop());
    } else if (steps_ <= young_steps || count > 1 || steps_ % steps_per_separation == 0) {
      const Work start = own_work();
      projection_.seek_cuts(count > 1 ? threads : 1, context_.stop());
      mixing[lane] = own_work() - start;
    }
  };
  for (CutGenerator& lane : lanes_) lane.set_aside(static_cast<double>(gap));
  core::for_each_index(count + 1, threads, [&](int task) {
    if (task == 0) {
      move();
      show_point();
      moving += own_work();
      core::for_each_index(count + 1, threads, mix);
    } else {
      answering[task - 1] = lanes_[task - 1].answer_aside();
    }
  });
  const Work span =
      std::max({moving + std::ranges::max(mixing), std::ranges::max(answering), (work() - before) / threads});
  ledger_.note_overlap(work() - before - span);
  settle_on(gap, [](CutGenerator& lane) { return lane.finish(); });
}

void ProximalPlay::adopt(const Tree& adversary, Cost gap) {
  CutGenerator& lane = lanes_.front();
  lane.strategies().keep(lane.lift(adversary, static_cast<double>(gap)));
}

void ProximalPlay::move() {
  // 1. The point moves against the newest cuts.
  aim();
  projection_.step(costs_, lengths_, context_.stop());
  // 2. The means take in the step. The wild first steps fade from them.
  mean_cut_.blend_in(newest_cuts_, context_.parameters().play_momentum);
  mean_cut_.add(projection_, steps_);
  const double weight = 3.0 / (steps_ + 2);
  for (std::size_t arc = 0; arc < centre_.size(); ++arc)
    centre_[arc] += weight * (projection_.point()[arc] - centre_[arc]);
  work_ += 25 * std::ssize(centre_);
}

void ProximalPlay::show_point() {
  std::ranges::transform(projection_.point(), centre_, seen_.begin(),
                         [pull = context_.parameters().play_pull,
                          least = std::clamp(seen_steps / (steps_ + 1), finest_seen_value,
                                             coarsest_seen_value)](double value, double centre) {
                           const double pulled = value + pull * (centre - value);
                           return pulled < least ? 0 : pulled;
                         });
  if (context_.options().lifting) projection_.list_cuts(binding_cuts_);
  const double thoroughness = std::min(std::max(steps_ / steps_per_thoroughness, least_thoroughness),
                                       context_.parameters().play_thoroughness);
  for (CutGenerator& lane : lanes_) lane.set_thoroughness(thoroughness);
}

void ProximalPlay::aim() {
  const auto scale = static_cast<double>(mean_cut_.scale());
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc)
    last_costs_[arc] = scale * static_cast<double>(instance_.upper[edge_of(arc)]);
  for (const lp::Row& cut : newest_cuts_) {
    for (const auto& [column, coefficient] : std::span(cut.terms).first(cut.terms.size() - 1))
      last_costs_[column] += scale / lane_count() * coefficient;
  }
  if (costs_.empty()) costs_ = mean_costs_ = last_costs_;
  // A cost that is one deviation off moves its arc by this.
  const double step = context_.parameters().play_step / std::sqrt(steps_ + 12);
  const double weight = 3.0 / (steps_ + 10);
  for (std::size_t arc = 0; arc < costs_.size(); ++arc) {
    costs_[arc] += (1 - context_.parameters().play_momentum) * (last_costs_[arc] - costs_[arc]);
    const double surprise = last_costs_[arc] - mean_costs_[arc];
    mean_costs_[arc] += weight * surprise;
    variances_[arc] += weight * (surprise * surprise - variances_[arc]);
    const double deviation = std::sqrt(variances_[arc] + least_deviations_[arc] * least_deviations_[arc]);
    lengths_[arc] = usable_[arc] ? step / deviation : 0;
  }
}

std::int64_t ProximalPlay::work() const {
  Work work = work_ + projection_.work();
  for (const CutGenerator& lane : lanes_) work += lane.work();
  return work;
}

stp::ArcBound ProximalPlay::arc_bound() const {
  return stp::normalised(mean_cut_.reduced_objective(), instance_.graph, usable_);
}

std::optional<stp::ArcBound> ProximalPlay::polished_bound(Cost gap) {
  const stp::Wide loss = mean_cut_.reduced_objective().offset - arc_bound().offset;
  if (static_cast<double>(loss) <
      least_polishing_gain * static_cast<double>(gap) * static_cast<double>(mean_cut_.scale()))
    return std::nullopt;
  stp::Projection projection(instance_.graph, root_);
  projection.resume(centre_, projection_.rows());
  stp::ProximalBound polisher(instance_.graph, projection, mean_cut_.objective(), usable_);
  for (int step = 0; step < polishing_steps && !context_.stop().due(); ++step)
    polisher.step(context_.threads(), context_.stop());
  work_ += polisher.work();
  ledger_.note_overlap(projection.overlap());
  return polisher.bound();
}

}  // namespace mmrstp::robust
