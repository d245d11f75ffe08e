#include "cuts/product_bounds.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "cuts/strategy.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {
namespace {

/// Less than this is the LP's rounding noise.
constexpr double least_value = 1e-7;
/// A derived bound takes more terms than the one it replaces, so it must gain this part of the trigger's
/// value.
constexpr double least_tightening = 0.06;
/// Each row in a derivation makes the theta cut steeper, so a bound pays a part of the trigger's value for
/// it as a toll. Without that, long derivations win by a hair at the point and are worthless beside it. A
/// *link* has two terms, and only hands a bound along a path.
/// These are the tolls at the least reach, and they fall with its root.
constexpr double toll_of_link = 0.006;
constexpr double toll_of_local_row = 0.03;
constexpr double toll_of_cut_row = 0.1;
/// The *reach* is the local rows that a trigger of value 1/2 may visit, of which a link counts this much.
/// Swaps drop paths between terminals, so it grows with the point's arcs for each terminal.
constexpr double reach_per_arc = 18;
constexpr double least_reach = 25;
constexpr double most_reach = 180;
constexpr double link_weight = 0.25;
/// Cut rows have an allowance of their own. An arc lies in a nest of cuts, which would use up the reach.
constexpr double least_cut_rows = 35;
constexpr double cut_rows_per_reach = 0.3;
constexpr double most_cut_slack = 0.2;

}  // namespace

ProductBounds::ProductBounds(const stp::FlatGraph& graph, VertexIndex root)
    : graph_(&graph),
      root_(root),
      slots_(graph.arc_count()),
      narrowed_(graph.arc_count() + 1),
      ranges_(graph.arc_count() + 1),
      weights_(graph.arc_count()) {}

template <class Visit>
void ProductBounds::for_each_term(RowKind kind, int subject, Visit visit) const {
  if (kind == RowKind::crossed) {
    for (const ArcIndex arc : cuts_[subject]) visit(arc, 1);
    return;
  }
  if (kind == RowKind::fed) {
    const ArcIndex leaving(subject);
    visit(leaving, -1);
    for (const stp::OutArc& out : graph_->out(graph_->tail(leaving))) {
      if (out.arc != leaving) visit(reverse(out.arc), 1);
    }
    return;
  }
  for (const stp::OutArc& out : graph_->out(VertexIndex(subject))) {
    if (kind != RowKind::started) visit(reverse(out.arc), -1);
    if (kind != RowKind::entered_once) visit(out.arc, 1);
  }
}

void ProductBounds::load(std::span<const double> x, const stp::ArcLists& cuts, double thoroughness) {
  assert(thoroughness > 0);
  thoroughness_ = thoroughness;
  arcs_.assign(1, stp::no_arc);
  values_.assign(1, 0);
  for (ArcIndex arc; arc < graph_->arc_count(); ++arc) {
    slots_[arc] = x[arc] > least_value ? static_cast<int>(arcs_.size()) : 0;
    if (slots_[arc] == 0) continue;
    arcs_.push_back(arc);
    values_.push_back(x[arc]);
  }
  const double arcs_per_terminal = std::reduce(values_.begin(), values_.end()) / graph_->terminal_count();
  reach_ = std::clamp(reach_per_arc * arcs_per_terminal, least_reach, most_reach);
  toll_part_ = std::sqrt(least_reach / reach_) / thoroughness;
  reach_ = std::min(reach_ * thoroughness, most_reach * std::sqrt(thoroughness));
  tightening_ = least_tightening / std::sqrt(thoroughness);
  lower_steps_.assign(arcs_.size(), 0);
  rows_.clear();
  terms_.clear();
  add_cut_rows(cuts);
  add_rows();
  index_rows();
  derivations_.assign(arcs_.size(), {});
  in_hand_ = stp::no_arc;
  narrowings_.clear();
  steps_.clear();
  work_ += 4 * std::int64_t{graph_->arc_count()} + 12 * std::ssize(terms_);
}

