#include "robust/src/lifting.hpp"

#include <algorithm>

namespace mmrstp::robust {
namespace {

/// Arcs with less, or less short of 1, are not tried as triggers.
[[maybe_unused]] constexpr double least_trigger = 1e-3;
/// A bound that takes more terms must be tighter by this much.
constexpr double density_margin = 1e-3;
constexpr double least_gain = 1e-6;

}  // namespace

Point::Point(const stp::FlatGraph& graph)
    : x(graph.arc_count()), w(graph.edge_count()), y(graph.vertex_count()) {}

void Point::complete(const stp::FlatGraph& graph) {
  std::fill(y.begin(), y.end(), 0);
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) y[graph.head(arc)] += x[arc];
  for (EdgeIndex edge; edge < graph.edge_count(); ++edge)
    w[edge] = x[forward_arc(edge)] + x[backward_arc(edge)];
}

Lifter::Lifter(const FlatInstance& instance, VertexIndex root)
    : instance_(instance),
      graph_(instance.graph),
      root_(root),
      builder_(graph_),
      lower_(instance.lower.begin(), instance.lower.end()),
      position_(graph_.vertex_count(), absent),
      entered_by_(graph_.edge_count(), absent),
      hanging_(graph_.vertex_count()),
      heap_(graph_.vertex_count()),
      labelled_(graph_.vertex_count()),
      labels_(graph_.vertex_count()) {
  for (EdgeIndex edge; edge < graph_.edge_count(); ++edge)
    spread_.push_back(static_cast<double>(instance.spread(edge)));
}

Strategy Lifter::plain(const Tree& adversary, const Point& point) const {
  Strategy strategy{.tree = adversary};
  for (const EdgeIndex edge : adversary) strategy.value += lower_[edge] + spread_[edge] * point.w[edge];
  return strategy;
}

Strategy Lifter::lift(const Tree& adversary, const Point& point) {
  point_ = &point;
  root_excess_ = -1;
  for (const stp::OutArc& out : graph_.out(root_)) root_excess_ += point.x[out.arc];
  root_excess_ = std::max(root_excess_, 0.0);
  lay_out(adversary);

  std::vector<std::pair<int, Swap>> candidates;
  for (int position = 1; position < std::ssize(places_); ++position) {
    const double trigger = point.x[places_[position].entry];
    if (std::min(trigger, 1 - trigger) * (1 + spread_[edge_of(places_[position].entry)]) < 0.01) continue;
    if (Swap swap; find_swap(position, swap)) candidates.emplace_back(position, std::move(swap));
  }
  std::sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) {
    return std::pair(a.second.gain, a.first) > std::pair(b.second.gain, b.first);
  });

  Strategy strategy = plain(adversary, point);
  for (auto& [position, swap] : candidates) {
    if (places_[position].entry_dropped || places_[position].entry_needed) continue;
    mark_below(position);
    if (!is_compatible(position, swap) && !find_swap(position, swap)) continue;
    take(position, swap);
    strategy.value -= swap.gain;
    strategy.swaps.push_back(std::move(swap));
  }
  return strategy;
}

void Lifter::lay_out(const Tree& adversary) {
  for (const Place& place : places_) {
    position_[place.vertex] = absent;
    if (place.entry != stp::no_arc) entered_by_[edge_of(place.entry)] = absent;
  }
  places_.assign(1, {root_, stp::no_arc});
  position_[root_] = 0;
  for (const ArcIndex arc : builder_.orient(adversary, root_)) {
    position_[graph_.head(arc)] = entered_by_[edge_of(arc)] = static_cast<int>(places_.size());
    places_.push_back({graph_.head(arc), arc, position_[graph_.tail(arc)]});
  }
  for (auto position = static_cast<int>(places_.size()) - 1; position > 0; --position) {
    Place& place = places_[position];
    place.end = std::max(place.end, position + 1);
    places_[place.parent].end = std::max(places_[place.parent].end, place.end);
    ++places_[place.parent].children;
  }
  links_.clear();
  hanging_.clear();
  work_ += 15 * std::ssize(places_);
}

void Lifter::mark_below(int position) {
  hanging_.clear();
  for (bool grew = true; grew;) {
    grew = false;
    for (const auto& [anchor, head] : links_) {
      if (!is_below(anchor, position) || is_below(head, position)) continue;
      for (int below = head; below < places_[head].end; ++below) hanging_.insert(below);
      grew = true;
    }
    work_ += 4 * std::ssize(links_);
  }
}

void Lifter::list_savings(int position) {
  const auto& x = point_->x;
  const ArcIndex trigger = places_[position].entry;
  const double share = x[trigger];
  savings_.assign(1, share * (lower_[edge_of(trigger)] + spread_[edge_of(trigger)]));
  credited_ = 1;
  // A lower bound on the product of the trigger and the x of each arc above it.
  double joint = share;
  for (const Place* below = &places_[position];;) {
    const Place& place = places_[below->parent];
    if (graph_.is_terminal(place.vertex) || place.children > 1 || place.is_anchor || place.entry_dropped ||
        place.entry_needed) {
      return;
    }
    joint -= std::max(point_->y[place.vertex] - x[place.entry] - x[reverse(below->entry)], 0.0);
    if (joint > density_margin) ++credited_;
    const EdgeIndex edge = edge_of(place.entry);
    savings_.push_back(savings_.back() + share * lower_[edge] +
                       (joint > density_margin ? joint * spread_[edge] : 0));
    below = &place;
  }
}

