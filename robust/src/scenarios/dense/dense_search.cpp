#include "scenarios/dense/dense_search.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "scenarios/dense/diver.hpp"
#include "toolkit/stopwatch.hpp"

namespace mmrstp::robust {
namespace {

/// Every cost of every scenario is held twice, and every node has a row of arcs for each scenario in its LP.
constexpr std::int64_t most_table_entries = 1 << 22;
constexpr int most_arcs = 1 << 16;
/// A root that keeps more rows, and one more for so many columns, is solved faster with sparse factors.
constexpr int few_rows = 200;
constexpr int columns_per_further_row = 20;
/// Between two of these turns the workers trade trees and nodes.
constexpr Work turn_work = 2'000'000;
constexpr Work idle_turn_work = 100'000;
/// The first pass covers this part of the gap. Each later one is to take so many times the work of the last.
constexpr double first_stride = 0.3;
constexpr double pass_growth = 5;
/// A pass covers the whole gap if that is at most so many strides.
constexpr double last_stride = 1.6;
/// The search gives up once this part of its nodes, and this many besides, are ties.
constexpr double most_tie_share = 0.1;
constexpr double most_ties = 200;

class DenseSearch {
 public:
  DenseSearch(const ScenarioTask& task, const Options& options)
      : task_(task), options_(options), table_(task), best_(task.regret_to_beat) {
    for (int worker = 0; worker < options.threads; ++worker)
      divers_.emplace_back(task, table_, options, worker);
  }

  DenseOutcome run() {
    outcome_.status = reason_to_end();
    if (outcome_.status) return outcome_;
    const std::optional<Diver::Root> root = divers_.front().solve_root();
    if (root) {
      const double bound = std::clamp(root->bound * table_.unit(), 0.0, static_cast<double>(best_));
      const Cost known = std::max(static_cast<Cost>(std::ceil(bound)), task_.lower_bound);
      outcome_.lower_bound = (known + table_.step() - 1) / table_.step() * table_.step();
      report(core::Event::root);
      const ArcRows& rows = root->node.simplex.rows();
      if (outcome_.lower_bound >= best_ ||
          rows.row_count() <= few_rows + rows.column_count() / columns_per_further_row)
        deepen(root->node);
    }
    count();
    return outcome_;
  }

 private:
  [[nodiscard]] Cost multiple_up_to(Cost value) const { return value / table_.step() * table_.step(); }

  [[nodiscard]] Cost wanted_bound() const {
    return best_ - static_cast<Cost>(std::min(options_.limits.gap, 1.0) * static_cast<double>(best_));
  }

  /// A search depth first knows no bound until it ends. So it makes passes, each for the trees up to a higher
  /// threshold. Its nodes grow exponentially with that, so the early passes cost little.
  void deepen(const DenseNode& root) {
    double stride =
        (task_.wants_bound ? first_stride : 1) * static_cast<double>(best_ - outcome_.lower_bound);
    for (Work last_pass = 0; outcome_.lower_bound < best_;) {
      const Cost lowest = outcome_.lower_bound;
      const Cost wanted = std::max(wanted_bound(), lowest + 1);
      const bool is_last = last_stride * stride >= static_cast<double>(wanted - lowest);
      threshold_ = multiple_up_to(is_last ? wanted - 1 : lowest + static_cast<Cost>(stride));
      const Work before = outcome_.work;
      if (!make_pass(root)) return;
      outcome_.lower_bound = threshold_ + table_.step();
      report(core::Event::periodic);
      const Work pass = outcome_.work - before;
      if (last_pass > 0) {
        const double growth = std::log(static_cast<double>(pass) / static_cast<double>(last_pass));
        stride *= std::clamp(std::log(pass_growth) / std::max(growth, 0.1), 0.5, 2.0);
      } else {
        stride /= 2;
      }
      last_pass = pass;
    }
    outcome_.status = best_ < task_.regret_to_beat ? core::Status::optimal : core::Status::infeasible;
  }

  /// Returns whether it is complete.
  bool make_pass(const DenseNode& root) {
    divers_.front().push(std::make_unique<DenseNode>(root));
    while (open_nodes() > 0) {
      outcome_.status = reason_to_end();
      if (outcome_.status || is_struggling()) return false;
      const Work work = share_nodes() ? turn_work : idle_turn_work;
      const std::vector<std::int64_t> quotas = deal_nodes(work);
      core::for_each_index(options_.threads, options_.threads, [&](int worker) {
        divers_[worker].set_threshold(threshold_);
        divers_[worker].dive(work, quotas[worker]);
      });
      take_trees();
      share_gains();
      if (seconds_since(last_report_) >= 1) report(core::Event::periodic);
      count();
      if (std::ranges::any_of(divers_, &Diver::has_failed)) return false;
    }
    return true;
  }