void ProductBounds::add_rows() {
  add_row(RowKind::started, root_, -1);
  for (VertexIndex vertex; vertex < graph_->vertex_count(); ++vertex) {
    if (vertex == root_) continue;
    int entries = 0;
    int exits = 0;
    for (const stp::OutArc& out : graph_->out(vertex)) {
      if (slots_[reverse(out.arc)] != 0) ++entries;
      if (slots_[out.arc] == 0) continue;
      ++exits;
      add_row(RowKind::fed, out.arc, 0);
    }
    if (entries > 1) add_row(RowKind::entered_once, vertex, 1);
    if (exits > 1 && !graph_->is_terminal(vertex)) add_row(RowKind::continued, vertex, 0);
  }
}

// Cuts that differ only in unused arcs give the same bounds, so the shortest stands for them all.
void ProductBounds::add_cut_rows(const stp::ArcLists& cuts) {
  struct Tight {
    std::uint64_t support;
    std::size_t size;
    int cut;
  };

  std::vector<Tight> tight;
  for (int cut = 0; cut < cuts.size(); ++cut) {
    double carried = 0;
    std::uint64_t support = 0;
    VertexIndex first_head = stp::no_vertex;
    bool is_local = true;
    for (const ArcIndex arc : cuts[cut]) {
      if (slots_[arc] == 0) continue;
      carried += value(arc);
      support += Random(arc).next();
      if (first_head == stp::no_vertex) first_head = graph_->head(arc);
      is_local = is_local && graph_->head(arc) == first_head;
    }
    if (!is_local && carried < 1 + most_cut_slack) tight.push_back({support, cuts[cut].size(), cut});
  }
  std::ranges::sort(tight, {}, [](const Tight& one) { return std::tuple(one.support, one.size, one.cut); });
  const auto are_alike = [](const Tight& one, const Tight& other) { return one.support == other.support; };
  tight.erase(std::unique(tight.begin(), tight.end(), are_alike), tight.end());
  std::ranges::sort(tight, {}, [](const Tight& one) { return std::pair(one.size, one.cut); });
  cuts_.clear();
  for (const Tight& one : tight) {
    cuts_.add(cuts[one.cut]);
    add_row(RowKind::crossed, cuts_.size() - 1, -1);
  }
  work_ += 2 * static_cast<std::int64_t>(cuts.total_length()) + 100 * std::ssize(tight);
}

void ProductBounds::add_row(RowKind kind, int subject, int constant) {
  Row row{kind, subject, constant, static_cast<int>(terms_.size()), 0, static_cast<double>(constant)};
  for_each_term(kind, subject, [&](ArcIndex arc, int sign) {
    if (slots_[arc] == 0) return;
    terms_.push_back({slots_[arc], sign});
    row.slack += sign * values_[slots_[arc]];
  });
  row.end = static_cast<int>(terms_.size());
  row.slack = std::max(row.slack, 0.0);
  rows_.push_back(row);
}

void ProductBounds::index_rows() {
  first_row_.assign(arcs_.size() + 1, 0);
  for (const Term& term : terms_) ++first_row_[term.slot];
  for (std::size_t slot = 1; slot < first_row_.size(); ++slot) first_row_[slot] += first_row_[slot - 1];
  rows_of_.resize(terms_.size());
  for (auto row = static_cast<int>(rows_.size()) - 1; row >= 0; --row) {
    for (int term = rows_[row].begin; term < rows_[row].end; ++term)
      rows_of_[--first_row_[terms_[term].slot]] = row;
  }
  first_local_row_ = first_row_;
  for (int term = 0; term < rows_[cuts_.size()].begin; ++term) ++first_local_row_[terms_[term].slot];
  queued_.assign(rows_.size(), 0);
}

