#include "heuristics/exchange_search.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cassert>
#include <cmath>
#include <unordered_map>

namespace mmrstp::robust {
namespace {

constexpr double least_exchange_share = 0.005;
constexpr int exchange_kernel_memory = 3;
/// The trials between two checks take at least this many times the work of a check. A cycle of trials that
/// has gained nothing makes the next one longer, and one that has gained makes it shorter.
constexpr double trial_work_per_check = 1.5;
constexpr double cycle_growth = 1.3;
constexpr double longest_cycle = 1e9;
/// A gain that is not urgent gets an exact solve on the whole graph after so many times the work of the last.
constexpr std::int64_t work_per_idle_verification = 6;
/// Excursions get this many times the work of the cycles that have gained nothing. Within an excursion, a
/// cycle takes so many times the work of a check.
constexpr double excursion_work_per_vain_work = 1.5;
constexpr std::int64_t excursion_work_per_check = 4;
/// An excursion ends when a cycle leaves its tree as it was, or so many in a row leave its regret so.
constexpr int most_level_cycles = 5;
constexpr double excursion_noise = 0.5;
/// How often a proposal is a whole new tree, and not the present one with stretches replaced.
constexpr double wide_chance = 0.1;
/// How often a stretch has an edge barred, and by what factor that raises its price.
constexpr double barring_chance = 0.6;
constexpr double exchange_barrier = 1000;
/// The most that each of these may take off an edge's price, as a part of its spread: being in the present
/// adversary, being any edge, being in the centre, and being in the present tree.
constexpr double most_present_discount = 0.6;
constexpr double most_plain_discount = 0.4;
constexpr double most_centre_discount = 0.9;
constexpr double most_loyalty_discount = 0.3;

}  // namespace

Guidance guidance_of(std::span<const double> centre, const AdversarySearch& adversary_search) {
  const auto adversaries = adversary_search.recent();
  return {.centre = {centre.begin(), centre.end()},
          .adversaries = {adversaries.begin(), adversaries.end()},
          .kernel = adversary_search.kernel().edges()};
}

ExchangeSearch::ExchangeSearch(const Context& context, RegretOracle& oracle, std::uint64_t seed)
    : context_(context),
      instance_(context.instance()),
      oracle_(oracle),
      stop_(oracle.options().limits.stop),
      random_(seed),
      kernel_(instance_.graph, exchange_kernel_memory),
      proposer_(kernel_.graph()),
      replier_(kernel_.graph()),
      exchanges_(instance_.graph),
      library_(instance_),
      builder_(instance_.graph),
      tree_shares_(instance_.graph.edge_count()),
      adversary_shares_(instance_.graph.edge_count()),
      prices_(instance_.graph.edge_count()),
      scenario_(instance_.lower.begin(), instance_.lower.end()) {}

EvaluatedTree ExchangeSearch::improve(EvaluatedTree best, const Guidance& guidance, std::int64_t work) {
  assert(best.is_exact());
  const std::int64_t last_work = this->work() + work;
  if (best.tree != pending_for_) pending_.reset();
  follow(guidance, best);
  const stp::Graph kernel = kernel_.copy();
  stp::Solver solver(kernel, oracle_.options());
  Duel checked{best.tree, best.adversary};
  Duel duel = pending_.value_or(checked);
  check(duel, checked, solver);
  for (bool is_first = true; !stop_.due(); is_first = false) {
    // The closing solves come out of the budget too. But one cycle is made, or a dear check would end all
    // search.
    const std::int64_t start = this->work();
    const std::int64_t verifying_work =
        solves_in_reserve * (verified_at_ > 0 ? oracle_.last_solve_work() : guidance.solve_work);
    const std::int64_t end =
        last_work - checking_work_ - (is_worth_verifying(checked, best, guidance) ? verifying_work : 0);
    if (start >= end && (!is_first || work == 0)) break;
    if (excursion_allowance_ > excursion_work_per_check * checking_work_) {
      make_excursion(duel, checked, solver, end);
      excursion_allowance_ -= this->work() - start;
      continue;
    }
    const double length = std::max(cycle_work_, trial_work_per_check * static_cast<double>(checking_work_));
    const Cost before = regret_of(checked);
    run_cycle(duel, checked, solver, std::min(end, start + static_cast<std::int64_t>(length)));
    if (regret_of(checked) < before) {
      cycle_work_ /= 2;
    } else {
      cycle_work_ = std::min(cycle_growth * length, longest_cycle);
      excursion_allowance_ +=
          std::llround(excursion_work_per_vain_work * static_cast<double>(this->work() - start));
    }
  }
  check(duel, checked, solver);
  // The second time takes the groups that held up, if the whole did not.
  for (int time = 0; time < 2 && is_worth_verifying(checked, best, guidance); ++time) verify(checked, best);
  // A tree of equal regret is kept too, so that a walk across a plateau goes on.
  has_waiting_gain_ = regret_of(checked) < best.most;
  const bool is_kept = checked.tree != best.tree && regret_of(checked) <= best.most;
  pending_ = is_kept ? std::optional(std::move(checked)) : std::nullopt;
  pending_for_ = best.tree;
  return best;
}

bool ExchangeSearch::is_worth_verifying(const Duel& duel, const EvaluatedTree& best,
                                        const Guidance& guidance) {
  const bool has_waited = work() - verified_at_ >= work_per_idle_verification * oracle_.last_solve_work();
  return best.most - regret_of(duel) > (has_waited ? 0 : guidance.urgent_gain);
}

void ExchangeSearch::run_cycle(Duel& duel, Duel& checked, stp::Solver& solver, std::int64_t end) {
  do {
    make_trial(duel);
  } while (work() < end && !stop_.due());
  check(duel, checked, solver);
  if (regret_of(duel) < regret_of(checked)) check(duel, checked, solver);
}

void ExchangeSearch::make_excursion(Duel& duel, Duel& checked, stp::Solver& solver, std::int64_t end) {
  Duel away{round_centre(), checked.adversary};
  away.adversary = reply_in_kernel(away, solver);
  Duel trial = away;
  for (int level_cycles = 0; level_cycles < most_level_cycles && work() < end && !stop_.due();) {
    const Duel before = away;
    run_cycle(trial, away, solver, work() + excursion_work_per_check * checking_work_);
    if (away.tree == before.tree) break;
    level_cycles = regret_of(away) < regret_of(before) ? 0 : level_cycles + 1;
  }
  sift(duel, away);
  check(duel, checked, solver);
  if (regret_of(away) < regret_of(checked) && context_.admits(away.tree)) duel = checked = std::move(away);
}

Tree ExchangeSearch::round_centre() {
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge)
    prices_[edge] =
        instance_.rounding_price(edge, tree_shares_[edge]) * (1 + excursion_noise * random_.fraction());
  work_ += 5 * std::ssize(prices_);
  const auto terminals = instance_.graph.terminals();
  return proposer_.grow(prices_, terminals[random_.below(terminals.size())], stop_);
}

