#include "exact/opening.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "heuristics/searchers.hpp"
#include "stp/bounds.hpp"

namespace mmrstp::robust {
namespace {

/// An epoch adds half as many rounds as have been played, within these limits.
constexpr int shortest_epoch = 12;
constexpr int longest_epoch = 200;
constexpr int rounds_between_bounds = 8;
/// The search for trees gets this much of the work that the play takes: the first after
/// it has found a better tree, and ever less until it does again.
constexpr double best_search_share = 0.85;
constexpr double least_search_share = 0.13;
constexpr double search_share_decay = 0.6;
constexpr Cost gap_per_urgent_gain = 30;
constexpr std::int64_t patience_growth = 8;
/// An LP needs about as many rounds of cuts as the point has choices, and both the pivots of a round and
/// their cost grow with them too. So the play goes on for the cube of their number in these units, until its
/// own gains tail off, which is after about so many rounds a unit.
constexpr double choices_per_unit = 60.0;
constexpr double most_rounds_per_unit = 21.0;
/// A block starts from a good tree, and a large one with the strategies of the whole, so its choices count
/// for less.
constexpr double block_weight = 0.55;
constexpr double first_entry_weight = 0.3;

/// The length of each epoch, and the work that the search for trees gets in it. All is counted in work, so it
/// does not depend on timing.
class Epochs {
 public:
  explicit Epochs(double search_share) : search_share_(search_share) {}

  /// The search overruns its budget by its closing exact solves. The play covers that, or its thread would
  /// wait.
  [[nodiscard]] int length_after(int rounds) const {
    const std::int64_t covering = round_work_ > 0 ? 3 * overrun_ / (2 * round_work_) : 0;
    return static_cast<int>(std::clamp<std::int64_t>(std::max<std::int64_t>(rounds / 2, covering),
                                                     shortest_epoch, longest_epoch));
  }

  /// 0 in the first epoch.
  [[nodiscard]] std::int64_t search_budget(int length) const {
    return static_cast<std::int64_t>(search_share_ * static_cast<double>(length * round_work_));
  }

  void note_play(std::int64_t work, int length) { round_work_ = work / length; }

  void note_search(std::int64_t overrun, bool has_gained) {
    overrun_ = std::max<std::int64_t>(overrun, 0);
    search_share_ =
        has_gained ? best_search_share : std::max(search_share_ * search_share_decay, least_search_share);
  }

 private:
  std::int64_t round_work_ = 0;
  std::int64_t overrun_ = 0;
  double search_share_;
};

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

/// Each fractional arc into a vertex is a choice. The first counts for less, since it may only carry on a
/// path.
int rounds_worth_playing(const Run& run, const ProximalPlay& play) {
  const stp::FlatGraph& graph = run.instance().graph;
  double choices = 0;
  for (VertexIndex vertex; vertex < graph.vertex_count(); ++vertex) {
    const auto entries = std::ranges::count_if(graph.out(vertex), [&](const stp::OutArc& out) {
      return is_fractional(play.centre()[reverse(out.arc)]);
    });
    if (entries > 0) choices += static_cast<double>(entries - 1) + first_entry_weight;
  }
  const double units = choices / choices_per_unit * (run.tactics().turn ? block_weight : 1);
  return std::max(static_cast<int>(units * std::min(units * units, most_rounds_per_unit)), shortest_epoch);
}

/// Rules out the arcs whose use takes the play's bound to the best regret. A debug tree must stay, so then
/// they have to take it beyond.
void fix_arcs(const Run& run, const ProximalPlay& play, VertexIndex root, std::vector<bool>& usable) {
  if (run.gap() == 0) return;
  const ArcBound bound = play.arc_bound();
  const Cost budget =
      (run.upper_bound() - (run.options().debug_tree ? 0 : 1)) * play.mean_cut().scale() - bound.offset;
  if (budget >= stp::unreached<Cost>) return;
  for (const ArcIndex arc : stp::arcs_beyond(run.instance().graph, root, bound.costs, budget))
    usable[arc] = false;
}

/// The edges that a better tree may use, with those of the best tree and of recent adversaries, if their
/// blocks are worth solving apart.
std::optional<Subgraph> find_division(const Run& run, const ProximalPlay& play, VertexIndex root,
                                      std::vector<bool> usable, bool is_over) {
  const DivisionRule& rule = run.tactics().division;
  if (!run.has_exact_best() ||
      std::ranges::count_if(play.centre(), is_fractional) < rule.least_fractional_arcs)
    return std::nullopt;
  fix_arcs(run, play, root, usable);
  const stp::FlatGraph& graph = run.instance().graph;
  Subgraph subgraph(graph.edge_count());
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (usable[arc]) subgraph[edge_of(arc)] = Access::both;
  }
  const EvaluatedTree& best = run.best().value();
  admit_tree(best.tree, subgraph);
  open_to_adversary(best.adversary, subgraph);
  open_to_adversary(play.strategist().kernel().edges(), subgraph);
  const std::vector<stp::Part> blocks = blocks_of(graph, subgraph);
  const bool divides =
      divides_evenly(graph, blocks, play.centre(), is_over ? rule.final_share : rule.early_share) ||
      (is_over && shortens(graph, blocks, best.tree, rule));
  return divides ? std::optional(subgraph) : std::nullopt;
}

lp::Row row_of(const stp::PricedRow& priced) {
  lp::Row row{.lower = static_cast<double>(priced.side)};
  for (const ArcIndex arc : priced.arcs)
    row.terms.push_back({column_of(arc), std::ssize(row.terms) < priced.positive_count ? 1.0 : -1.0});
  return row;
}

}  // namespace

