#include "node/worker.hpp"

#include <algorithm>
#include <cassert>
#include <stdexcept>

#include "tolerances.hpp"

namespace mmrstp::core {
namespace {

/// Re-solves in a row without a pivot, after which the LP is taken to be blind to the cuts it is given.
constexpr int idle_round_limit = 3;
/// Bounds that strong branching may tighten at one node. With unbounded integers it could do so for ever.
constexpr int strong_branching_tightening_limit = 500;
constexpr int remembered_branchings = 30;

}  // namespace

Worker::Worker(const Shared& shared, int index, std::unique_ptr<Callbacks> callbacks,
               NodeContext::WorkListener on_work)
    : shared_(shared),
      index_(index),
      callbacks_(std::move(callbacks)),
      node_(shared, *callbacks_, std::move(on_work)),
      brancher_(shared.model, node_.relaxation(), shared.options) {}

Outcome Worker::run(Task task) {
  for (const auto& findings : task.inbox) {
    for (const Observation& observation : findings->observations) brancher_.learn(observation);
  }
  node_.begin(std::move(task));
  switch (node_.task().kind) {
    case TaskKind::check_starts:
      for (const std::vector<double>& start : shared_.options.starts) node_.submit(start);
      break;
    case TaskKind::assist_root:
      callbacks_->assist_root(node_, index_);
      break;
    case TaskKind::solve_node:
    case TaskKind::solve_child:
      solve_node();
      if (const NodeExport& wanted = shared_.options.node_export;
          wanted.receive && wanted.node == node_.task().number) {
        wanted.receive(node_.relaxation().snapshot(node_.domain()), shared_.model.integers);
      }
      break;
  }
  node_.outcome().findings.observations = brancher_.take_observations();
  return node_.end();
}

void Worker::solve_node() {
  stalled_rounds_ = 0;
  int tightenings = 0;
  // 1. Bounding: tighten the domain, then solve and cut for as long as that pays.
  propagate();
  State state = cut_loop();
  learn_from_branch();
  // 2. Primal heuristics. A better solution lowers the cutoff, which may prune this very node.
  if (state == State::fractional) callbacks_->find_solutions(node_);

  while (state != State::pruned && !node_.is_pruned()) {
    // After a stop the node goes back among the open ones, so that the search's lower bound stays valid.
    if (state == State::stopped || is_stopped()) {
      node_.outcome().nodes.push_back(node_.suspended());
      return;
    }
    // 3. An integral point does not end a node, since the LP is inexact: only a safe bound does. Lacking one,
    //    branch on any integer column that is not fixed. If all are, one assignment is left to judge.
    if (state == State::undecided || is_integral()) {
      if (const auto split = brancher_.split_any(branching_point())) return branch(*split);
      decide_leaf();
      continue;
    }
    // 4. Branching on a fractional variable ends the node with two children...
    const Split split = choose_split();
    const auto is_cut_off = [&](double bound) { return bound > node_.cutoff() || bound == lp::infinity; };
    if (std::none_of(split.bounds.begin(), split.bounds.end(), is_cut_off)) return branch(split);
    if (++tightenings > strong_branching_tightening_limit) return branch(split);
    // 5. ...unless strong branching has cut off one of them. Then this node becomes the other, and is bounded
    //    again. If both are cut off, the domain becomes empty.
    if (!split.rigorous) node_.outcome().rigorous = false;
    if (is_cut_off(split.bounds[0])) node_.tighten(split.side(Direction::up), "strong branching");
    if (is_cut_off(split.bounds[1])) node_.tighten(split.side(Direction::down), "strong branching");
    propagate();
    state = cut_loop();
  }
}

Worker::State Worker::cut_loop() {
  const CuttingRule& rule = node_.depth() == 0 ? shared_.options.root_cutting : shared_.options.node_cutting;
  int idle_rounds = 0;
  while (!node_.is_pruned()) {
    if (is_stopped()) return State::stopped;

    // 1. Solve the LP. Its safe bound raises the node's, and prunes it if that exceeds the cutoff.
    const double previous = node_.lp_objective();
    const std::int64_t iterations = node_.relaxation().simplex().iterations();
    const bool optimal = solve_lp() && solve_with_known_rows();
    if (node_.is_pruned() || node_.outcome().unbounded) break;
    if (!optimal) return State::undecided;
    idle_rounds = node_.relaxation().simplex().iterations() == iterations ? idle_rounds + 1 : 0;

    // 2. A round has stalled if it raised the LP's objective by too little.
    const bool stalled = node_.lp_objective() - previous <= least_gain_of_round(rule);
    stalled_rounds_ = stalled ? stalled_rounds_ + 1 : 0;

    // 3. Reduced-cost fixing: no column may move so far that its reduced cost takes the bound past the
    //    cutoff.
    if (node_.fix_by_reduced_costs()) propagate();
    if (node_.is_pruned()) break;

    // 4. Give up if the LP no longer reacts to cuts, or if the bound tails off at a fractional point.
    const bool integral = is_integral();
    const State unsettled = integral ? State::undecided : State::fractional;
    if (idle_rounds > idle_round_limit) return unsettled;
    if (!integral && stalled_rounds_ >= rule.patience && !node_.is_point_cut_off()) return unsettled;

    // 5. Separation, first from the pool. The callbacks then *separate* a fractional point, which is
    //    optional, or *enforce* the lazy constraints at an integral one that still stands, which is not.
    node_.separate_known_rows();
    if (!integral) {
      const std::int64_t work_before = node_.outcome().work;
      callbacks_->separate(node_);
      separation_work_ = node_.outcome().work - work_before;
    } else if (!node_.is_point_cut_off()) {
      enforce();
    }
    if (!node_.is_point_cut_off()) return unsettled;
  }
  return State::pruned;
}

double Worker::least_gain_of_round(const CuttingRule& rule) const {
  const double objective = node_.lp_objective();
  const double gap = std::isfinite(node_.cutoff()) ? node_.cutoff() - objective : std::abs(objective) / 10;
  const double by_gap = rule.progress * std::max(gap, tolerance::improvement(objective));
  const double by_branching = rule.part_of_branching * branching_gain_;
  return by_branching > 0 ? std::min(by_gap, by_branching) : by_gap;
}

Split Worker::choose_split() {
  const auto chosen = callbacks_->branch(node_);
  if (!chosen) return brancher_.choose(branching_point());
  if (*chosen < 0 || *chosen >= shared_.model.variable_count() || shared_.model.is_integer[*chosen] == 0 ||
      node_.domain().is_fixed(*chosen)) {
    throw std::invalid_argument("the branching callback must pick an integer variable that is not fixed");
  }
  return Brancher::split_at(*chosen, branching_point());
}

bool Worker::solve_lp() {
  enforcement_.reset();
  lp_status_ = node_.solve_lp();
  if (lp_status_ != lp::Status::optimal && lp_status_ != lp::Status::stopped && !node_.is_pruned()) {
    node_.relaxation().reset_basis();
    lp_status_ = node_.solve_lp();
  }
  // Only the root's first LP, or its repeat from the slack basis, can be unbounded: later ones are tighter.
  node_.outcome().unbounded = lp_status_ == lp::Status::unbounded && node_.depth() == 0 && node_.round() <= 2;
  shared_.reporter.pulse();
  return lp_status_ == lp::Status::optimal;
}

bool Worker::solve_with_known_rows() {
  if (node_.depth() == 0 || node_.is_pruned() || separation_work_ <= node_.lp_work()) return true;
  node_.separate_known_rows();
  return !node_.is_point_cut_off() || solve_lp();
}

void Worker::enforce() {
  enforcement_ = callbacks_->enforce(node_);
  if (enforcement_ != Enforcement::feasible) return;
  node_.submit({node_.values().begin(), node_.values().begin() + shared_.model.column_count()});
}

void Worker::propagate() {
  if (!node_.is_pruned()) callbacks_->propagate(node_);
}

void Worker::decide_leaf() {
  assert(std::ranges::all_of(shared_.model.integers,
                             [&](ColumnIndex column) { return node_.domain().is_fixed(column); }));
  // The last bound changes may have fixed columns away from the LP's point.
  if (node_.is_point_cut_off()) {
    const State state = cut_loop();
    if (state != State::undecided || node_.is_pruned()) return;
  }
  if (!enforcement_) enforce();
  if (enforcement_ == Enforcement::violated) {
    // The point violates a lazy constraint by less than the LP can see. The callbacks' `check` may still
    // repair its continuous values.
    node_.submit({node_.values().begin(), node_.values().begin() + shared_.model.column_count()});
  }
  if (is_stopped()) return;
  // The pruning rests on LP tolerances unless all columns are integer or `enforce` returned `settled`.
  const bool exact = enforcement_ == Enforcement::settled ||
                     std::ssize(shared_.model.integers) == shared_.model.column_count();
  if (!exact && lp_status_ != lp::Status::optimal && lp_status_ != lp::Status::infeasible) {
    throw std::runtime_error("the LP of a node whose integer columns are all fixed cannot be solved");
  }
  node_.raise_bound(lp::infinity, exact, "the pruning of a leaf");
}

void Worker::learn_from_branch() {
  const auto& branch = node_.task().node.branch;
  if (!branch || branch->distance <= tolerance::integrality) return;
  const double reached = node_.is_pruned() ? node_.cutoff() : node_.lp_objective();
  if (!std::isfinite(reached)) return;
  const double gain = std::max(reached - branch->parent_objective, 0.0);
  brancher_.observe({branch->change.variable, branch->direction, gain / branch->distance});
  // A pruned node tells only that the gain was large enough.
  if (node_.is_pruned()) return;
  counted_branchings_ = std::min(counted_branchings_ + 1, remembered_branchings);
  branching_gain_ += (gain - branching_gain_) / counted_branchings_;
}

void Worker::branch(const Split& split) {
  const double fraction = node_.values()[split.variable] - split.floor;
  std::vector<OpenNode> children;
  for (const Direction direction : {Direction::down, Direction::up}) {
    children.push_back({.bound = node_.bound(),
                        .branch = Branch{.change = split.side(direction),
                                         .direction = direction,
                                         .distance = direction == Direction::down ? fraction : 1 - fraction,
                                         .parent_objective = node_.lp_objective()}});
  }
  // The child nearer to the LP's point comes first, and is the one to plunge into.
  if (fraction >= 0.5) std::swap(children[0], children[1]);
  node_.create_children(std::move(children));
}

// The caller's token is asked too: callbacks may watch it, and see a request before it is passed on to the
// node.
bool Worker::is_stopped() const {
  return node_.stop().due() || shared_.options.limits.stop.token.stop_requested() || node_.ends_search();
}

bool Worker::is_integral() const {
  const auto values = node_.values();
  return std::all_of(shared_.model.integers.begin(), shared_.model.integers.end(), [&](ColumnIndex column) {
    return fractionality(values[column]) <= tolerance::integrality || node_.domain().is_fixed(column);
  });
}

BranchingPoint Worker::branching_point() const {
  return {node_.domain(), node_.values(), node_.lp_objective(), node_.lp_limits()};
}

}  // namespace mmrstp::core
