// Min-max regret set covering on the branch-and-cut engine alone.
//
//   minimise   sum of upper_j x_j - theta
//   such that  x covers every row
//              theta <= sum over j in Z of lower_j + (upper_j - lower_j) x_j   for every cover Z
//
// A file holds the numbers of rows and columns, then "lower upper" for each column, then for each row a count
// and that many columns, from 0.
#include <cmath>
#include <fstream>
#include <iostream>
#include <mmrstp/core/solve.hpp>

namespace core = mmrstp::core;
namespace lp = mmrstp::lp;

namespace {

struct Instance {
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<lp::Row> rows;
};

Instance read_instance(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot open " + path);
  const auto next = [&](int least, int most) {
    int number = 0;
    if (file >> number && number >= least && number <= most) return number;
    throw std::runtime_error(path + ": expected a number from " + std::to_string(least) + " to " +
                             std::to_string(most));
  };
  Instance instance;
  instance.rows.resize(next(1, 1'000'000), {.lower = 1});
  const int columns = next(1, 1'000'000);
  for (int column = 0; column < columns; ++column) {
    const int lower = next(0, 1'000'000'000);
    instance.lower.push_back(lower);
    instance.upper.push_back(next(lower, 1'000'000'000));
  }
  for (lp::Row& row : instance.rows) {
    row.terms.resize(next(1, columns));
    for (lp::Term& term : row.terms) term = {lp::ColumnIndex(next(0, columns - 1)), 1};
  }
  return instance;
}

/// Drops each column whose rows other columns cover for less in every scenario. Neither player needs it.
Instance without_dominated_columns(const Instance& full) {
  std::vector<double> replacement(full.lower.size());
  for (const lp::Row& row : full.rows) {
    double cheapest = lp::infinity;
    for (const lp::Term& term : row.terms) cheapest = std::min(cheapest, full.upper[term.column]);
    for (const lp::Term& term : row.terms) replacement[term.column] += cheapest;
  }
  Instance reduced{.rows = full.rows};
  std::vector<lp::ColumnIndex> renamed;
  for (std::size_t j = 0; j < full.lower.size(); ++j) {
    renamed.emplace_back(reduced.lower.size());
    if (full.lower[j] > replacement[j]) continue;
    reduced.lower.push_back(full.lower[j]);
    reduced.upper.push_back(full.upper[j]);
  }
  for (lp::Row& row : reduced.rows) {
    std::erase_if(row.terms,
                  [&](lp::Term term) { return full.lower[term.column] > replacement[term.column]; });
    for (lp::Term& term : row.terms) term.column = renamed[term.column];
  }
  return reduced;
}

/// Plain set covering at fixed costs.
core::Model cover_model(const Instance& instance, const std::vector<double>& costs) {
  core::Model model;
  for (const double cost : costs) model.integers.push_back(model.problem.add_column({cost, 0, 1}));
  model.problem.rows = instance.rows;
  model.integral_objective = true;
  return model;
}

class RegretCallbacks : public core::Callbacks {
 public:
  explicit RegretCallbacks(const Instance& instance) : instance_(instance), theta_(instance.lower.size()) {}

  /// Every cover is a solution, once theta is what its adversary pays.
  bool check(core::Node& /*node*/, std::span<double> candidate) override {
    candidate[theta_] = adversary(candidate).objective;
    return true;
  }

  /// An integral point is settled by submitting it and adding its adversary's cut.
  core::Enforcement enforce(core::Node& node) override {
    std::vector<double> candidate(node.values().begin(), node.values().end());
    for (double& value : candidate) value = std::round(value);
    node.add_cut(theta_cut(adversary(candidate)));
    node.submit(candidate);
    return core::Enforcement::settled;
  }

  /// Any cover gives a valid cut, so a fractional point has an adversary too. Finding it pays at the root.
  void separate(core::Node& node) override {
    if (node.depth() == 0) node.add_cut(theta_cut(adversary(node.values())));
  }

 private:
  /// The cheapest cover when each column's cost rises with its value in `x`: the engine, called from within.
  const core::Result& adversary(std::span<const double> x) {
    std::vector<double> costs = instance_.lower;
    for (int j = 0; j < theta_; ++j) costs[j] += std::round((instance_.upper[j] - costs[j]) * x[j]);
    if (costs != last_costs_) {
      last_adversary_ = core::solve(cover_model(instance_, costs));
      last_costs_ = costs;
    }
    return last_adversary_;
  }

  [[nodiscard]] lp::Row theta_cut(const core::Result& adversary) const {
    lp::Row cut{.terms = {{theta_, 1}}, .upper = 0};
    for (lp::ColumnIndex j; j < theta_; ++j) {
      if (adversary.solution && (*adversary.solution)[j] < 0.5) continue;
      cut.terms.push_back({j, instance_.lower[j] - instance_.upper[j]});
      cut.upper += instance_.lower[j];
    }
    return cut;
  }

  const Instance& instance_;
  lp::ColumnIndex theta_;
  std::vector<double> last_costs_;
  core::Result last_adversary_;
};

core::Result least_regret(const Instance& instance) {
  // No adversary pays more than the cheapest cover at upper costs. A finite bound makes the proof rigorous.
  core::Model model = cover_model(instance, instance.upper);
  model.problem.add_column({.cost = -1, .lower = 0, .upper = core::solve(model).objective});

  const auto callbacks = [&](int /*worker*/) { return std::make_unique<RegretCallbacks>(instance); };
  return core::solve(model, callbacks, {.threads = 0});
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: set_cover FILE");
    const core::Result result = least_regret(without_dominated_columns(read_instance(argv[1])));
    std::cout << to_string(result.status) << ", maximum regret " << std::llround(result.objective)
              << " after " << result.nodes << " nodes\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