ProductBounds::View ProductBounds::given(ArcIndex trigger) {
  if (std::exchange(in_hand_, trigger) == trigger) return {value(trigger), *this};
  Derivation& derivation = derivations_[slots_[trigger]];
  narrowed_.clear();
  if (derivation.first_range < 0) derive(trigger, derivation);
  for (int next = derivation.first_range; next < derivation.last_range; ++next) {
    narrowed_.insert(narrowings_[next].first);
    ranges_[narrowings_[next].first] = narrowings_[next].second;
  }
  return {value(trigger), *this};
}

void ProductBounds::narrow(int slot, Range range) {
  narrowed_.insert(slot);
  ranges_[slot] = range;
  narrowings_.emplace_back(slot, range);
}

void ProductBounds::derive(ArcIndex trigger, Derivation& derivation) {
  const double share = value(trigger);
  assert(share > 0);
  derivation.first_range = static_cast<int>(narrowings_.size());
  derivation.first_step = static_cast<int>(steps_.size());
  queue_size_ = 0;
  cut_queue_.clear();
  // The nearer the trigger is to 0 or 1, the less its swap can gain.
  const double effort = std::sqrt(4 * std::max(std::min(share, 1 - share), 0.0) + 0.01);
  double rows_left = effort * reach_;
  most_cut_rows_ =
      static_cast<std::size_t>(effort * (least_cut_rows * thoroughness_ + cut_rows_per_reach * reach_)) + 1;
  const auto settle = [&](ArcIndex arc, double product) {
    if (slots_[arc] == 0) return;
    narrow(slots_[arc], {product, product});
    wake(slots_[arc], product > 0);
  };
  settle(trigger, share);
  settle(reverse(trigger), 0);
  for (const stp::OutArc& out : graph_->out(graph_->head(trigger))) {
    if (reverse(out.arc) != trigger) settle(reverse(out.arc), 0);
  }
  const auto visit = [&](int row) {
    propagate(row, share);
    queued_[row] = 0;
  };
  std::size_t next = 0;
  const auto has_local_row = [&] { return next < queue_size_ && rows_left > 0; };
  for (std::size_t next_cut = 0; has_local_row() || next_cut < cut_queue_.size();) {
    if (has_local_row()) {
      rows_left -= rows_[queue_[next]].is_link() ? link_weight : 1;
      visit(queue_[next++]);
    }
    if (next_cut < cut_queue_.size()) visit(cut_queue_[next_cut++]);
  }
  for (std::size_t left = next; left < queue_size_; ++left) queued_[queue_[left]] = 0;
  derivation.last_step = static_cast<int>(steps_.size());
  derivation.last_range = static_cast<int>(narrowings_.size());
  work_ += 100 + static_cast<std::int64_t>(45 * (next + cut_queue_.size()) + 5 * queue_size_);
}

void ProductBounds::wake(int slot, bool has_risen) {
  const int first_local = first_local_row_[slot];
  for (int at = first_row_[slot]; has_risen && at < first_local && cut_queue_.size() < most_cut_rows_; ++at) {
    if (std::exchange(queued_[rows_of_[at]], 1) == 0) cut_queue_.push_back(rows_of_[at]);
  }
  const auto rows = std::span(rows_of_).subspan(first_local, first_row_[slot + 1] - first_local);
  std::size_t size = queue_size_;
  if (queue_.size() < size + rows.size()) queue_.resize(2 * (size + rows.size()));
  int* const queue = queue_.data();
  std::uint8_t* const queued = queued_.data();
  for (const int row : rows) {
    queue[size] = row;
    size += 1U - std::exchange(queued[row], 1);
  }
  queue_size_ = size;
}