  /// Returns whether every worker has a node.
  bool share_nodes() {
    for (Diver& idle : divers_) {
      if (idle.open_count() > 0) continue;
      Diver& busiest = *std::ranges::max_element(divers_, {}, &Diver::open_count);
      if (busiest.open_count() < 2) return false;
      idle.push(busiest.give_away());
    }
    return true;
  }

  /// By worker, the most nodes that it may solve in a turn. Those that have any share what the limit leaves.
  [[nodiscard]] std::vector<std::int64_t> deal_nodes(Work work) const {
    std::vector<std::int64_t> quotas(divers_.size(), work);
    if (!options_.limits.nodes) return quotas;
    std::int64_t left = *options_.limits.nodes - outcome_.nodes;
    std::int64_t busy = std::ranges::count_if(divers_, &Diver::open_count);
    for (std::size_t worker = 0; worker < divers_.size(); ++worker) {
      if (divers_[worker].open_count() == 0) continue;
      quotas[worker] = left - left / busy * (busy - 1);
      --busy;
      left -= quotas[worker];
    }
    return quotas;
  }

  void share_gains() {
    for (Diver& source : divers_) {
      for (const ItemGain& gain : source.branching().take_observations()) {
        for (Diver& other : divers_) {
          if (&other != &source) other.branching().learn(gain);
        }
      }
    }
  }

  void take_trees() {
    for (const Diver& diver : divers_) {
      const std::optional<JudgedTree>& found = diver.best();
      if (!found || found->regret >= best_) continue;
      best_ = found->regret;
      threshold_ = std::min(threshold_, best_ - table_.step());
      task_.on_tree(found->tree);
    }
  }

  [[nodiscard]] std::optional<core::Status> reason_to_end() const {
    const core::Limits& limits = options_.limits;
    if (best_ <= task_.good_enough || outcome_.lower_bound >= wanted_bound()) return core::Status::gap_limit;
    if (limits.stop.due()) return core::stop_status(limits.stop);
    if ((task_.work && outcome_.work >= *task_.work) || (limits.nodes && outcome_.nodes >= *limits.nodes))
      return core::Status::node_limit;
    return std::nullopt;
  }

  [[nodiscard]] bool is_struggling() const {
    std::int64_t ties = 0;
    std::int64_t bytes = 0;
    for (const Diver& diver : divers_) {
      ties += diver.counts().ties;
      bytes += diver.bytes();
    }
    return static_cast<double>(ties) > most_ties + most_tie_share * static_cast<double>(outcome_.nodes) ||
           bytes > budget_;
  }

  [[nodiscard]] std::int64_t open_nodes() const {
    std::int64_t total = 0;
    for (const Diver& diver : divers_) total += diver.open_count();
    return total;
  }

  void count() {
    outcome_.nodes = outcome_.pivots = outcome_.work = 0;
    for (const Diver& diver : divers_) {
      outcome_.nodes += diver.counts().nodes;
      outcome_.pivots += diver.counts().pivots;
      outcome_.work += diver.work();
    }
  }

  void report(core::Event event) {
    count();
    last_report_ = Stop::Clock::now();
    if (!task_.on_progress) return;
    task_.on_progress({.event = event,
                       .lower_bound = static_cast<double>(outcome_.lower_bound),
                       .nodes = outcome_.nodes,
                       .open_nodes = open_nodes(),
                       .lp_iterations = outcome_.pivots});
  }

  const ScenarioTask& task_;
  const Options& options_;
  const std::int64_t budget_ = core::memory_budget(options_.limits) / 2;
  const CostTable table_;
  std::deque<Diver> divers_;
  Cost best_;
  Cost threshold_ = 0;
  DenseOutcome outcome_;
  Stop::Clock::time_point last_report_ = Stop::Clock::now();
};

}  // namespace

DenseOutcome search_densely(const ScenarioTask& task, const Options& options) {
  const stp::FlatGraph& graph = task.problem.graph();
  const Goal& goal = task.problem.goal();
  const std::int64_t entries = (goal.costs.count() + std::ssize(goal.constraints)) * graph.edge_count();
  if (entries > most_table_entries || graph.arc_count() > most_arcs ||
      std::ssize(task.guess) >= options.parameters.dense_rows)
    return {};
  return DenseSearch(task, options).run();
}

}  // namespace mmrstp::robust
