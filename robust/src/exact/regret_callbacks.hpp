// The regret problem's part in the branch-and-cut.
#pragma once

#include <optional>

#include "cuts/theta_separator.hpp"
#include "exact/master.hpp"
#include "heuristics/exchange_search.hpp"
#include "heuristics/regret_search.hpp"

namespace mmrstp::robust {

/// A solution is a leafless arborescence that meets the side constraints, with theta at exactly what its
/// adversary pays.
class RegretCallbacks final : public core::Callbacks {
 public:
  /// `centre` is a point near the LP's optimum, or empty. `accepted` receives each tree that passes `check`,
  /// with its adversary.
  RegretCallbacks(const Run& run, const Master& master, std::span<const double> centre, RegretOracle oracle,
                  int worker, std::optional<EvaluatedTree>& accepted);

  bool check(core::Node& node, std::span<double> candidate) override;
  core::Enforcement enforce(core::Node& node) override;
  void separate(core::Node& node) override;
  void propagate(core::Node& node) override;
  void find_solutions(core::Node& node) override;
  void receive(const std::any& message) override;

  /// What the worker has learnt, for a checkpoint.
  [[nodiscard]] const AdversaryPool& adversaries() { return oracle_.pool(); }

  [[nodiscard]] ThetaSeparator& theta_separator() { return theta_separator_; }

 private:
  void separate_connectivity(core::Node& node);
  void separate_side_constraints(core::Node& node);
  /// Cuts off arcs of an integral point that the root does not reach.
  void separate_stray_arcs(core::Node& node, const Tree& tree);
  void search_by_exchanges(core::Node& node);
  void remember(const EvaluatedTree& evaluated);
  void descend_from(const Tree& tree, core::Node& node);
  void submit(const EvaluatedTree& evaluated, core::Node& node);
  [[nodiscard]] Tree round(const core::Node& node);
  /// Without the theta separator's.
  [[nodiscard]] std::int64_t work() const;
  /// Passes on the work done and the adversaries found since the last call.
  void account(core::Node& node);

  const Run& run_;
  const FlatInstance& instance_;
  Master master_;
  RegretOracle oracle_;
  RegretSearch search_;
  ExchangeSearch exchange_search_;
  /// The best tree that this worker knows of, and the work that it may spend on exchanges.
  std::optional<EvaluatedTree> best_;
  std::int64_t exchange_allowance_ = 0;
  ThetaSeparator theta_separator_;
  stp::ArborescenceCuts arborescence_cuts_;
  stp::Heuristics<double> heuristics_;
  Random random_;
  std::optional<EvaluatedTree>& accepted_;
  std::vector<double> costs_;
  WorkReport report_;
};

}  // namespace mmrstp::robust
