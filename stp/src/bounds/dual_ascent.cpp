#include "bounds/dual_ascent.hpp"

#include <algorithm>
#include <cassert>
#include <functional>

namespace mmrstp::stp {
namespace {

constexpr std::int64_t work_between_pauses = 500'000;
/// On a dense graph the late cuts are too many and too long to be worth their memory.
constexpr std::size_t recorded_arcs_per_arc = 40;

}  // namespace

DualAscent::DualAscent(const FlatGraph& graph)
    : graph_(graph),
      reduced_(graph.arc_count()),
      active_(graph.vertex_count()),
      component_(graph.vertex_count()) {}

Cost DualAscent::run(std::span<const Cost> costs, VertexIndex root, const Extras& extras) {
  for (ArcIndex arc(0); arc < graph_.arc_count(); ++arc) reduced_[arc] = costs[edge_of(arc)];
  return ascend_from_costs(root, extras);
}

Cost DualAscent::run_directed(std::span<const Cost> costs, VertexIndex root, const Extras& extras) {
  reduced_.assign(costs.begin(), costs.end());
  return ascend_from_costs(root, extras);
}

Cost DualAscent::ascend_from_costs(VertexIndex root, const Extras& extras) {
  guided_.assign(graph_.arc_count(), 0);
  for (const ArcIndex arc : extras.guide) guided_[arc] = 1;
  work_ += graph_.arc_count();
  root_ = root;
  bound_ = 0;
  arrivals_.clear();
  active_.clear();
  active_.insert(root);
  queue_.clear();
  for (const VertexIndex terminal : graph_.terminals()) {
    if (active_.insert(terminal)) queue_.emplace_back(graph_.degree(terminal), terminal);
  }
  std::make_heap(queue_.begin(), queue_.end(), std::greater{});
  const std::int64_t start = work_;
  pause_at_ = work_ + work_between_pauses;
  while (!queue_.empty()) {
    if (work_ >= pause_at_) {
      if (extras.stop.due() || (extras.budget && work_ - start >= *extras.budget)) break;
      pause_at_ = work_ + work_between_pauses;
    }
    std::pop_heap(queue_.begin(), queue_.end(), std::greater{});
    const VertexIndex terminal(queue_.back().second);
    queue_.pop_back();
    // Changing terminals costs a search of the new one's component, so the present one gets some slack.
    const std::size_t rival = queue_.empty() ? reduced_.size() * reduced_.size() : queue_.front().first;
    if (graph_.terminal_count() > most_terminals_with_arrivals) arrivals_.clear();
    const std::size_t first = arrivals_.size();
    const bool stays_active = ascend(terminal, rival + rival / 4, extras);
    while (arrivals_.size() > first && arrivals_.back().bound == bound_) arrivals_.pop_back();
    if (arrivals_.size() > first) arrivals_.push_back({no_vertex, bound_});
    if (stays_active) {
      queue_.emplace_back(weight_, terminal);
      std::push_heap(queue_.begin(), queue_.end(), std::greater{});
    } else {
      active_.erase(terminal);
    }
  }
  return bound_;
}

bool DualAscent::ascend(VertexIndex terminal, std::size_t weight_limit, const Extras& extras) {
  ArcLists* const cuts = extras.cuts;
  component_.clear();
  component_.insert(terminal);
  scanned_ = arrivals_.size();
  arrivals_.push_back({terminal, bound_});
  cut_.clear();
  while (grow()) {
    const Cost step = trim_cut();
    if (cut_.empty()) return false;
    if (weight_ > weight_limit) return true;
    assert(step > 0);
    bound_ += step;
    if (cuts != nullptr && cuts->total_length() < recorded_arcs_per_arc * reduced_.size()) {
      for (const CutArc& entry : cut_) cuts->append(entry.arc);
      cuts->close();
      if (extras.duals != nullptr) extras.duals->push_back(step);
    }
    bool served = false;
    for (const auto [arc, tail] : cut_) {
      reduced_[arc] -= step;
      if (reduced_[arc] != 0 || !component_.insert(tail)) continue;
      served = served || active_.contains(tail);
      arrivals_.push_back({tail, bound_});
    }
    if (served) return false;
    if (work_ >= pause_at_) return true;
  }
  return false;
}

bool DualAscent::grow() {
  while (scanned_ < arrivals_.size()) {
    const VertexIndex vertex = arrivals_[scanned_++].vertex;
    work_ += 6 + 4 * graph_.degree(vertex);
    for (const auto [arc, tail] : graph_.out(vertex)) {
      if (component_.contains(tail)) continue;
      if (reduced_[reverse(arc)] != 0) {
        cut_.push_back({reverse(arc), tail});
        continue;
      }
      if (active_.contains(tail)) return false;
      component_.insert(tail);
      arrivals_.push_back({tail, bound_});
    }
  }
  return true;
}

Cost DualAscent::trim_cut() {
  work_ += 20 + 3 * std::ssize(cut_);
  Cost least = unreached<Cost>;
  std::size_t kept = 0;
  std::size_t entries = 0;
  for (const CutArc entry : cut_) {
    const bool crosses = !component_.contains(entry.tail);
    cut_[kept] = entry;
    kept += crosses ? 1 : 0;
    entries += crosses ? guided_[entry.arc] : 0;
    least = std::min(least, crosses ? reduced_[entry.arc] : least);
  }
  cut_.resize(kept);
  weight_ = kept * std::max<std::size_t>(entries, 1);
  return least;
}

}  // namespace mmrstp::stp
