#include "methods/branch_and_cut/theta_separator.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "core/activity.hpp"
#include "core/parallel.hpp"

namespace mmrstp::robust {
namespace {

/// A tree's own adversary is lifted near that tree, since it is the tree that must be cut off.
constexpr double pull_at_tree = 0.15;
/// Where the LP is the dear part of a round, further points get cuts until the cuts have taken their share of
/// the LP's work.
constexpr std::array further_pulls{0.3, 0.85, 0.5, 0.75, 0.2, 0.6};
/// An arc that only the centre uses counts from this value on.
constexpr double least_remembered_value = 0.01;
/// Fresh adversaries at the pulled point, and at the LP's own if that gave no cut.
constexpr int fresh_at_first = 1;
constexpr int fresh_at_last = 2;
/// By what part of the gap a cut must be violated, at the root and below.
constexpr double least_root_violation = 0.002;
constexpr double least_node_violation = 0.02;

}  // namespace

ThetaSeparator::ThetaSeparator(const Context& context, RegretOracle& oracle, VertexIndex root,
                               lp::ColumnIndex theta, std::uint64_t seed)
    : context_(context),
      pool_(oracle.pool()),
      ledger_(oracle.ledger()),
      generator_(context, pool_, root, theta, seed),
      point_(context.instance().graph.arc_count()) {
  generator_.set_thoroughness(context.parameters().cut_thoroughness);
}

void ThetaSeparator::separate(core::Node& node) {
  const auto x = node.values().first(point_.size());
  if (centre_.empty()) centre_.assign(x.begin(), x.end());
  const std::int64_t work_before = work();
  if (context_.options().lifting) collect_cuts(node);
  load_point(node, context_.parameters().cut_pull);
  if (!add_best(node, fresh_at_first)) {
    load_point(node, 0);
    add_best(node, fresh_at_last);
  }
  const auto allowance =
      static_cast<std::int64_t>(context_.parameters().cut_share * static_cast<double>(node.lp_work()));
  for (const double pull : further_pulls) {
    if (work() - work_before >= allowance || node.stop().due()) break;
    load_point(node, pull);
    add_best(node, fresh_at_first);
  }
  for (std::size_t arc = 0; arc < x.size(); ++arc)
    centre_[arc] += context_.parameters().cut_drift * (x[arc] - centre_[arc]);
  report_.raise_to(work(), node);
}

std::optional<Strategy> ThetaSeparator::add_cuts_of(const Tree& adversary, core::Node& node) {
  const Strategy plain{.tree = adversary};
  // Only the exact cut can rule out the tree whose adversary this is.
  add_cut(generator_.write(plain, 0), plain, node);
  if (centre_.empty() || !context_.options().lifting) return std::nullopt;
  load_point(node, pull_at_tree);
  Strategy lifted = generator_.lift(adversary, gap_);
  add_cut(generator_.write(lifted, gap_), lifted, node);
  report_.raise_to(work(), node);
  return lifted;
}

void ThetaSeparator::adopt(const Tree& adversary, core::Node& node) {
  pool_.add(adversary);
  if (auto lifted = add_cuts_of(adversary, node)) generator_.strategies().keep(std::move(*lifted));
}

bool ThetaSeparator::add_cut(lp::Row row, const Strategy& strategy, core::Node& node) {
  ledger_.count_cuts(strategy.swaps.empty() ? CutFamily::plain_theta : CutFamily::lifted_theta);
  return node.add_cut(std::move(row));
}

void ThetaSeparator::collect_cuts(const core::Node& node) {
  const auto is_arc_once = [&](const lp::Term& term) {
    return term.coefficient == 1 && term.column < std::ssize(point_);
  };
  cuts_.clear();
  for (const lp::Row* row : node.cuts()) {
    if (row->lower != 1 || !std::ranges::all_of(row->terms, is_arc_once)) continue;
    for (const lp::Term& term : row->terms) cuts_.append(ArcIndex(term.column.value()));
    cuts_.close();
  }
  work_ += 3 * static_cast<std::int64_t>(cuts_.total_length());
}

void ThetaSeparator::load_point(const core::Node& node, double pull) {
  const auto x = node.values();
  const auto lower = node.lower();
  const auto upper = node.upper();
  for (std::size_t arc = 0; arc < point_.size(); ++arc) {
    // Not std::clamp: fixing may just have emptied the range.
    const double value = std::min(std::max(x[arc] + pull * (centre_[arc] - x[arc]), lower[arc]), upper[arc]);
    point_[arc] = x[arc] == 0 && value < least_remembered_value ? 0 : value;
  }
  const double gap = node.cutoff() + 1 - node.lp_bound();
  gap_ = std::isfinite(gap) ? std::max(gap, 0.0) : 0;
  generator_.load(point_, cuts_);
  work_ += 4 * std::ssize(point_);
}

bool ThetaSeparator::add_best(core::Node& node, int answers) {
  const std::int64_t work_before = work();
  report_.raise_to(work_before + last_cut_work_, node);
  std::optional<Strategy> best;
  // At the root the other workers have no node yet.
  if (node.depth() == 0 && context_.threads() > 1 && !generator_.strategies().empty()) {
    generator_.set_aside(gap_);
    core::side_by_side(
        context_.threads(), [&] { generator_.mix_ahead(point_, cuts_, node.stop()); },
        [&] { generator_.answer_aside(); });
    best = generator_.finish();
    --answers;
  } else {
    best = generator_.mix(gap_, node.stop());
  }
  for (int count = 0; count < answers && !node.stop().due(); ++count)
    best = generator_.improve(std::move(best), gap_);
  last_cut_work_ = work() - work_before;
  if (!best) return false;
  lp::Row row = generator_.write(*best, gap_);
  const double least_violation = gap_ * (node.depth() == 0 ? least_root_violation : least_node_violation);
  const bool is_added = core::activity(row, node.values()) - row.upper > least_violation &&
                        add_cut(std::move(row), *best, node);
  if (is_added) pool_.add(best->tree);
  generator_.strategies().keep(std::move(*best));
  return is_added;
}

}  // namespace mmrstp::robust
