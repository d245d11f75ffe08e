// The one table of parameters. The command line, Python, plans and the manual all follow it.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "context/context.hpp"
#include "toolkit/words.hpp"

namespace mmrstp::robust {
namespace {

struct TableRow {
  std::string_view name;
  std::variant<bool Options::*, bool Parameters::*, int Parameters::*, std::int64_t Parameters::*,
               double Parameters::*>
      member;
  std::string_view meaning;
  double least = 0;
  double most = 1;
};

// clang-format off
constexpr auto table_rows = std::to_array<TableRow>({
  {"reductions", &Options::reductions, "Shrink the graph, also in Steiner solves"},
  {"dominance", &Options::dominance, "Bar the edges that no optimal tree uses"},
  {"scenario_trees", &Parameters::scenario_trees, "Start from the cheapest trees at midpoint and upper costs, and not from shortest paths"},
  {"play", &Parameters::play, "Raise the bound by proximal play before the first LP"},
  {"fixing", &Parameters::fixing, "Bar arcs by the play's reduced costs"},
  {"local_search", &Options::local_search, "Improve trees, by exchanges and by descent"},
  {"exchanges", &Parameters::exchanges, "Improve trees by exchanges"},
  {"lifting", &Options::lifting, "Lift theta cuts by swaps"},
  {"dynamic_program", &Parameters::dynamic_program, "Solve narrow graphs by the dynamic program"},
  {"blocks", &Options::blocks, "Solve independent parts of the graph apart"},
  {"restarts", &Parameters::restarts, "Give up open nodes for blocks"},
  {"branch_and_cut", &Parameters::branch_and_cut, "Close the gap by branch-and-cut"},
  {"patience", &Parameters::patience, "Work beyond which a first Steiner solve puts off its proof", 0, 1e15},
  {"reply_pool", &Parameters::reply_pool, "Replies that are kept", 1, 10'000},
  {"play_length", &Parameters::play_length, "Factor on the steps of the play", 0, 10},
  {"play_step", &Parameters::play_step, "How far a step of the play moves its point", 0.01, 4},
  {"play_momentum", &Parameters::play_momentum, "Part of a step's costs that the next one keeps", 0, 0.95},
  {"play_pull", &Parameters::play_pull, "How far the play's point is pulled to the centre for its cut", 0, 0.95},
  {"play_thoroughness", &Parameters::play_thoroughness, "How thorough the bounds on products become in a long play", 0.1, 16},
  {"play_cuts", &Parameters::play_cuts, "Theta cuts that the play leaves to the LP", 1, 1000},
  {"play_lanes", &Parameters::play_lanes, "Most theta cuts that a step of the play seeks side by side, given the threads", 1, 64},
  {"exchange_share", &Parameters::exchange_share, "Work of the search by exchanges after a gain, as a part of the play's", 0.01, 4},
  {"program_delay", &Parameters::program_delay, "Work before the first look at the graph's width; more on large graphs", 0, 1e14},
  {"program_share", &Parameters::program_share, "Work of the dynamic program for each unit of the other methods'", 0.01, 1000},
  {"strategy_pool", &Parameters::strategy_pool, "Strategies that are kept for crossing", 2, 1000},
  {"strategy_crossings", &Parameters::strategy_crossings, "Kept strategies that each cut is crossed with", 0, 50},
  {"swap_gain", &Parameters::swap_gain, "Least gain of a swap, as a part of the gap", 0, 0.5},
  {"kernel_period", &Parameters::kernel_period, "One search for an adversary in so many sees the whole graph", 1, 100},
  {"cut_pull", &Parameters::cut_pull, "How far the LP's point is pulled to the centre for its cut", 0, 0.95},
  {"cut_drift", &Parameters::cut_drift, "How far the centre follows the LP's point in a round", 0, 1},
  {"cut_thoroughness", &Parameters::cut_thoroughness, "How thorough the bounds on products are for the LP's cuts", 0.1, 16},
  {"cut_share", &Parameters::cut_share, "Work of further theta cuts, as a part of the LP's", 0, 10},
  {"root_progress", &Parameters::root_progress, "Part of the gap that a round of cuts should close at the root; less for large trees", 0.001, 1},
  {"root_rounds", &Parameters::root_rounds, "Rounds in a row without that progress that end the root; more for large trees", 1, 100},
  {"node_progress", &Parameters::node_progress, "Part of the gap that a round of cuts should close at other nodes", 0.001, 1},
  {"node_rounds", &Parameters::node_rounds, "Rounds in a row without that progress that end such a node", 1, 100},
  {"branching_progress", &Parameters::branching_progress, "A round of cuts at such a node also progresses by this part of what a branching gains; 0 for never", 0, 10},
  {"reliability", &Parameters::reliability, "Observations before a variable is spared strong branching", 0, 20},
  {"weaker_side_weight", &Parameters::weaker_side_weight, "Weight of the weaker side in the score of a branching", 0, 1},
  {"plunge_reach", &Parameters::plunge_reach, "Part of the gap within which a worker goes on with a child", 0, 1},
  {"block_fractional_arcs", &Parameters::block_fractional_arcs, "Fractional arcs below which the play looks for no blocks", 0, 1'000'000},
  {"block_early_share", &Parameters::block_early_share, "Most of those arcs that a block may have to end the play early", 0, 1},
  {"block_final_share", &Parameters::block_final_share, "The same at the end of the play", 0, 1},
  {"block_tree_edges", &Parameters::block_tree_edges, "Edges from which a tree is worth shortening by blocks", 0, 1'000'000},
  {"block_tree_share", &Parameters::block_tree_share, "Most of such a tree that a block may have", 0, 1},
  {"block_turn", &Parameters::block_turn, "Work of the blocks' first turn, for each edge of the largest", 1, 1e9},
  {"dense_rows", &Parameters::dense_rows, "With scenarios or classes, the most rows of an LP that is solved densely", 0, 4000},
});

// clang-format on

template <class Value>
ParameterValue as_value(Value value) {
  if constexpr (std::same_as<Value, int>)
    return std::int64_t{value};
  else
    return value;
}

/// Calls `visit` with the row's member of the options, which may be constant.
template <class Held, class Visit>
auto visit_member(const TableRow& row, Held& options, const Visit& visit) {
  return std::visit(
      [&](auto member) {
        if constexpr (std::same_as<decltype(member), bool Options::*>)
          return visit(options.*member);
        else
          return visit(options.parameters.*member);
      },
      row.member);
}

const TableRow& row_named(std::string_view name) {
  const auto row = std::ranges::find(table_rows, name, &TableRow::name);
  if (row == table_rows.end()) throw std::invalid_argument("there is no parameter " + text::cite(name));
  return *row;
}

template <class Value>
[[noreturn]] void refuse_value(const TableRow& row, std::string_view given) {
  const std::string range =
      std::same_as<Value, bool>
          ? "true or false"
          : fmt::format("a {}number from {} to {}", std::integral<Value> ? "whole " : "",
                        static_cast<Value>(row.least), static_cast<Value>(row.most));
  throw std::invalid_argument(fmt::format("{} takes {}, not {}", row.name, range, text::cite(given)));
}

bool is_in_range(const TableRow& row, double value) { return value >= row.least && value <= row.most; }

}  // namespace

std::span<const ParameterInfo> parameter_table() {
  static const std::vector<ParameterInfo> table = [] {
    const Options defaults;
    std::vector<ParameterInfo> infos;
    infos.reserve(table_rows.size());
    for (const TableRow& row : table_rows) {
      infos.push_back(visit_member(row, defaults, [&]<class Value>(Value value) {
        return ParameterInfo{row.name, as_value(value), as_value(static_cast<Value>(row.least)),
                             as_value(static_cast<Value>(row.most)), row.meaning};
      }));
    }
    return infos;
  }();
  return table;
}

std::string to_string(const ParameterValue& value) {
  return std::visit([](auto held) { return fmt::format("{}", held); }, value);
}

void Options::set(std::string_view name, std::string_view value) {
  const TableRow& row = row_named(name);
  visit_member(row, *this, [&]<class Value>(Value& member) {
    std::optional<double> number = text::parse_real(value);
    if constexpr (std::same_as<Value, bool>) {
      const std::string word = text::lower_case(value);
      if (text::is_one_of(word, {"true", "on", "yes"})) number = 1;
      if (text::is_one_of(word, {"false", "off", "no"})) number = 0;
    }
    if (!number || !is_in_range(row, *number) || (std::integral<Value> && *number != std::trunc(*number)))
      refuse_value<Value>(row, value);
    member = static_cast<Value>(*number);
  });
}

ParameterValue Options::get(std::string_view name) const {
  return visit_member(row_named(name), *this, [](auto value) { return as_value(value); });
}

void check_parameters(const Options& options) {
  for (const TableRow& row : table_rows) {
    visit_member(row, options, [&]<class Value>(Value value) {
      if (!is_in_range(row, static_cast<double>(value))) refuse_value<Value>(row, to_string(as_value(value)));
    });
  }
}

}  // namespace mmrstp::robust
