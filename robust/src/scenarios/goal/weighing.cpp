#include "scenarios/goal/weighing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "stp/arc_bound.hpp"

namespace mmrstp::robust {
namespace {

/// The LP's weights swing widely, so those that are tried lie at most this part of the way there from the
/// best.
constexpr double longest_stride = 0.4;
constexpr int most_trials = 8;
/// Weights are whole multiples of one part in so many.
constexpr double weight_parts = 1 << 24;
constexpr Cost finest_scale = 1 << 10;
constexpr double least_dual = 1e-9;

lp::Problem game_over(int scenario_count) {
  lp::Problem game{.rows = {{.lower = 1, .upper = 1}}};
  for (int scenario = 0; scenario < scenario_count; ++scenario)
    game.rows.front().terms.push_back({game.add_column({.upper = 1}), 1});
  game.add_column({.cost = -1, .lower = -lp::infinity});
  return game;
}

Cost scale_within(const std::vector<Cost>& upper) {
  return std::clamp<Cost>(stp::max_total_cost / (std::reduce(upper.begin(), upper.end()) + 1), 1,
                          finest_scale);
}

}  // namespace

// Costs are rounded down and the target up.
MeanScenario mean_scenario(const Goal& goal, const std::vector<double>& weights, Cost scale) {
  const std::vector<Scenarios::Costs>& rows = goal.costs.rows();
  const bool has_corners = goal.costs.model() == Model::classes;
  std::vector<Cost> row_weights(rows.size());
  stp::Wide target = 0;
  Cost total = 0;
  for (ScenarioIndex scenario; scenario < goal.costs.count(); ++scenario) {
    const Cost weight = std::llround(weight_parts * std::max(weights[scenario], 0.0));
    total += weight;
    target += stp::Wide{weight} * goal.targets[scenario];
    row_weights[has_corners ? 0 : scenario.value()] += weight;
    for (std::size_t row = 1; has_corners && row < rows.size(); ++row)
      row_weights[row] += weight * (scenario >> (row - 1) & 1);
  }
  std::vector<stp::Wide> sums(rows.front().size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t edge = 0; edge < sums.size() && row_weights[row] > 0; ++edge)
      sums[edge] += stp::Wide{row_weights[row]} * rows[row][edge];
  }
  target *= scale;
  MeanScenario mean{std::vector<Cost>(sums.size()),
                    static_cast<Cost>(target / total + (target % total > 0 ? 1 : 0)), scale};
  std::ranges::transform(sums, mean.costs.begin(),
                         [&](stp::Wide sum) { return static_cast<Cost>(sum * scale / total); });
  return mean;
}

Weighing::Weighing(const ScenarioProblem& problem, const Options& options)
    : goal_(problem.goal()),
      stop_(options.limits.stop),
      simplex_(game_over(goal_.costs.count())),
      scale_(scale_within(goal_.costs.upper())),
      best_weights_(goal_.costs.count(), 1.0 / goal_.costs.count()),
      next_weights_(best_weights_) {
  const int trials = std::min(options.threads, most_trials);
  const stp::Options own{.reductions = options.reductions,
                         .seed = options.seed,
                         .limits = {.stop = stop_, .memory = core::memory_budget(options.limits) / trials}};
  for (int trial = 0; trial < trials; ++trial) solvers_.emplace_back(problem.graph().copy(), own);
}

void Weighing::add(const Tree& tree) {
  if (std::ranges::find(trees_, tree) != trees_.end()) return;
  const std::vector<Cost> regrets = goal_.regrets(tree);
  if (trees_.empty())
    unit_ = static_cast<double>(std::max({std::ranges::max(regrets), -std::ranges::min(regrets), Cost{1}}));
  lp::Row row{.lower = 0};
  for (lp::ColumnIndex scenario; scenario < std::ssize(regrets); ++scenario) {
    if (regrets[scenario] != 0)
      row.terms.push_back({scenario, static_cast<double>(regrets[scenario]) / unit_});
  }
  row.terms.push_back({lp::ColumnIndex(regrets.size()), -1});
  simplex_.add_row(row);
  trees_.push_back(tree);
  work_ += goal_.work_for(tree);
}

std::vector<Tree> Weighing::step() {
  // 1. Answer weights between the best and the LP's.
  const int count = trees_.empty() ? 1 : static_cast<int>(solvers_.size());
  std::vector<std::vector<double>> weights(count, best_weights_);
  std::vector<MeanScenario> means(count);
  std::vector<stp::Result> answers(count);
  core::for_each_index(count, count, [&](int trial) {
    const double stride = longest_stride * (trial + 1) / count;
    std::ranges::transform(best_weights_, next_weights_, weights[trial].begin(),
                           [&](double best, double next) { return std::lerp(best, next, stride); });
    means[trial] = mean_scenario(goal_, weights[trial], scale_);
    answers[trial] = solvers_[trial].solve(means[trial].costs, {.start = cheapest_});
  });

  // 2. Keep the best bound, and give the LP the trees.
  std::vector<Tree> found;
  for (int trial = 0; trial < count; ++trial) {
    const Cost excess = answers[trial].lower_bound - means[trial].target;
    work_ += answers[trial].work + std::ssize(goal_.costs.rows()) * std::ssize(means[trial].costs);
    if (excess > 0) bound_ = std::max(bound_, (excess - 1) / scale_ + 1);
    if (const double value = static_cast<double>(excess) / static_cast<double>(scale_); value > best_value_) {
      best_value_ = value;
      best_weights_ = std::move(weights[trial]);
      mean_ = std::move(means[trial]);
      cheapest_ = answers[trial].tree;
    }
    add(found.emplace_back(std::move(answers[trial].tree)));
  }

  // 3. Find the best weights against all trees so far. Without them there is no more to gain.
  const bool is_solved = simplex_.solve({.stop = stop_}) == lp::Status::optimal;
  ceiling_ = is_solved ? -unit_ * simplex_.objective() : best_value_;
  if (is_solved) std::copy_n(simplex_.values().begin(), next_weights_.size(), next_weights_.begin());
  return found;
}

std::vector<Tree> Weighing::support() const {
  std::vector<Tree> binding{cheapest_};
  const std::span<const double> duals = simplex_.duals();
  for (std::size_t row = 1; row < duals.size(); ++row) {
    if (std::abs(duals[row]) > least_dual) binding.push_back(trees_[row - 1]);
  }
  return binding;
}

Work descend_towards(Tree& tree, const Tree& other, const Goal& goal, Exchanges& exchanges) {
  const Work before = exchanges.work();
  std::vector<Cost> regrets = goal.regrets(tree);
  Work work = goal.work_for(tree);
  for (const Exchange& exchange : exchanges.between(tree, other)) {
    std::vector<Cost> changed = goal.costs.totals(exchange.bought);
    const std::vector<Cost> saved = goal.costs.totals(exchange.dropped);
    for (std::size_t scenario = 0; scenario < changed.size(); ++scenario)
      changed[scenario] += regrets[scenario] - saved[scenario];
    work += goal.work_for(exchange.bought) + goal.work_for(exchange.dropped);
    if (std::ranges::max(changed) >= std::ranges::max(regrets)) continue;
    if (std::optional<Tree> next = exchanges.apply(tree, {&exchange, 1}); next && goal.admits(*next)) {
      tree = std::move(*next);
      regrets = std::move(changed);
    }
  }
  return work + exchanges.work() - before;
}

}  // namespace mmrstp::robust