void ProductBounds::propagate(int row, double share) {
  const Row& bounds = rows_[row];
  // How far the row's product can fall from its largest value, and rise from its least.
  double fall = bounds.constant * share;
  double rise = bounds.slack - fall;
  double widest = 0;
  for (int term = bounds.begin; term < bounds.end; ++term) {
    const auto [lower, upper] = range(terms_[term].slot, share);
    const bool positive = terms_[term].sign > 0;
    fall += positive ? upper : -lower;
    rise -= positive ? lower : -upper;
    widest = std::max(widest, upper - lower);
  }
  const double margin = tightening_ * share;
  const double full_rate = bounds.kind == RowKind::crossed ? toll_of_cut_row : toll_of_local_row;
  const double toll = share * toll_part_ * (bounds.is_link() ? toll_of_link : full_rate);
  fall = std::max(fall, 0.0) + toll;
  rise = std::max(rise, 0.0) + toll;
  if (widest <= std::min(fall, rise) + margin) return;
  for (int term = bounds.begin; term < bounds.end; ++term) {
    const auto [slot, sign] = terms_[term];
    const Range before = range(slot, share);
    Range after = before;
    const double above = before.lower + (sign > 0 ? rise : fall);
    const double below = before.upper - (sign > 0 ? fall : rise);
    const std::size_t step_count = steps_.size();
    if (above < before.upper - margin) {
      after.upper = above;
      steps_.push_back({row, term, 1});
    }
    if (below > before.lower + margin && below <= after.upper + least_value) {
      after.lower = below;
      steps_.push_back({row, term, -1});
    }
    if (steps_.size() == step_count) continue;
    narrow(slot, after);
    wake(slot, after.lower > before.lower);
  }
}

void ProductBounds::spread_pending(const View& view, ArcIndex trigger, ArcForm& form) {
  for (const auto& [edge, weight] : pending_) {
    const bool is_bounded_whole = weight < 0 && view.least_by_edge(edge) > view.least_by_arcs(edge);
    if (is_bounded_whole) {
      note_bound(Premise::Kind::edge, edge, weight);
      form.add_constant(-weight);
      for (const ArcIndex arc : {trigger, forward_arc(edge), backward_arc(edge)}) form.add(arc, weight);
      continue;
    }
    int count = 0;
    for (const ArcIndex arc : {forward_arc(edge), backward_arc(edge)}) {
      if (weight < 0 && !has_lower_bound(arc, trigger)) continue;
      weigh(arc, weight, form);
      ++count;
    }
    if (limit_ && weight < 0 && count == 2) form.accumulate(*limit_, -weight);
  }
  pending_.clear();
}

bool ProductBounds::has_lower_bound(ArcIndex arc, ArcIndex trigger) const {
  return arc == trigger || lower_steps_[slots_[arc]] > 0 ||
         (overlaps(arc, trigger) && !exclude_each_other(trigger, arc, *graph_));
}

Cost ProductBounds::take_weight(ArcIndex arc, int direction, ArcIndex trigger, ArcForm& form) {
  const Cost weight = std::exchange(direction > 0 ? weights_[arc].upper : weights_[arc].lower, 0);
  if (!limit_ || weight <= *limit_) return weight;
  if (direction < 0) form.add(trigger, *limit_ - weight);
  return *limit_;
}

void ProductBounds::add_weight(ArcIndex arc, int direction, Cost weight, ArcForm& form) {
  form.accumulate(direction > 0 ? weights_[arc].upper : weights_[arc].lower, weight);
  weighed_.push_back(arc);
}

void ProductBounds::unwind(ArcIndex trigger, ArcForm& form, std::vector<Premise>* premises,
                           std::optional<Cost> limit) {
  premises_ = premises;
  limit_ = limit;
  const View view = given(trigger);
  const Derivation& derivation = derivations_[slots_[trigger]];
  for (int step = derivation.first_step; step < derivation.last_step; ++step)
    lower_steps_[terms_[steps_[step].term].slot] += steps_[step].direction < 0 ? 1 : 0;
  spread_pending(view, trigger, form);
  for (int step = derivation.last_step - 1; step >= derivation.first_step; --step)
    unwind_step(steps_[step], trigger, form);
  for (const ArcIndex arc : weighed_) unwind_first_bounds(arc, trigger, form);
  work_ += 4 * (derivation.last_step - derivation.first_step) + 10 * std::ssize(weighed_);
  weighed_.clear();
}

