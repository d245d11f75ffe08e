#include "methods/exchanges/exchanges.hpp"

#include <algorithm>
#include <deque>

#include "core/parallel.hpp"

namespace mmrstp::robust {
namespace {

/// The search gets its whole share of the leader's work after it has gained one part in so many of what the
/// bound has. Otherwise the share shrinks by this factor a round, down to this part of the whole.
constexpr double bound_gain_per_tree_gain = 5;
constexpr double share_decay = 0.6;
constexpr double least_share_part = 0.153;
/// A better tree is proven at once if it closes more than one part in so many of the gap.
constexpr Cost gap_per_urgent_gain = 30;
/// A proof that has been put off starts beside the leader once the search has had this part of its work.
constexpr double part_of_missing_work = 0.5;

class ExchangeSubsolver final : public Subsolver {
 public:
  /// The tree of a block has been searched as part of the whole.
  explicit ExchangeSubsolver(SharedState& state)
      : state_(state),
        context_(state.context()),
        share_part_(state.setup().depth > 0 ? least_share_part : 1) {}

  Role poll() override {
    if (!allows_exchanges(context_.options()) || !state_.best()) return Role::none;
    const bool can_follow = state_.is_before_branching() && !state_.hints().is_final;
    if (!state_.best()->is_exact()) return can_follow && can_afford_proof() ? Role::follower : Role::none;
    if (can_follow) return Role::follower;
    // The play is over. A gain that still waits for its exact solve gets a last round.
    if (!is_closing_ && std::ranges::any_of(searches_, &ExchangeSearch::has_waiting_gain)) {
      is_closing_ = true;
      return Role::leader;
    }
    searches_.clear();
    oracles_.clear();
    return Role::none;
  }

  /// An exact solve cannot be cut short, and neither could what it last took beyond its budget.
  [[nodiscard]] Work longest_step() const override {
    if (!state_.best()->is_exact()) return state_.oracle().missing_work();
    return std::max((solves_in_reserve + 2) * solve_work(), 3 * overrun_ / 2);
  }

  void plan(Round& round) override {
    budget_ = static_cast<Work>(share_part_ * context_.parameters().exchange_share *
                                static_cast<double>(round.expected_work));
    if (budget_ == 0 && !is_closing_) return;
    first_bound_ = state_.lower_bound();
    // It keeps its own tree among those of equal regret, which is how it crosses a plateau.
    if (!tree_ || !tree_->is_exact() || tree_->most > state_.best()->most) tree_ = state_.best();
    Guidance guidance = state_.hints().guidance;
    guidance.solve_work = solve_work();
    guidance.urgent_gain = is_closing_ ? 0 : state_.gap() / gap_per_urgent_gain;
    const auto known = state_.replies().trees();
    round.tasks.emplace_back(
        [this, guidance = std::move(guidance), replies = std::vector(known.begin(), known.end())] {
          search(guidance, replies);
        });
  }

  std::optional<core::Status> synchronise() override {
    std::optional<EvaluatedTree> found = std::exchange(found_, {});
    // If the leader has closed the gap, how far this search had come is a matter of timing.
    if (!found || state_.is_close_enough()) return std::nullopt;
    for (RegretOracle& oracle : oracles_) {
      state_.accounts().book(oracle.ledger());
      state_.replies().add_all(oracle.take_discoveries());
    }
    const double earned = bound_gain_per_tree_gain * static_cast<double>(tree_->most - found->most) /
                          static_cast<double>(state_.lower_bound() - first_bound_ + 1);
    if (tree_->is_exact())
      share_part_ = std::max({share_part_ * share_decay, least_share_part, std::min(earned, 1.0)});
    state_.offer(*found, tree_->is_exact() ? Part::exchanges : Part::exact_regret);
    state_.replies().add(found->adversary);
    tree_ = std::move(found);
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool can_afford_proof() const {
    return context_.threads() > 1 &&
           static_cast<double>(state_.accounts().work()) >
               part_of_missing_work * static_cast<double>(state_.oracle().missing_work());
  }

  /// What the last exact solves have taken.
  [[nodiscard]] Work solve_work() const {
    return std::max(state_.oracle().last_solve_work(),
                    oracles_.empty() ? 0 : oracles_.front().last_solve_work());
  }

  /// Exchanges start from an exact regret.
  void prove_tree() {
    RegretOracle& oracle = oracles_.front();
    oracle.pool().add(tree_->adversary);
    oracle.ledger().measure(
        Part::exact_regret, [&] { return oracle.work(); }, [&] { found_ = oracle.evaluate(tree_->tree); });
  }

  /// There is one search for every three threads, and at least one.
  void search(const Guidance& guidance, std::span<const Tree> replies) {
    stp::Options steiner = context_.steiner_options();
    steiner.limits.stop = state_.followers_stop();
    while (std::ssize(searches_) < std::max(context_.threads() / 3, 1) && !steiner.limits.stop.due()) {
      searches_.emplace_back(context_, oracles_.emplace_back(context_.make_oracle(steiner)),
                             context_.options().seed + searches_.size() + 1);
    }
    if (steiner.limits.stop.due()) return;
    if (!tree_->is_exact()) return prove_tree();
    const auto measure = [&](int index, const auto& step) {
      oracles_[index].ledger().measure(
          Part::exchanges, [&] { return searches_[index].work(); }, step);
    };
    const Work before = searches_.front().work();
    std::vector<EvaluatedTree> found(searches_.size());
    core::for_each_index(static_cast<int>(found.size()), context_.threads(), [&](int index) {
      oracles_[index].pool().add_all(replies);
      measure(index, [&] { found[index] = searches_[index].improve(*tree_, guidance, budget_); });
    });
    for (const EvaluatedTree& other : std::span(found).subspan(1))
      measure(0, [&] { found[0] = searches_[0].merge(found[0], other); });
    overrun_ = std::max<Work>(searches_.front().work() - before - budget_, 0);
    found_ = std::move(found[0]);
  }

  SharedState& state_;
  const Context& context_;
  std::deque<RegretOracle> oracles_;
  std::deque<ExchangeSearch> searches_;
  std::optional<EvaluatedTree> tree_;
  std::optional<EvaluatedTree> found_;
  double share_part_;
  /// As the round began.
  Cost first_bound_ = 0;
  Work budget_ = 0;
  Work overrun_ = 0;
  bool is_closing_ = false;
};

}  // namespace

std::unique_ptr<Subsolver> make_exchanges(SharedState& state) {
  return std::make_unique<ExchangeSubsolver>(state);
}

}  // namespace mmrstp::robust
