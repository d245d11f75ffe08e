#include "methods/play/play.hpp"

#include <algorithm>
#include <cmath>

#include "master/master.hpp"
#include "methods/play/proximal_play.hpp"

namespace mmrstp::robust {
namespace {

/// The play takes an *epoch* of steps in each round of the search.
constexpr int shortest_epoch = 12;
constexpr int longest_epoch = 200;
constexpr Work most_steps_for_followers = 1000;
constexpr int steps_between_bounds = 4;

/// A *choice* is a further way into a vertex that the play's mean point takes in part. An LP needs about as
/// many rounds of cuts as there are choices, and both the pivots of a round and their cost grow with them
/// too. So the play goes on for the cube of their number in units of so many, until its own gains tail off,
/// which is after about so many steps a unit.
constexpr double choices_per_unit = 60.0;
constexpr double most_steps_per_unit = 21.0;
/// Branching multiplies the searches of the local gaps. It closes little beyond so many units, unless the
/// hedging lies on fewer edges than this. Then even the play's tail is the better buy, and those steps grow
/// by this power of the excess.
constexpr double units_for_branching = 10;
constexpr double hedged_edges_for_branching = 150;
constexpr double tail_power = 6;
/// Beyond this, the means could hardly take in a step.
constexpr double most_steps = 20'000;
/// A play of so many steps whose gap still falls as this power of their number has a proof in sight. It may
/// then go on this many times as long.
constexpr int mature_steps = 80;
constexpr double promising_power = 0.6;
constexpr double promising_extension = 20;
/// A block starts from a good tree, and a large one with the strategies of the whole, so its choices count
/// for less.
constexpr double block_weight = 0.55;
/// Each fractional arc into a vertex is a choice, but the first may only carry on a path.
constexpr double first_entry_weight = 0.3;

class Play final : public Subsolver {
 public:
  explicit Play(SharedState& state) : state_(state), context_(state.context()) {}

  Role poll() override {
    if (state_.hints().is_final || !state_.is_before_branching()) {
      play_.reset();
      resumed_.reset();
      return Role::none;
    }
    return context_.parameters().play && !(awaits_regret_ && has_inexact_regret()) ? Role::leader
                                                                                   : Role::none;
  }

  /// An epoch adds half as many steps as have been taken, and outlasts what a follower cannot cut short.
  void plan(Round& round) override {
    const Work steps_for_followers = step_work_ > 0 ? round.least_work / step_work_ : 0;
    const int length = std::max(std::clamp(steps() / 2, shortest_epoch, longest_epoch),
                                static_cast<int>(std::min(steps_for_followers, most_steps_for_followers)));
    round.expected_work = length * step_work_;
    awaits_regret_ = false;
    had_inexact_regret_ = has_inexact_regret();
    round.tasks.emplace_back([this, length] {
      ledger_.measure(
          Part::play, [&] { return play_ ? play_->work() : 0; }, [&] { play_epoch(length); });
    });
  }

  std::optional<core::Status> synchronise() override {
    if (play_) ledger_ += std::exchange(play_->ledger(), {});
    state_.accounts().book(ledger_);
    if (!play_ || play_->steps() == 0) return std::nullopt;
    Hints& hints = state_.hints();
    hints = {.edition = hints.edition + 1,
             .guidance = guidance_of(play_->centre(), play_->adversary_search()),
             .strategies = play_->strategies().memory(),
             .reduced_costs = std::exchange(polished_, {}).value_or(play_->arc_bound())};
    if (context_.stop().due() || !has_played_enough()) return std::nullopt;
    if (had_inexact_regret_) {
      // Better trees are sought only from an exact regret. So the play goes on once it has one.
      least_steps_ = 2 * play_->steps();
      awaits_regret_ = true;
    } else {
      hand_over_rows();
      state_.replies().add_all(hints.guidance.adversaries);
      hints.is_final = true;
    }
    return std::nullopt;
  }

  void save(SavedSearch& search) const override {
    if (state_.hints().is_final) return;
    if (play_ && play_->steps() > 0) {
      search.put(play_->save());
    } else if (resumed_) {
      search.put(*resumed_);
    }
  }

  void restore(const SavedSearch& search) override { resumed_ = search.find<SavedPlay>(); }

 private:
  [[nodiscard]] int steps() const { return play_ ? play_->steps() : resumed_ ? resumed_->steps : 0; }

  [[nodiscard]] bool has_inexact_regret() const { return state_.best() && !state_.best()->is_exact(); }

  /// False if a stop has left the play unfinished.
  bool begin() {
    const VertexIndex root = state_.root().value();
    const Master master(context_.instance(), root, {context_.options().formulation});
    const Tree& start = state_.best() ? state_.best()->tree : state_.first_trees().front().tree;
    play_.emplace(context_, state_.replies(), start, root, master.theta(), state_.proof().usable(),
                  state_.gap(), resumed_ ? &*resumed_ : nullptr, state_.hints().strategies);
    context_.stop().due() ? play_.reset() : resumed_.reset();
    return play_.has_value();
  }