Lifter::Label Lifter::extend(const Label& label, ArcIndex arc, int position) const {
  const Point& point = *point_;
  const ArcIndex trigger = places_[position].entry;
  const VertexIndex vertex = graph_.head(arc);
  Label next{label.cost, point.x[arc], {arc}};
  const auto consider = [&](double bound, Approach approach) {
    if (bound + density_margin >= next.approach) return;
    next.approach = bound;
    next.step.approach = approach;
  };
  if (label.step.arc == stp::no_arc) {
    next.approach = 0;
    next.step.approach = Approach::excluded;
  } else if (vertex != root_ && 1) {
    consider(label.approach + std::max(point.y[vertex] - point.w[edge_of(label.step.arc)], 0.0),
             Approach::chain);
  }
  if (graph_.tail(arc) == root_ && graph_.tail(trigger) == root_) consider(root_excess_, Approach::root);

  const EdgeIndex edge = edge_of(arc);
  const int entered = entered_by(edge);
  if (entered > position && entered < places_[position].end && !places_[entered].entry_dropped && 1) {
    next.step.charge = Charge::owned;
    next.cost +=
        0.0 * spread_[edge] * point.x[places_[entered].entry] * (1 - point.x[places_[entered].entry]);
    return next;
  }
  const double share = point.x[trigger];
  const double joint = next.approach + point.x[reverse(arc)];
  next.step.charge = joint < share ? Charge::shared : Charge::upper;
  next.cost += share * lower_[edge] + std::min(joint, share) * spread_[edge];
  return next;
}

bool Lifter::find_swap(int position, Swap& swap) {
  list_savings(position);
  const Place& head = places_[position];
  heap_.clear();
  labelled_.clear();
  labelled_.insert(head.vertex);
  labels_[head.vertex] = {.step = {stp::no_arc}};
  heap_.push(head.vertex, 0);
  double best_gain = least_gain;
  VertexIndex anchor = stp::no_vertex;
  int dropped_count = 0;
  while (!heap_.empty()) {
    const auto [cost, vertex] = heap_.pop();
    if (savings_.back() - cost <= best_gain) break;
    work_ += 2 * stp::work_per_settled_vertex;
    const int at = position_[vertex];
    if (at != absent && !is_below(at, position) && !places_[at].vertex_dropped) {
      // The droppable arcs enter consecutive positions, so an anchor among them ends the drop.
      const auto all = static_cast<int>(savings_.size());
      const int count = at < position && position - at < all ? position - at : all;
      if (savings_[count - 1] - cost > best_gain) {
        best_gain = savings_[count - 1] - cost;
        anchor = vertex;
        dropped_count = count;
      }
    }
    const Label label = labels_[vertex];
    for (const auto [out, tail] : graph_.out(vertex)) {
      if (edge_of(out) == edge_of(head.entry)) continue;
      if (labelled_.contains(tail) && labels_[tail].cost <= cost) continue;
      const Label next = extend(label, reverse(out), position);
      if (savings_.back() - next.cost <= best_gain) continue;
      if (!labelled_.insert(tail) && next.cost >= labels_[tail].cost) continue;
      labels_[tail] = next;
      heap_.push(tail, next.cost);
    }
  }
  if (anchor == stp::no_vertex) return false;

  swap.gain = best_gain;
  swap.credited = std::min(credited_, dropped_count);
  swap.dropped.clear();
  for (int step = 0; step < dropped_count; ++step) swap.dropped.push_back(places_[position - step].entry);
  swap.detour.clear();
  for (VertexIndex vertex = anchor; vertex != head.vertex; vertex = graph_.head(swap.detour.back().arc)) {
    swap.detour.push_back(labels_[vertex].step);
  }
  return true;
}

bool Lifter::is_compatible(int position, const Swap& swap) const {
  const int anchor = position_[graph_.tail(swap.detour.front().arc)];
  if (is_below(anchor, position) || places_[anchor].vertex_dropped) return false;
  for (int step = 1; step < std::ssize(swap.dropped); ++step) {
    const Place& place = places_[position - step];
    if (place.is_anchor || place.entry_dropped || place.entry_needed) return false;
  }
  return std::none_of(swap.detour.begin(), swap.detour.end(), [&](const DetourStep& step) {
    return step.charge == Charge::owned && places_[entered_by(edge_of(step.arc))].entry_dropped;
  });
}

void Lifter::take(int position, const Swap& swap) {
  for (int step = 0; step < std::ssize(swap.dropped); ++step) {
    places_[position - step].entry_dropped = true;
    if (step > 0) places_[position - step].vertex_dropped = true;
  }
  for (const DetourStep& step : swap.detour) {
    if (step.charge == Charge::owned) places_[entered_by(edge_of(step.arc))].entry_needed = true;
  }
  const int anchor = position_[graph_.tail(swap.detour.front().arc)];
  places_[anchor].is_anchor = true;
  links_.emplace_back(anchor, position);
}

}  // namespace mmrstp::robust