Tree ExchangeSearch::reply_in_kernel(const Duel& duel, stp::Solver& solver) {
  stp::Result result = solver.solve(scenario_of(duel.tree), {.start = duel.adversary});
  work_ += checking_work_ = result.work;
  for (const Exchange& reply : exchanges_.between(duel.adversary, result.tree)) library_.add(reply);
  return std::move(result.tree);
}

Cost ExchangeSearch::regret_of(const Duel& duel) {
  const std::span<const Cost> scenario = scenario_of(duel.tree);
  return stp::cost_of(duel.tree, scenario) - stp::cost_of(duel.adversary, scenario);
}

void ExchangeSearch::check(Duel& duel, Duel& checked, stp::Solver& solver) {
  if (duel.tree == checked.tree || stop_.due()) return;
  if (!context_.admits(duel.tree)) {
    duel = checked;
    return;
  }
  Tree adversary = reply_in_kernel(duel, solver);
  Duel rival{std::move(duel.tree), std::move(adversary)};
  duel = checked;
  sift(duel, rival);
  if (regret_of(rival) <= regret_of(checked)) checked = std::move(rival);
}

EvaluatedTree ExchangeSearch::merge(EvaluatedTree one, EvaluatedTree other) {
  if (other.most < one.most) std::swap(one, other);
  Duel duel{one.tree, one.adversary};
  sift(duel, {other.tree, other.adversary});
  if (regret_of(duel) < one.most) verify(duel, one);
  return one;
}

