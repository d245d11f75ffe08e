// The solution methods. Each works on a `Run` with two or more terminals and says why it ended.
#pragma once

#include <vector>

#include "solver/run.hpp"

namespace mmrstp::robust {

class Journal;

enum class Scenario { midpoint, upper };

/// Offers the minimum Steiner tree of a scenario, and returns it. The midpoint's also gives a lower bound:
/// its regret is at most twice the optimum (Kasperski and Zielinski, 2006).
EvaluatedTree offer_scenario_tree(Run& run, RegretOracle& oracle, Scenario scenario);

/// Local search from `starts` and from perturbed scenarios.
void search_locally(Run& run, RegretOracle& oracle, const std::vector<EvaluatedTree>& starts);

/// The first master holds the theta cuts of the trees in `starts`.
core::Status solve_by_benders(Run& run, RegretOracle& oracle, const std::vector<EvaluatedTree>& starts);

core::Status solve_by_branch_and_cut(Run& run, RegretOracle oracle, const std::vector<EvaluatedTree>& starts,
                                     Journal& journal);

}  // namespace mmrstp::robust
