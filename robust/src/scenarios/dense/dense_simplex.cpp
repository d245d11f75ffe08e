#include "scenarios/dense/dense_simplex.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

namespace mmrstp::robust {
namespace {

/// All of these are for rows whose coefficients are about 1.
constexpr float primal_tolerance = 1e-3F;
constexpr float dual_tolerance = 2e-6F;
/// Keeps rounding from ruling out the variable that has set the step.
constexpr float step_allowance = 1 + 1e-6F;
constexpr float least_pivot = 1e-3F;
constexpr float least_evicting_pivot = 1e-2F;
constexpr float least_inverting_pivot = 1e-5F;
/// How far the pivot, as its row and as its column give it, may differ.
constexpr float pivot_mismatch = 0.05F;
/// How far from 0 a pivot row may be at the basic variables, for the length of its line.
constexpr float most_drift = 1e-4F;
constexpr int most_pivots_per_row = 100;
constexpr int pivots_between_polls = 64;

/// Floats that are not negative compare like their bits, whose maximum vectorises. The lowest bits make way
/// for an index.
constexpr std::int32_t position_mask = (1 << 13) - 1;
constexpr std::int32_t variable_mask = (1 << 17) - 1;

std::int32_t key_of(float value, int index, std::int32_t mask) {
  return (std::bit_cast<std::int32_t>(value) & ~mask) | index;
}

/// All bits are set if the value is negative, and else none.
std::int32_t if_negative(float value) { return std::bit_cast<std::int32_t>(value) >> 31; }

}  // namespace

DenseSimplex::DenseSimplex(ArcRows rows)
    : rows_(std::move(rows)), reduced_costs_(variable_count()), barriers_(variable_count()) {
  assert(rows_.row_count() == 1 && rows_[0].kind == RowKind::scenario);
  restart();
}

// The scenario's row gives the objective, which goes into the other scenarios' slacks.
void DenseSimplex::start_from(int scenario_row) {
  inverse_.reset(rows_.row_count());
  age_ = 0;
  basics_.resize(size());
  values_.resize(size());
  for (int position = 0; position < size(); ++position) {
    int row = position == scenario_row ? 0 : position;
    if (position == 0) row = scenario_row;
    const float share = rows_[row].kind == RowKind::scenario ? 1 : 0;
    inverse_.at(position, position) = 0;
    inverse_.at(position, row) = 1;
    inverse_.at(position, scenario_row) = -share;
    basics_[position] = position == 0 ? nowhere : slack_of(row);
    values_[position] =
        static_cast<float>(share * rows_[scenario_row].side - (position == 0 ? 0 : rows_[row].side));
  }
}

void DenseSimplex::take_last_row() {
  const int row = rows_.row_count() - 1;
  assert(row <= position_mask && slack_of(row) <= variable_mask);
  pivot_column_.assign(inverse_.padded_size(), 0);
  pivot_row_.resize(std::max(rows_.combination_size(), variable_count()));
  rows_.read_last_row(pivot_row_);
  pivot_column_[0] = rows_[row].kind == RowKind::scenario ? 1 : 0;
  double value = pivot_column_[0] * objective() - rows_[row].side;
  for (int position = 1; position < size(); ++position) {
    if (basics_[position] >= rows_.column_count()) continue;
    pivot_column_[position] = pivot_row_[basics_[position]];
    value += double{pivot_column_[position]} * values_[position];
  }
  inverse_.grow(pivot_column_);
  basics_.push_back(slack_of(row));
  values_.push_back(static_cast<float>(value));
  reduced_costs_.push_back(0);
  barriers_.push_back(rows_[row].kind == RowKind::equation ? barrier : 0);
  effort_.work += inverse_.bytes() / 64 + 2 * Work{rows_.column_count()};
}

DenseSimplex::Verdict DenseSimplex::solve(double cutoff, const Stop& stop) {
  read_uppers();
  for (int pivots = 1; pivots < most_pivots_per_row * size(); ++pivots) {
    if (pivots % pivots_between_polls == 0 && stop.due()) break;
    if (objective() > cutoff) return Verdict::beyond_cutoff;
    // 1. The variable that is furthest out of bounds, for the length of its dual edge, leaves.
    const std::optional<int> position = choose_leaving();
    if (!position) {
      evict_barred_columns();
      return Verdict::optimal;
    }
    // 2. The dual step goes on until the reduced cost of some variable is 0. That one enters.
    compute_pivot_row(*position);
    if (drift_ * drift_ > most_drift * most_drift * (1 + inverse_.weights()[*position]) && age_ > size()) {
      invert();
      read_uppers();
      continue;
    }
    const float direction = values_[*position] < 0 ? 1 : -1;
    const Entry entry = choose_entering(direction);
    // 3. If the objective passes the cutoff on the way, the duals there are all that is wanted.
    const auto to_cutoff = static_cast<float>((cutoff - objective()) / std::abs(values_[*position]));
    if (!entry.variable || entry.step > to_cutoff) {
      const float ample = 2 * to_cutoff + 1;
      take_dual_step(*position, direction * (entry.variable ? std::min(entry.step, ample) : ample));
      return Verdict::beyond_cutoff;
    }
    if (!pivot(*position, entry, direction)) break;
  }
  return Verdict::failed;
}

void DenseSimplex::read_uppers() {
  uppers_.resize(size());
  for (int position = 1; position < size(); ++position)
    uppers_[position] = barrier - barriers_[basics_[position]];
}

std::optional<int> DenseSimplex::choose_leaving() const {
  const std::int32_t best = vectorised([count = size(), values = values_.data(), uppers = uppers_.data(),
                                        weights = inverse_.weights().data()] {
    std::int32_t largest = 0;
    for (int position = 1; position < count; ++position) {
      const float excess = std::max(-values[position], values[position] - uppers[position]);
      const std::int32_t key = key_of(excess * excess / weights[position], position, position_mask);
      largest = std::max(largest, key & if_negative(primal_tolerance - excess));
    }
    return largest;
  });
  return best == 0 ? std::nullopt : std::optional(best & position_mask);
}

void DenseSimplex::compute_inverse_line(int position) {
  inverse_line_.resize(size());
  for (int row = 0; row < size(); ++row) inverse_line_[row] = inverse_.at(position, row);
}

void DenseSimplex::compute_pivot_row(int position) {
  compute_inverse_line(position);
  pivot_row_.resize(std::max(rows_.combination_size(), variable_count()));
  rows_.combine<float>(inverse_line_, pivot_row_);
  std::ranges::transform(inverse_line_, pivot_row_.begin() + slack_of(0), std::negate());
  if (position > 0) pivot_row_[basics_[position]] += 1;
  std::int32_t drift = 0;
  for (const int basic : std::span(basics_).subspan(1))
    drift = std::max(drift, std::bit_cast<std::int32_t>(std::abs(std::exchange(pivot_row_[basic], 0))));
  drift_ = std::bit_cast<float>(drift);
  effort_.work += rows_.work() + 2 * Work{size()};
}

void DenseSimplex::compute_pivot_column(int variable) {
  if (variable < rows_.column_count()) {
    rows_.read_column(variable, multiples_);
  } else {
    multiples_.assign(1, {variable - rows_.column_count(), -1});
  }
  pivot_column_.assign(inverse_.padded_size(), 0);
  inverse_.add_columns(multiples_, pivot_column_);
}

// Harris's two passes: the longest step within the tolerance, and then the largest pivot within that step.
DenseSimplex::Entry DenseSimplex::choose_entering(float direction) const {
  const std::int32_t best = vectorised([direction, count = variable_count(), slopes = pivot_row_.data(),
                                        costs = reduced_costs_.data(), barriers = barriers_.data()] {
    std::int32_t steepest = 0;
    for (int variable = 0; variable < count; ++variable) {
      const float slope = direction * slopes[variable];
      const float room = std::abs(costs[variable] + barriers[variable]) + dual_tolerance;
      steepest =
          std::max(steepest, std::bit_cast<std::int32_t>(slope / room) & if_negative(least_pivot - slope));
    }
    // Only a variable behind a barrier allows so long a step.
    if (std::bit_cast<float>(steepest) < 1 / std::sqrt(barrier)) return 0;
    const float longest_step = step_allowance / std::bit_cast<float>(steepest);
    std::int32_t largest = 0;
    for (int variable = 0; variable < count; ++variable) {
      const float slope = direction * slopes[variable];
      const float rest = costs[variable] + barriers[variable] - longest_step * slope;
      largest = std::max(largest, key_of(slope, variable, variable_mask) & if_negative(rest));
    }
    return largest;
  });
  if (best == 0) return {};
  const int variable = best & variable_mask;
  return {variable, std::max(reduced_costs_[variable], 0.0F) / (direction * pivot_row_[variable])};
}

void DenseSimplex::take_dual_step(int position, float step) {
  vectorised([step, count = variable_count(), slopes = pivot_row_.data(), costs = reduced_costs_.data()] {
    MMRSTP_INDEPENDENT_ITERATIONS
    for (int variable = 0; variable < count; ++variable) costs[variable] -= step * slopes[variable];
  });
  reduced_costs_[basics_[position]] = step;
}

bool DenseSimplex::pivot(int position, Entry entry, float direction) {
  const int entering = entry.variable.value();
  compute_pivot_column(entering);
  const float mismatch = pivot_column_[position] - pivot_row_[entering];
  if (!(std::abs(mismatch) < pivot_mismatch * std::abs(pivot_row_[entering]))) return false;
  take_dual_step(position, direction * entry.step);
  reduced_costs_[entering] = 0;
  exchange(position, entering);
  ++effort_.pivots;
  ++age_;
  uppers_[position] = barrier;
  return true;
}

// Takes the inverse line of the position, and the pivot column of the entering variable.
void DenseSimplex::exchange(int position, int entering) {
  const float inverse_pivot = 1 / pivot_column_[position];
  // The position's equation is solved for the entering variable, and put into the others.
  const float leaving_value = std::exchange(values_[position], 0);
  for (int row = 0; row < size(); ++row) inverse_.at(position, row) = 0;
  pivot_column_[position] = 1;
  vectorised(
      [inverse_pivot, leaving_value, count = size(), column = pivot_column_.data(), values = values_.data()] {
        MMRSTP_INDEPENDENT_ITERATIONS
        for (int other = 0; other < count; ++other) {
          column[other] *= inverse_pivot;
          values[other] -= column[other] * leaving_value;
        }
      });
  inverse_.update(pivot_column_, inverse_line_);
  basics_[position] = entering;
  effort_.work += inverse_.bytes() / 128 + variable_count() / 2 + 4 * Work{size()};
}

// Each of them keeps a row in the LP that has no use any more. The point stays where it is.
void DenseSimplex::evict_barred_columns() {
  for (int position = 1; position < size(); ++position) {
    if (basics_[position] >= rows_.column_count() || !is_barred(basics_[position])) continue;
    compute_pivot_row(position);
    for (const float direction : {-1.0F, 1.0F}) {
      const Entry entry = choose_entering(direction);
      if (!entry.variable || direction * pivot_row_[*entry.variable] < least_evicting_pivot) continue;
      values_[position] = 0;
      if (pivot(position, entry, direction)) break;
    }
  }
}

void DenseSimplex::restart() {
  start_from(0);
  compute_reduced_costs();
}

void DenseSimplex::compute_reduced_costs() {
  compute_pivot_row(0);
  std::copy_n(pivot_row_.begin(), variable_count(), reduced_costs_.begin());
}

void DenseSimplex::invert() {
  const std::vector<int> basics = basics_;
  std::vector<bool> is_tight(variable_count());
  std::fill(is_tight.begin() + slack_of(0), is_tight.end(), true);
  for (const int basic : std::span(basics).subspan(1)) is_tight[basic] = false;
  int first = 0;
  while (first < size() && !(is_tight[slack_of(first)] && rows_[first].kind == RowKind::scenario)) ++first;
  if (first == size()) return restart();
  start_from(first);
  for (const int column : std::span(basics).subspan(1)) {
    if (column >= rows_.column_count()) continue;
    compute_pivot_column(column);
    int best = 0;
    float largest = least_inverting_pivot;
    for (int position = 1; position < size(); ++position) {
      if (!is_tight[basics_[position]] || std::abs(pivot_column_[position]) <= largest) continue;
      largest = std::abs(pivot_column_[position]);
      best = position;
    }
    if (best == 0) return restart();
    compute_inverse_line(best);
    exchange(best, column);
  }
  compute_reduced_costs();
}

void DenseSimplex::shrink() {
  const int old_columns = rows_.column_count();
  std::vector<std::uint8_t> is_kept(variable_count(), 1);
  for (int column = 0; column < old_columns; ++column) is_kept[column] = is_barred(column) ? 0 : 1;
  for (int position = size() - 1; position > 0; --position) {
    const int basic = basics_[position];
    is_kept[basic] = basic <= slack_of(0) || is_barred(basic) ? 1 : 0;
    if (is_kept[basic] != 0) continue;
    inverse_.remove_position(position, rows_.row_count());
    basics_[position] = basics_.back();
    values_[position] = values_.back();
    basics_.pop_back();
    values_.pop_back();
  }
  std::vector<int> kept(variable_count());
  std::vector<int> new_variables(variable_count());
  int count = 0;
  for (int variable = 0; variable < variable_count(); ++variable) {
    kept[count] = variable;
    new_variables[variable] = count;
    reduced_costs_[count] = reduced_costs_[variable];
    barriers_[count] = barriers_[variable];
    count += is_kept[variable];
  }
  const int columns = new_variables[old_columns];
  const std::span<int> rows = std::span(kept).first(count).subspan(columns);
  for (int& row : rows) row -= old_columns;
  inverse_.keep_rows(rows);
  for (int& basic : std::span(basics_).subspan(1)) basic = new_variables[basic];
  reduced_costs_.resize(count);
  barriers_.resize(count);
  effort_.work += 10 * rows_.work();
  rows_.keep(std::span(kept).first(columns), rows);
}

void DenseSimplex::list_support(std::vector<ArcShare>& support) const {
  support.clear();
  for (int position = 1; position < size(); ++position) {
    if (basics_[position] < rows_.column_count() && values_[position] > primal_tolerance)
      support.push_back({rows_.arcs()[basics_[position]], values_[position]});
  }
}

void DenseSimplex::prove(const std::vector<bool>& is_required, ArcProof& proof) {
  prove_bound(rows_, std::span(reduced_costs_).subspan(slack_of(0)), barriers_, is_required, proof);
  effort_.work += 3 * rows_.work() + 3 * Work{rows_.column_count()};
}

}  // namespace mmrstp::robust
