#include "robust/src/theta_cut.hpp"

#include <algorithm>

#include "stp/src/formulation.hpp"

namespace mmrstp::robust {

ThetaCutWriter::ThetaCutWriter(const FlatInstance& instance, VertexIndex root, lp::ColumnIndex theta)
    : instance_(instance), root_(root), theta_(theta), coefficients_(instance.graph.arc_count()) {}

lp::Row ThetaCutWriter::write(const Strategy& strategy) {
  if (!accumulate(strategy.tree, strategy.swaps)) accumulate(strategy.tree, {});
  // Arcs into the root are fixed to 0.
  for (const stp::OutArc& out : instance_.graph.out(root_)) coefficients_[reverse(out.arc)] = 0;
  lp::Row row{.upper = static_cast<double>(constant_)};
  row.terms.reserve(coefficients_.size() - std::count(coefficients_.begin(), coefficients_.end(), 0) + 1);
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc) {
    if (coefficients_[arc] != 0)
      row.terms.push_back({column_of(arc), -static_cast<double>(coefficients_[arc])});
  }
  row.terms.push_back({theta_, 1});
  return row;
}

bool ThetaCutWriter::accumulate(const Tree& tree, std::span<const Swap> swaps) {
  std::fill(coefficients_.begin(), coefficients_.end(), 0);
  is_exact_ = true;
  constant_ = stp::cost_of(tree, instance_.lower);
  for (const EdgeIndex edge : tree) add_edge(edge, instance_.spread(edge));
  for (const Swap& swap : swaps) {
    add_dropped(swap);
    add_detour(swap);
  }
  return is_exact_;
}

void ThetaCutWriter::add_dropped(const Swap& swap) {
  Cost& trigger = coefficients_[swap.dropped.front()];
  // The spreads credited from here upwards, each of which is lost if the tree comes in from the side.
  Cost at_stake = 0;
  for (auto step = static_cast<int>(swap.dropped.size()) - 1; step >= 0; --step) {
    const ArcIndex arc = swap.dropped[step];
    add(trigger, -instance_.lower[edge_of(arc)]);
    if (step >= swap.credited) continue;
    at_stake += instance_.spread(edge_of(arc));
    if (step == 0) break;
    add_entering(instance_.graph.head(arc), at_stake);
    add(coefficients_[arc], -at_stake);
    add(coefficients_[reverse(swap.dropped[step - 1])], -at_stake);
  }
  add(trigger, -at_stake);
}

void ThetaCutWriter::add_detour(const Swap& swap) {
  Cost& trigger = coefficients_[swap.dropped.front()];
  // The spreads that are charged by this step's approach bound.
  Cost weight = 0;
  for (std::size_t next = 1; next <= swap.detour.size(); ++next) {
    const auto [arc, approach, charge] = swap.detour[next - 1];
    const EdgeIndex edge = edge_of(arc);
    if (charge == Charge::upper) add(trigger, instance_.upper[edge]);
    if (charge == Charge::shared) {
      add(trigger, instance_.lower[edge]);
      add(coefficients_[reverse(arc)], instance_.spread(edge));
      weight += instance_.spread(edge);
    }
    switch (approach) {
      case Approach::chain:
        add_entering(instance_.graph.head(arc), weight);
        add_edge(edge_of(swap.detour[next].arc), -weight);
        continue;
      case Approach::arc:
        add(coefficients_[arc], weight);
        break;
      case Approach::root:
        for (const stp::OutArc& out : instance_.graph.out(root_)) add(coefficients_[out.arc], weight);
        add(constant_, -weight);
        break;
      case Approach::excluded:
        break;
    }
    weight = 0;
  }
}

void ThetaCutWriter::add(Cost& sum, Cost amount) {
  constexpr Cost largest_exact = Cost{1} << 53;
  is_exact_ = is_exact_ && std::abs(sum + amount) <= largest_exact;
  if (is_exact_) sum += amount;
}

void ThetaCutWriter::add_edge(EdgeIndex edge, Cost amount) {
  add(coefficients_[forward_arc(edge)], amount);
  add(coefficients_[backward_arc(edge)], amount);
}

void ThetaCutWriter::add_entering(VertexIndex vertex, Cost amount) {
  for (const stp::OutArc& out : instance_.graph.out(vertex)) add(coefficients_[reverse(out.arc)], amount);
}

}  // namespace mmrstp::robust
