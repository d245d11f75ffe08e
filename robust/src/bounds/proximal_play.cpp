#include "bounds/proximal_play.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace mmrstp::robust {
namespace {

/// In round k, a cost that is one deviation off moves its arc by this over the root of k.
constexpr double first_step = 0.4;
/// The part of the last step's costs that the next one keeps.
constexpr double momentum = 0.55;
/// The adversary sees the point pulled this far to the centre, which damps its swings, and no arc of smaller
/// value.
constexpr double seen_pull = 0.5;
constexpr double least_seen_value = 0.005;
constexpr std::size_t kept_cuts = 60;
/// The deviation of an arc's cost counts as at least this part of its spread and the typical one.
constexpr double deviation_floor = 0.08;
/// Cuts are sought in every round while the point is young, and later in a round in so many.
constexpr int rounds_per_separation = 3;
constexpr int young_rounds = 10;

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

ProximalPlay::ProximalPlay(const Run& run, const AdversaryPool& pool, const Tree& start, VertexIndex root,
                           lp::ColumnIndex theta, std::vector<bool> usable, const PlayState* state,
                           const Repertoire::Memory& repertoire)
    : run_(run),
      instance_(run.instance()),
      usable_(std::move(usable)),
      opponent_(run, pool, root, theta, run.options().seed),
      projection_(instance_.graph, root),
      mean_cut_(instance_),
      seen_(usable_.size()),
      last_costs_(usable_.size()),
      variances_(usable_.size()),
      least_deviations_(usable_.size()),
      lengths_(usable_.size()) {
  // Each stage takes much memory, and the stop may stand for a limit on that.
  if (run.stop().due()) return;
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
    projection_.start(midpoints, arcs, run.stop());
    centre_.assign(projection_.point().begin(), projection_.point().end());
  }
  if (run.stop().due()) return;
  opponent_.repertoire().recall(repertoire);
  show_point();
  const auto gap = static_cast<double>(run_.gap());
  settle_on(opponent_.improve(opponent_.mix(gap, run.stop()), gap));
}

void ProximalPlay::resume(const PlayState& state) {
  assert(state.rounds > 0 && state.centre.size() == usable_.size());
  rounds_ = state.rounds;
  centre_ = state.centre;
  costs_ = mean_costs_ = state.mean_costs;
  variances_ = state.variances;
  projection_.resume(state.point, state.rows);
  mean_cut_.resume(state.sums);
  opponent_.strategist().recall(state.memory);
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc)
    usable_[arc] = usable_[arc] || state.point[arc] > 0;
}

PlayState ProximalPlay::state() const {
  const auto point = projection_.point();
  return {rounds_,    {point.begin(), point.end()}, centre_,          mean_costs_,
          variances_, projection_.rows(),           mean_cut_.sums(), strategist().memory()};
}

// The strategist answers the last point, so it need not wait for the step. Its answer loses little by being
// a round old, since only the parts that are still good get into the cut.
void ProximalPlay::play_round() {
  assert(!cuts_.empty());
  ++rounds_;
  const auto move = [&] {
    step();
    show_point();
  };
  const auto seek_cuts = [&] {
    if (rounds_ <= young_rounds || rounds_ % rounds_per_separation == 0) projection_.seek_cuts(run_.stop());
  };
  settle_on(opponent_.mix_beside_answer(static_cast<double>(run_.gap()), move, seek_cuts, run_.stop()));
}

void ProximalPlay::step() {
  // 1. The point steps against the last cut.
  aim();
  projection_.step(costs_, lengths_, run_.stop());
  // 2. Round k has weight k in the means, so the wild first rounds fade.
  mean_cut_.add(cuts_.back(), projection_.loads(), projection_.dual_objective(), rounds_);
  const double weight = 3.0 / (rounds_ + 2);
  for (std::size_t arc = 0; arc < centre_.size(); ++arc)
    centre_[arc] += weight * (projection_.point()[arc] - centre_[arc]);
  work_ += 20 * std::ssize(centre_);
}

void ProximalPlay::show_point() {
  std::ranges::transform(projection_.point(), centre_, seen_.begin(), [](double value, double centre) {
    const double pulled = value + seen_pull * (centre - value);
    return pulled < least_seen_value ? 0 : pulled;
  });
  if (run_.options().lifting) projection_.list_cuts(binding_cuts_);
  opponent_.load(seen_, binding_cuts_);
}

void ProximalPlay::settle_on(Strategy strategy) {
  if (cuts_.size() == kept_cuts) cuts_.pop_front();
  cuts_.push_back(opponent_.write(strategy));
  opponent_.repertoire().keep(std::move(strategy));
}

void ProximalPlay::aim() {
  const auto scale = static_cast<double>(mean_cut_.scale());
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc)
    last_costs_[arc] = scale * static_cast<double>(instance_.upper[edge_of(arc)]);
  const std::span terms = cuts_.back().terms;
  for (const auto& [column, coefficient] : terms.first(terms.size() - 1))
    last_costs_[column] += scale * coefficient;
  if (costs_.empty()) costs_ = mean_costs_ = last_costs_;
  const double step = first_step / std::sqrt(rounds_ + 3);
  const double weight = 3.0 / (rounds_ + 10);
  for (std::size_t arc = 0; arc < costs_.size(); ++arc) {
    costs_[arc] += (1 - momentum) * (last_costs_[arc] - costs_[arc]);
    const double surprise = last_costs_[arc] - mean_costs_[arc];
    mean_costs_[arc] += weight * surprise;
    variances_[arc] += weight * (surprise * surprise - variances_[arc]);
    const double deviation = std::sqrt(variances_[arc] + least_deviations_[arc] * least_deviations_[arc]);
    lengths_[arc] = usable_[arc] ? step / deviation : 0;
  }
}

std::int64_t ProximalPlay::work() const { return work_ + projection_.work() + opponent_.work(); }

Cost ProximalPlay::lower_bound() const {
  const Cost scaled = arc_bound().offset;
  const Cost unit = instance_.unit();
  return scaled > 0 ? ((scaled - 1) / mean_cut_.scale() / unit + 1) * unit : 0;
}

}  // namespace mmrstp::robust
