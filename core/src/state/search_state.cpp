#include "core/search_state.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "toolkit/sha256.hpp"

namespace mmrstp::core {

ModelFingerprint fingerprint_of(const Model& model) {
  std::string bytes;
  const auto add = [&](auto... numbers) {
    for (const double number : {static_cast<double>(numbers)...}) {
      for (unsigned shift = 0; shift < 64; shift += 8)
        bytes += static_cast<char>(std::bit_cast<std::uint64_t>(number) >> shift);
    }
  };
  add(model.problem.offset, model.integral_objective, model.integers.size());
  for (const ColumnIndex column : model.integers) add(column.value());
  for (const lp::Column& column : model.problem.columns) add(column.cost, column.lower, column.upper);
  for (const auto* rows : {&model.problem.rows, &model.sums}) {
    for (const lp::Row& row : *rows) {
      add(row.lower, row.upper, row.terms.size());
      for (const lp::Term& term : row.terms) add(term.column.value(), term.coefficient);
    }
  }
  text::Sha256 hash;
  hash.add(bytes);
  return {static_cast<int>(model.problem.columns.size()), static_cast<int>(model.problem.rows.size()),
          static_cast<int>(model.sums.size()), hash.hex()};
}

bool is_row_over(const lp::Row& row, int column_count) {
  return std::ranges::all_of(row.terms, [&](const lp::Term& term) {
    return term.column >= 0 && term.column < column_count && std::isfinite(term.coefficient);
  });
}

bool is_consistent(const SearchState& state) {
  using std::ranges::all_of;
  const std::int64_t columns = state.model.columns;
  const std::int64_t variables = columns + state.model.sums;
  const auto is_among = [](std::optional<int> position, std::int64_t count) {
    return !position || (*position >= 0 && *position < count);
  };
  const auto is_change = [&](const BoundChange& change) { return is_among(change.variable, variables); };
  const auto is_cut = [&](const lp::Row& row) { return is_row_over(row, state.model.columns); };
  const auto is_ancestor = [&](const SearchState::Ancestor& ancestor) {
    return is_among(ancestor.parent, &ancestor - state.ancestors.data()) &&
           all_of(ancestor.changes, is_change);
  };
  const auto is_extra_row = [&](const SearchState::ExtraRow& row) {
    return row.cut ? is_among(row.cut, std::ssize(state.cuts)) : row.sum >= columns && row.sum < variables;
  };
  const auto is_warm_start = [&](const SearchState::WarmStart& start) {
    return std::ssize(start.basis.columns) == columns &&
           std::ssize(start.basis.rows) == state.model.rows + std::ssize(start.rows) &&
           all_of(start.rows, is_extra_row);
  };
  const auto is_node = [&](const SearchState::Node& node) {
    return node.depth >= 0 && is_among(node.ancestor, std::ssize(state.ancestors)) &&
           is_among(node.warm_start, std::ssize(state.warm_starts)) &&
           (!node.branch || is_change(node.branch->change));
  };
  const auto is_observation = [&](const Observation& observation) {
    return is_among(observation.variable, variables) && observation.count > 0;
  };
  const auto& proof = state.root_proof;
  return all_of(state.cuts, is_cut) && is_among(state.pooled_cuts, std::ssize(state.cuts) + 1) &&
         all_of(state.ancestors, is_ancestor) && all_of(state.warm_starts, is_warm_start) &&
         all_of(state.nodes, is_node) && std::ranges::is_sorted(state.nodes, {}, &SearchState::Node::bound) &&
         all_of(state.pseudocosts, is_observation) &&
         (!proof || (std::ssize(proof->lower) == columns && std::ssize(proof->upper) == columns &&
                     (std::ssize(proof->bound.reduced_costs) == columns || std::isinf(proof->bound.value))));
}

}  // namespace mmrstp::core
