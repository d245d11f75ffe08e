#include "exact/opening.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "exact/epochs.hpp"
#include "exact/sequel.hpp"
#include "heuristics/searchers.hpp"

namespace mmrstp::robust {
namespace {

constexpr int rounds_between_bounds = 8;
/// A better tree is proven at once if it closes more than one part in so many of the gap.
constexpr Cost gap_per_urgent_gain = 30;
/// An unproven regret gets another try once the play's work is this many times what the last try might take.
constexpr std::int64_t patience_growth = 8;

/// A play takes its arrays in one step, which no stop can cut short. So under a limit on memory as much is
/// first taken bit by bit, and given back. Returns false if the stop is due by then.
bool has_room_for_play(const Run& run) {
  constexpr std::size_t bytes_per_arc = 500;
  constexpr std::size_t bytes_per_step = 1 << 20;
  const std::size_t steps =
      run.options().limits.memory ? bytes_per_arc * run.instance().graph.arc_count() / bytes_per_step : 0;
  std::vector<std::vector<char>> taken;
  while (taken.size() < steps && !run.stop().due()) taken.emplace_back(bytes_per_step, 1);
  return !run.stop().due();
}

void play_until(int last_round, ProximalPlay& play, Run& run, const OpeningHooks& hooks) {
  while (play.rounds() < last_round && !run.stop().due() && !run.is_close_enough()) {
    play.play_round();
    if (hooks.on_round && play.rounds() > 0) hooks.on_round(play);
    const bool is_routine =
        play.rounds() < rounds_between_bounds || play.rounds() % rounds_between_bounds == 0;
    if (!is_routine && play.rounds() < last_round && !run.stop().due()) continue;
    if (const Cost bound = play.lower_bound(); bound > run.result().lower_bound) {
      run.raise_lower_bound(bound);
      run.report({});
    }
  }
}

}  // namespace

OpeningEnd play_opening(Run& run, RegretOracle& oracle, const Master& master, const Tree& start,
                        std::vector<bool> usable, Repertoire::Memory& repertoire, const OpeningHooks& hooks) {
  if (!has_room_for_play(run)) return BrokenOff{};
  AdversaryPool& pool = oracle.pool();
  ProximalPlay play(run, pool, start, master.root(), master.theta(), usable, hooks.resume, repertoire);
  // A stop may have left the play unfinished.
  if (run.stop().due()) return BrokenOff{};
  Searchers searchers(run);
  std::optional<EvaluatedTree> best = run.best();
  Epochs epochs(run.tactics().turn ? Epochs::Start::searched_tree : Epochs::Start::new_tree,
                oracle.last_solve_work());
  std::int64_t patience = run.tactics().patience;
  const int first_round = play.rounds();
  const auto is_broken_off = [&] { return run.stop().due() || run.is_close_enough(); };
  const auto take = [&](EvaluatedTree found) {
    run.offer(found);
    pool.add(found.adversary);
    best = std::move(found);
  };
  const auto take_waiting_gain = [&] {
    if (!best || !searchers.has_waiting_gain()) return;
    if (auto found = searchers.improve(*best, guidance_of(play.centre(), play.strategist()), 0))
      take(std::move(*found));
  };
  int least_rounds = Epochs::shortest;
  int last_round = std::max(rounds_worth_playing(run, play), least_rounds);
  while (!is_broken_off() && play.rounds() < last_round) {
    if (const auto& turn = run.tactics().turn; turn && play.rounds() - first_round >= turn->rounds)
      return BrokenOff{};
    // 1. The play and the search for trees run side by side. The search follows the play as it stood before.
    const int length = epochs.length_after(play.rounds());
    const std::int64_t budget = epochs.search_budget(length);
    Guidance guidance = budget > 0 ? guidance_of(play.centre(), play.strategist()) : Guidance{};
    guidance.solve_work = oracle.last_solve_work();
    guidance.urgent_gain = run.gap() / gap_per_urgent_gain;
    const std::int64_t play_before = play.work();
    const std::int64_t search_before = searchers.work();
    std::optional<EvaluatedTree> found;
    const auto play_epoch = [&] {
      play_until(play.rounds() + length, play, run, hooks);
      if (run.is_close_enough()) searchers.dismiss();
    };
    core::side_by_side(run.threads(), play_epoch, [&] {
      if (best && budget > 0) found = searchers.improve(*best, guidance, budget);
    });
    // How far a dismissed search has got is a matter of timing.
    if (run.is_close_enough()) found.reset();
    epochs.note_play(play.work() - play_before, length);
    // 2. A better tree narrows the gap, and its exact adversary helps the play's.
    if (found) {
      epochs.note_search(searchers.work() - search_before - budget, found->most < best->most);
      take(std::move(*found));
    }
    // 3. A regret that is still unproven may take as much work as the play has had. At the play's end it must
    //    be proven, and the play goes on so that the search for trees gets its turn.
    last_round = std::max(rounds_worth_playing(run, play), least_rounds);
    if (best && !best->is_exact()) {
      if (play.rounds() >= last_round) {
        run.settle_best();
        last_round = least_rounds = 2 * play.rounds();
      } else if (play.work() > patience_growth * patience) {
        run.settle_best(patience = play.work());
      }
      best = run.best();
    }
    if (play.rounds() >= last_round && !is_broken_off()) take_waiting_gain();
    if (hooks.on_pause && play.rounds() > 0) hooks.on_pause(play);
    if (!hooks.allows_blocks || is_broken_off()) continue;
    if (auto subgraph = find_division(run, play, master.root(), usable, play.rounds() >= last_round)) {
      repertoire = play.repertoire().memory();
      return std::move(*subgraph);
    }
  }
  if (is_broken_off()) return BrokenOff{};

  // 4. The LP starts where the play has ended.
  for (const Tree& adversary : play.strategist().recent()) pool.add(adversary);
  repertoire = play.repertoire().memory();
  return opening_after(run, play, master.root(), std::move(usable));
}

}  // namespace mmrstp::robust
