#include "strategies/theta_cut.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>

#include "stp/formulation.hpp"

namespace mmrstp::robust {
namespace {

/// To single precision, if that takes no more than the loss off the coefficients in all.
void round_down(std::span<lp::Term> terms, double allowed_loss) {
  const auto rounded = [](double coefficient) -> double {
    const auto nearest = static_cast<float>(coefficient);
    return nearest > coefficient ? std::nextafter(nearest, -HUGE_VALF) : nearest;
  };
  double loss = 0;
  for (const lp::Term& term : terms) loss += term.coefficient - rounded(term.coefficient);
  if (loss == 0 || loss > allowed_loss) return;
  for (lp::Term& term : terms) term.coefficient = rounded(term.coefficient);
}

}  // namespace

ThetaCutWriter::ThetaCutWriter(const FlatInstance& instance, lp::ColumnIndex theta, Lemmas* lemmas)
    : instance_(instance), theta_(theta), form_(instance.graph.arc_count()) {
  if (lemmas != nullptr) log_.emplace(*lemmas);
}

lp::Row ThetaCutWriter::plain(const Tree& adversary) {
  start(adversary);
  return finish(adversary, 0);
}

lp::Row ThetaCutWriter::lifted(const Strategy& strategy, ProductBounds& bounds, double allowed_loss) {
  start(strategy.tree);
  if (log_) {
    assert(strategy.junctions.empty());
    for (const Swap* swap : log_->in_sequence(strategy)) add(*swap, bounds);
  } else {
    for (const Swap& swap : strategy.swaps) add(swap, bounds);
  }
  for (const Junction& junction : strategy.junctions) {
    bounds.weigh(strategy.swaps[junction.second].trigger, -junction.saving, form_);
    bounds.unwind(strategy.swaps[junction.first].trigger, form_);
  }
  return form_.is_exact() ? finish(strategy.tree, allowed_loss) : plain(strategy.tree);
}

void ThetaCutWriter::start(const Tree& adversary) {
  form_.clear();
  if (log_) log_->start();
  work_ += 4 * std::int64_t{instance_.graph.arc_count()};
  for (const EdgeIndex edge : adversary) {
    form_.add_constant(instance_.lower[edge]);
    form_.add(forward_arc(edge), instance_.spread(edge));
    form_.add(backward_arc(edge), instance_.spread(edge));
  }
}

void ThetaCutWriter::add(const Swap& swap, ProductBounds& bounds) {
  const ProductBounds::View given = bounds.given(swap.trigger);
  const auto concedes_unused = [&](EdgeIndex edge) { return given.risk_unused(edge) >= swap.conceded_risk; };
  const auto concedes_used = [&](EdgeIndex edge) { return given.risk_used(edge) >= swap.conceded_risk; };
  Cost prize = 0;
  for (const EdgeIndex edge : swap.dropped)
    prize += concedes_unused(edge) ? instance_.lower[edge] : instance_.upper[edge];
  for (const EdgeIndex edge : swap.bought)
    prize -= concedes_used(edge) ? instance_.upper[edge] : instance_.lower[edge];
  if (prize <= 0 && swap.bonus == 0) return;
  const Cost most_loss = std::max<Cost>(prize + swap.bonus, 0);
  form_.add(swap.trigger, -prize);
  for (const EdgeIndex edge : swap.dropped) {
    if (concedes_unused(edge)) continue;
    const Cost loss = std::min(instance_.spread(edge), most_loss);
    form_.add(swap.trigger, loss);
    bounds.weigh(edge, -loss);
  }
  for (const EdgeIndex edge : swap.bought) {
    if (!concedes_used(edge)) bounds.weigh(edge, std::min(instance_.spread(edge), most_loss));
  }
  for (const ArcIndex rival : swap.rivals) bounds.weigh(rival, most_loss, form_);
  // A certificate cuts down only the setbacks themselves.
  if (!log_) return bounds.unwind_setbacks(swap.trigger, most_loss, form_);
  std::vector<EdgeIndex> conceded;
  std::ranges::copy_if(swap.dropped, std::back_inserter(conceded), concedes_unused);
  std::ranges::copy_if(swap.bought, std::back_inserter(conceded), concedes_used);
  std::vector<Premise> premises;
  bounds.unwind(swap.trigger, form_, &premises);
  log_->add(swap, conceded, premises);
}

lp::Row ThetaCutWriter::finish(const Tree& adversary, double allowed_loss) {
  const auto coefficients = form_.coefficients();
  lp::Row row{.upper = static_cast<double>(form_.constant())};
  row.terms.reserve(coefficients.size() - std::count(coefficients.begin(), coefficients.end(), 0) + 1);
  for (ArcIndex arc; arc < instance_.graph.arc_count(); ++arc) {
    if (coefficients[arc] != 0)
      row.terms.push_back({column_of(arc), -static_cast<double>(coefficients[arc])});
  }
  round_down(row.terms, allowed_loss);
  row.terms.push_back({theta_, 1});
  if (log_) log_->finish(adversary, row);
  return row;
}

}  // namespace mmrstp::robust