// With s = +-1, the row gives s (sum of sign * product + constant * x_t) <= r(x) if s = 1, and <= 0 if not.
// The step chose s so that its own term has the sign of its direction, and moved the others to the right.
void ProductBounds::unwind_step(const Step& step, ArcIndex trigger, ArcForm& form) {
  const ArcIndex own = arcs_[terms_[step.term].slot];
  lower_steps_[terms_[step.term].slot] -= step.direction < 0 ? 1 : 0;
  const Cost weight = take_weight(own, step.direction, trigger, form);
  if (weight == 0) return;
  const Row& row = rows_[step.row];
  const int side = step.direction * terms_[step.term].sign;
  const bool is_equation = row.kind == RowKind::entered_once && graph_->is_terminal(VertexIndex(row.subject));
  const bool adds_slack = side > 0 && !is_equation;
  if (premises_ != nullptr) premises_->push_back(premise_of(row, side, weight));
  form.add(trigger, -side * row.constant * weight);
  if (adds_slack) form.add_constant(row.constant * weight);
  // What the step adds to the constant of the sum, for each unit of weight.
  int constant = (step.direction < 0 ? 1 : 0) - side * row.constant;
  for_each_term(row.kind, row.subject, [&](ArcIndex arc, int sign) {
    if (adds_slack) form.add(arc, sign * weight);
    const int direction = -side * sign;
    if (arc == own || (direction < 0 && !has_lower_bound(arc, trigger))) return;
    add_weight(arc, direction, weight, form);
    constant -= direction < 0 ? 1 : 0;
  });
  for (; limit_ && constant < 0; ++constant) form.accumulate(*limit_, weight);
}

Premise ProductBounds::premise_of(const Row& row, int side, Cost weight) const {
  using Kind = Premise::Kind;
  const Premise::Factor factor = side > 0 ? Premise::Factor::unfired : Premise::Factor::fired;
  switch (row.kind) {
    case RowKind::entered_once:
      // At a terminal the opposite row holds too.
      return side > 0 && graph_->is_terminal(VertexIndex(row.subject))
                 ? Premise{Premise::Factor::fired, Kind::vertex, row.subject, weight}
                 : Premise{factor, Kind::vertex, row.subject, -weight};
    case RowKind::fed:
      return {factor, Kind::fed, row.subject, weight};
    case RowKind::continued:
      return {factor, Kind::continued, row.subject, weight};
    case RowKind::started:
      return {factor, Kind::started, row.subject, weight};
    default:
      return {factor, Kind::crossed, row.subject, weight, cuts_[row.subject]};
  }
}

void ProductBounds::unwind_first_bounds(ArcIndex arc, ArcIndex trigger, ArcForm& form) {
  const Cost upper = take_weight(arc, 1, trigger, form);
  const Cost lower = take_weight(arc, -1, trigger, form);
  if (exclude_each_other(trigger, arc, *graph_)) return;
  form.add(value(arc) < value(trigger) ? arc : trigger, upper);
  if (value(arc) < value(trigger)) note_bound(Premise::Kind::arc, arc, upper);
  if (arc == trigger) {
    form.add(trigger, -lower);
  } else if (overlaps(arc, trigger)) {
    note_bound(Premise::Kind::arc, arc, -lower);
    form.add_constant(lower);
    form.add(arc, -lower);
    form.add(trigger, -lower);
  }
}

double charge(std::span<const EdgeIndex> edges, const FlatInstance& instance, const ProductBounds& bounds) {
  double sum = 0;
  for (const EdgeIndex edge : edges)
    sum += static_cast<double>(instance.lower[edge]) +
           static_cast<double>(instance.spread(edge)) * bounds.value(edge);
  return sum;
}

}  // namespace mmrstp::robust