void ExchangeSearch::follow(const Guidance& guidance, const EvaluatedTree& best) {
  std::ranges::fill(adversary_shares_, 0);
  for (const Tree& adversary : guidance.adversaries) {
    kernel_.use(adversary);
    for (const EdgeIndex edge : adversary)
      adversary_shares_[edge] += 1.0 / static_cast<double>(guidance.adversaries.size());
    for (const Exchange& reply : exchanges_.between(best.adversary, adversary)) library_.add(reply);
  }
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    tree_shares_[edge] =
        std::min(guidance.centre[forward_arc(edge)] + guidance.centre[backward_arc(edge)], 1.0);
    if (tree_shares_[edge] >= least_exchange_share) kernel_.use({&edge, 1});
  }
  if (pending_) {
    kernel_.use(pending_->tree);
    kernel_.use(pending_->adversary);
  }
  kernel_.use(best.adversary);
  kernel_.use(guidance.kernel);
  kernel_.use(best.tree);
  kernel_.renew();
  work_ += 10 * std::ssize(tree_shares_);
}

void ExchangeSearch::make_trial(Duel& duel) {
  library_.follow(duel.tree, duel.adversary);
  std::vector<Exchange> moves = exchanges_.between(duel.tree, propose(duel));
  std::vector<Exchange> replies;
  std::erase_if(moves, [&](const Exchange& move) { return !library_.may_gain(move, replies); });
  if (moves.empty()) return;
  Duel rival{exchanges_.apply(duel.tree, moves).value(), duel.adversary};
  const std::span<const Cost> scenario = scenario_of(rival.tree);
  const auto replied = exchanges_.apply(duel.adversary, replies);
  if (replied && kernel_.holds(*replied)) exchanges_.cross(rival.adversary, *replied, scenario);
  replier_.improve(rival.adversary, scenario, stop_);
  sift(duel, rival);
}

// Against an adversary, an edge adds its lower cost to the regret if the adversary has it, and its upper cost
// if not. Each proposal draws anew how far to trust the present adversary, the centre and the present tree.
Tree ExchangeSearch::propose(const Duel& duel) {
  const double present = most_present_discount * random_.fraction();
  const double plain = most_plain_discount * random_.fraction();
  const double centring = most_centre_discount * random_.fraction() * random_.fraction();
  const double noise = random_.fraction();
  const double loyalty = most_loyalty_discount * random_.fraction();
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    if (!kernel_.holds({&edge, 1})) continue;
    const double discount = plain + (1 - plain - present) * adversary_shares_[edge] +
                            centring * tree_shares_[edge] + noise * (random_.fraction() - 0.5);
    prices_[edge] =
        static_cast<double>(instance_.upper[edge]) - discount * static_cast<double>(instance_.spread(edge));
  }
  for (const EdgeIndex edge : duel.adversary)
    prices_[edge] -= present * static_cast<double>(instance_.spread(edge));
  for (const EdgeIndex edge : duel.tree)
    prices_[edge] -= loyalty * static_cast<double>(instance_.spread(edge));
  for (double& price : prices_) price = std::max(price, 0.0);
  work_ += 5 * std::ssize(prices_);
  const auto terminals = instance_.graph.terminals();
  const bool is_wide = random_.fraction() < wide_chance;
  if (!is_wide) cut_out_stretches(duel.tree);
  Tree tree = is_wide && random_.below(2) == 0
                  ? duel.tree
                  : proposer_.grow(prices_, terminals[random_.below(terminals.size())], stop_);
  if (is_wide) proposer_.improve(tree, prices_, stop_);
  return tree;
}