  void play_epoch(int length) {
    if (!play_) {
      if (!begin()) return;
      if (play_->steps() > 0) raise_bound(play_->arc_bound());
      // A resumed play gets an epoch in which to show its promise.
      is_promising_ = play_->steps() >= mature_steps;
      if (has_played_enough()) return;
    }
    for (const Tree& adversary : std::exchange(state_.suggestions().adversaries, {})) {
      if (!context_.stop().due()) play_->adopt(adversary, state_.gap());
    }
    const Work before = play_->work();
    const int first = play_->steps();
    const int last = first + length;
    const auto first_gap = static_cast<double>(state_.upper_bound() - bound_);
    const auto goes_on = [&] { return !context_.stop().due() && !state_.is_close_enough(); };
    while (play_->steps() < last && goes_on()) {
      play_->take_step(state_.gap());
      const int taken = play_->steps();
      if (taken < steps_between_bounds || taken % steps_between_bounds == 0 || taken == last || !goes_on())
        raise_bound(play_->arc_bound());
      if (state_.checkpointer().is_due()) {
        state_.hints().strategies = play_->strategies().memory();
        state_.checkpointer().write();
      }
    }
    step_work_ = (play_->work() - before) / length / play_->lane_count();
    const auto gap = static_cast<double>(state_.upper_bound() - bound_);
    is_promising_ = last >= mature_steps && gap < first_gap * std::pow(1.0 * first / last, promising_power);
    if (!goes_on() || has_played_enough() || context_.transcript() != nullptr) return;
    polished_ = play_->polished_bound(state_.gap());
    if (polished_ && polished_->offset <= play_->arc_bound().offset) polished_.reset();
    if (polished_) raise_bound(*polished_);
  }

  void raise_bound(const stp::ArcBound& arc_bound) {
    Cost bound = context_.instance().regret_from(stp::whole_offset(arc_bound));
    bound_ = std::max(bound_, bound);
    if (bound <= state_.part_bound()) return;
    if (Transcript* transcript = context_.transcript()) {
      WeighedBound weighed = play_->mean_cut().weighed_bound();
      bound = context_.instance().regret_from(weighed.whole_value());
      if (bound <= state_.part_bound()) return;
      transcript->mean = std::move(weighed.duals);
    }
    state_.raise_bound({Argument::mean_cut, bound}, Part::play);
    state_.report();
  }

  /// The number of equal edges that would share the centre's hedging as evenly. Where a few spreads dwarf the
  /// rest, those few count.
  [[nodiscard]] double hedged_edges() const {
    const FlatInstance& instance = context_.instance();
    const std::vector<double> shares = edge_shares(instance.graph, play_->centre());
    double sum = 0;
    double squares = 0;
    for (EdgeIndex edge; edge < instance.graph.edge_count(); ++edge) {
      const double hedge = static_cast<double>(instance.spread(edge)) * shares[edge] * (1 - shares[edge]);
      sum += hedge;
      squares += hedge * hedge;
    }
    return squares > 0 ? sum * sum / squares : 0;
  }

  /// Whether an LP would now gain more.
  [[nodiscard]] bool has_played_enough() const {
    const stp::FlatGraph& graph = context_.instance().graph;
    double choices = 0;
    for (VertexIndex vertex; vertex < graph.vertex_count(); ++vertex) {
      const auto entries = std::ranges::count_if(graph.out(vertex), [&](const stp::OutArc& out) {
        return is_fractional(play_->centre()[reverse(out.arc)]);
      });
      if (entries > 0) choices += static_cast<double>(entries - 1) + first_entry_weight;
    }
    const double units = choices / choices_per_unit * (state_.setup().depth > 0 ? block_weight : 1);
    // Who asks for a split wants nodes.
    const bool may_have_tail = units > units_for_branching && !state_.setup().splitting;
    const double excess =
        may_have_tail ? std::min(units / units_for_branching, hedged_edges() / hedged_edges_for_branching)
                      : 1;
    const double tail = std::pow(std::max(excess, 1.0), tail_power);
    const double steps_per_unit =
        std::min(units * units, most_steps_per_unit * tail) * (is_promising_ ? promising_extension : 1);
    const double wanted_steps = context_.parameters().play_length * units * steps_per_unit;
    return play_->steps() >= least_steps_ && play_->steps() >= std::floor(std::min(wanted_steps, most_steps));
  }

  /// The LP gets the last cuts and not their mean, which is so flat that branching would hardly move the
  /// bound. The equations of a path leave no need for the arborescence's rows.
  void hand_over_rows() {
    std::vector<lp::Row>& rows = state_.hints().rows;
    if (context_.options().formulation == stp::Formulation::cut && !starts_from_path_equations(context_)) {
      for (const stp::PricedRow& row : play_->projection().rows()) rows.push_back(row_of(row));
    }
    rows.insert(rows.end(), play_->cuts().begin(), play_->cuts().end());
  }

  SharedState& state_;
  const Context& context_;
  std::optional<SavedPlay> resumed_;
  std::optional<ProximalPlay> play_;
  Ledger ledger_;
  /// Of the epoch in hand, if it is better than the play's own.
  std::optional<stp::ArcBound> polished_;
  /// What a lane's step has taken in the last epoch.
  Work step_work_ = 0;
  int least_steps_ = shortest_epoch;
  /// The best that it has proven itself.
  Cost bound_ = 0;
  bool is_promising_ = false;
  /// As the round began. A follower may have proven it since.
  bool had_inexact_regret_ = false;
  bool awaits_regret_ = false;
};

}  // namespace

std::unique_ptr<Subsolver> make_play(SharedState& state) { return std::make_unique<Play>(state); }

}  // namespace mmrstp::robust