OpeningEnd play_opening(Run& run, AdversaryPool& pool, const Master& master, const Tree& start,
                        std::vector<bool> usable, Repertoire::Memory& repertoire, const OpeningHooks& hooks) {
  if (!has_room_for_play(run)) return BrokenOff{};
  ProximalPlay play(run, pool, start, master.root(), master.theta(), usable, hooks.resume, repertoire);
  Searchers searchers(run);
  std::optional<EvaluatedTree> best = run.best();
  // The tree of a block has been searched as part of the whole.
  Epochs epochs(run.tactics().turn ? least_search_share : best_search_share);
  std::int64_t patience = run.tactics().patience;
  const int first_round = play.rounds();
  const auto is_broken_off = [&] { return run.stop().due() || run.is_close_enough(); };
  int least_rounds = 0;
  const auto is_over = [&] {
    return play.rounds() >= std::max(rounds_worth_playing(run, play), least_rounds);
  };
  while (!is_broken_off() && !is_over()) {
    if (const auto& turn = run.tactics().turn; turn && play.rounds() - first_round >= turn->rounds)
      return BrokenOff{};
    // 1. The play and the search for trees run side by side. The search follows the play as it stood before.
    const int length = epochs.length_after(play.rounds());
    const std::int64_t budget = epochs.search_budget(length);
    Guidance guidance = budget > 0 ? guidance_of(play.centre(), play.strategist()) : Guidance{};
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
      run.offer(*found);
      pool.add(found->adversary);
      best = std::move(found);
    }
    // 3. A regret that is still unproven may take as much work as the play has had. At the play's end it must
    //    be proven, and the play goes on so that the search for trees gets its turn.
    if (best && !best->is_exact()) {
      if (is_over()) {
        run.settle_best();
        least_rounds = 2 * play.rounds();
      } else if (play.work() > patience_growth * patience) {
        run.settle_best(patience = play.work());
      }
      best = run.best();
    }
    if (hooks.on_pause && play.rounds() > 0) hooks.on_pause(play);
    if (!hooks.allows_blocks || is_broken_off()) continue;
    if (auto subgraph = find_division(run, play, master.root(), usable, is_over())) {
      repertoire = play.repertoire().memory();
      return std::move(*subgraph);
    }
  }
  if (is_broken_off()) return BrokenOff{};

  // 4. The LP starts where the play has ended. It gets the last cuts and not their mean, which is so flat
  //    that branching would hardly move the bound.
  fix_arcs(run, play, master.root(), usable);
  Opening opening{.centre = {play.centre().begin(), play.centre().end()}, .usable = std::move(usable)};
  if (run.options().formulation == stp::Formulation::cut) {
    for (const stp::PricedRow& row : play.projection().rows()) opening.rows.push_back(row_of(row));
  }
  opening.rows.insert(opening.rows.end(), play.cuts().begin(), play.cuts().end());
  for (const Tree& adversary : play.strategist().recent()) pool.add(adversary);
  repertoire = play.repertoire().memory();
  return opening;
}

}  // namespace mmrstp::robust
