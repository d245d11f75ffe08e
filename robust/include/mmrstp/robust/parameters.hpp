// The settings that shape a search for the least regret. None changes the optimum.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

namespace mmrstp::robust {

/// `parameter_table` has the range and the meaning of each. Work is counted in units of roughly a nanosecond.
struct Parameters {
  bool scenario_trees = true;
  bool play = true;
  bool exchanges = true;
  bool fixing = true;
  bool dynamic_program = true;
  bool branch_and_cut = true;
  bool restarts = true;

  std::int64_t patience = 400'000'000;
  int reply_pool = 256;

  double play_length = 1;
  double play_step = 0.7;
  double play_momentum = 0.55;
  double play_pull = 0.5;
  double play_thoroughness = 4;
  int play_cuts = 60;
  int play_lanes = 12;
  double exchange_share = 0.85;

  std::int64_t program_delay = 100'000'000;
  double program_share = 2;

  int strategy_pool = 120;
  int strategy_crossings = 7;
  double swap_gain = 0.0008;
  int kernel_period = 5;

  double cut_pull = 0.65;
  double cut_drift = 0.04;
  double cut_thoroughness = 0.75;
  double cut_share = 0.4;
  double root_progress = 0.012;
  int root_rounds = 5;
  double node_progress = 0.02;
  int node_rounds = 1;
  double branching_progress = 0.06;
  int reliability = 2;
  double weaker_side_weight = 0.75;
  double plunge_reach = 0.1;

  int block_fractional_arcs = 100;
  double block_early_share = 0.6;
  double block_final_share = 0.85;
  int block_tree_edges = 100;
  double block_tree_share = 0.8;
  std::int64_t block_turn = 500'000;

  int dense_rows = 600;
};

/// A switch, a whole number or a real one.
using ParameterValue = std::variant<bool, std::int64_t, double>;

struct ParameterInfo {
  std::string_view name;
  /// All three are of the parameter's type. A switch ranges from false to true.
  ParameterValue by_default;
  ParameterValue least;
  ParameterValue most;
  std::string_view meaning;
};

/// The switches of `Options`, and all of `Parameters`.
[[nodiscard]] std::span<const ParameterInfo> parameter_table();

/// As `Options::set` reads it.
[[nodiscard]] std::string to_string(const ParameterValue& value);

}  // namespace mmrstp::robust