// Stretches of the preorder keep their prices, and mostly have one edge barred. The rest of the tree is free.
void ExchangeSearch::cut_out_stretches(const Tree& tree) {
  const auto terminals = instance_.graph.terminals();
  const auto arcs = builder_.orient(tree, terminals[random_.below(terminals.size())]);
  const int longest = 2 << random_.below(4);
  for (std::size_t next = 0; next < arcs.size();) {
    for (int count = random_.below(3 * longest); count >= 0 && next < arcs.size(); --count)
      prices_[edge_of(arcs[next++])] = 0;
    const auto stretch =
        arcs.subspan(next, std::min<std::size_t>(1 + random_.below(longest), arcs.size() - next));
    next += stretch.size();
    if (stretch.empty() || random_.fraction() > barring_chance) continue;
    double& price = prices_[edge_of(stretch[random_.below(stretch.size())])];
    price = exchange_barrier * (price + 1);
  }
}

void ExchangeSearch::sift(Duel& duel, const Duel& rival) {
  // A reply that would do the adversary good as things stand is not the fault of any move.
  exchanges_.cross(duel.adversary, rival.adversary, scenario_of(duel.tree));
  std::vector<Exchange> moves = exchanges_.between(duel.tree, rival.tree);
  std::vector<Exchange> replies = exchanges_.between(duel.adversary, rival.adversary);
  for (const Exchange& reply : replies) library_.add(reply);
  const std::size_t count = moves.size() + replies.size();
  boost::disjoint_sets_with_storage<> groups(count);
  std::unordered_map<int, std::size_t> owners;
  for (std::size_t index = 0; index < count; ++index) {
    const Exchange& exchange = index < moves.size() ? moves[index] : replies[index - moves.size()];
    for (const auto* edges : {&exchange.dropped, &exchange.bought}) {
      for (const EdgeIndex edge : *edges)
        groups.union_set(owners.try_emplace(edge, index).first->second, index);
    }
  }
  const auto regret_on = [&](EdgeIndex edge, const Duel& of) {
    const bool in_tree = std::ranges::binary_search(of.tree, edge);
    if (in_tree == std::ranges::binary_search(of.adversary, edge)) return Cost{0};
    return in_tree ? instance_.upper[edge] : -instance_.lower[edge];
  };
  std::vector<Cost> rise(count);
  for (const auto& [edge, owner] : owners)
    rise[groups.find_set(owner)] += regret_on(EdgeIndex(edge), rival) - regret_on(EdgeIndex(edge), duel);
  work_ += 200 * std::ssize(owners);

  std::vector<Exchange> kept_moves;
  std::vector<Exchange> kept_replies;
  std::vector<bool> has_move(count);
  for (std::size_t index = 0; index < count; ++index) {
    const std::size_t group = groups.find_set(index);
    if (index < moves.size()) has_move[group] = true;
    if (rise[group] > 0 || !has_move[group]) continue;
    if (index < moves.size()) {
      kept_moves.push_back(std::move(moves[index]));
    } else {
      kept_replies.push_back(std::move(replies[index - moves.size()]));
    }
  }
  if (!kept_moves.empty())
    duel = {exchanges_.apply(duel.tree, kept_moves).value(),
            exchanges_.apply(duel.adversary, kept_replies).value()};
}

void ExchangeSearch::verify(Duel& duel, EvaluatedTree& best) {
  if (duel.tree == best.tree || stop_.due()) return;
  oracle_.pool().add(duel.adversary);
  EvaluatedTree evaluated = oracle_.evaluate(duel.tree);
  verified_at_ = work();
  duel = {best.tree, best.adversary};
  if (!evaluated.is_exact()) return;
  kernel_.use(evaluated.adversary);
  sift(duel, {evaluated.tree, evaluated.adversary});
  if (evaluated.most <= best.most && context_.admits(evaluated.tree)) best = std::move(evaluated);
}

std::span<const Cost> ExchangeSearch::scenario_of(const Tree& tree) {
  for (const EdgeIndex edge : scenario_tree_) scenario_[edge] = instance_.lower[edge];
  for (const EdgeIndex edge : tree) scenario_[edge] = instance_.upper[edge];
  scenario_tree_ = tree;
  return scenario_;
}

std::int64_t ExchangeSearch::work() const {
  return work_ + oracle_.work() + kernel_.work() + proposer_.work() + replier_.work() + exchanges_.work() +
         library_.work() + builder_.work();
}

}  // namespace mmrstp::robust
