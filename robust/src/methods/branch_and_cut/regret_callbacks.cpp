#include "methods/branch_and_cut/regret_callbacks.hpp"

#include <cmath>

namespace mmrstp::robust {
namespace {

/// Below the root, a cut that is barely violated costs more pivots than it saves.
constexpr stp::SeparationOptions root_connectivity{.violation = 0.01, .max_cuts = 1000, .nesting = 1};
constexpr stp::SeparationOptions node_connectivity{.violation = 0.1, .max_cuts = 1000, .nesting = 1};
/// LP points are rounded this often at the root, and once below it, at costs with this much noise.
constexpr int root_roundings = 4;
constexpr double rounding_noise = 0.3;
/// A rounded tree is improved if its regret exceeds the best by less than this part of the node's gap.
constexpr double root_promise = 0.5;
constexpr double node_promise = 0.15;
/// Local search may take this much work, and beyond it one part for so many that the theta cuts take. So it
/// cannot starve the bound.
constexpr std::int64_t first_allowance = 30'000'000;
constexpr std::int64_t cut_work_per_allowance = 40;
/// The search by exchanges gets one part for so many that those cuts and the LP take. It waits until it has
/// enough to be worth starting.
constexpr std::int64_t bound_work_per_exchange_allowance = 10;
constexpr std::int64_t least_exchange_allowance = 20'000'000;

/// The least regret that is of no interest.
Cost limit_of(const core::Node& node) {
  return std::isfinite(node.cutoff()) ? static_cast<Cost>(node.cutoff()) + 1 : no_limit;
}

std::uint64_t seed_of(const Context& context, int worker) {
  return Random(context.options().seed).next() + worker;
}

}  // namespace

RegretCallbacks::RegretCallbacks(const Context& context, const Master& master, RegretOracle& oracle,
                                 int worker, std::optional<EvaluatedTree> best, TurnHooks& hooks,
                                 TreeObserver on_tree)
    : context_(context),
      instance_(context.instance()),
      master_(master),
      oracle_(oracle),
      search_(context, oracle_, seed_of(context, worker)),
      exchange_search_(context, oracle_, seed_of(context, worker)),
      best_(std::move(best)),
      theta_separator_(context, oracle_, master.root(), master.theta(), seed_of(context, worker)),
      hooks_(context, master_, hooks, best_, seed_of(context, worker)),
      arborescence_cuts_(instance_.graph, master.root()),
      heuristics_(instance_.graph),
      random_(seed_of(context, worker)),
      on_tree_(std::move(on_tree)),
      costs_(instance_.graph.edge_count()),
      report_(oracle_.work()) {
  search_.grant(first_allowance);
}

template <class Step>
void RegretCallbacks::measure(Part part, const Step& step) {
  oracle_.ledger().measure(
      part, [&] { return work() + theta_separator_.work(); }, step);
}

bool RegretCallbacks::check(core::Node& node, std::span<double> candidate) {
  const auto tree = master_.tree_in(candidate);
  if (!tree || !master_.is_exactly(candidate, *tree) || !context_.admits(*tree)) return false;
  EvaluatedTree evaluated = oracle_.evaluate(*tree, Effort::exact, limit_of(node));
  if (!evaluated.is_exact() || evaluated.most >= limit_of(node)) return false;
  candidate[master_.theta()] = static_cast<double>(stp::cost_of(*tree, instance_.upper) - evaluated.most);
  remember(evaluated);
  node.share(evaluated);
  on_tree_(evaluated, finder_);
  return true;
}

core::Enforcement RegretCallbacks::enforce(core::Node& node) {
  const auto tree = master_.tree_in(node.values());
  separate_side_constraints(node);
  if (!tree) {
    separate_connectivity(node);
  } else {
    if (!master_.is_exactly(node.values(), *tree)) separate_stray_arcs(node, *tree);
    const EvaluatedTree evaluated =
        oracle_.evaluate(*tree, context_.admits(*tree) ? Effort::exact : Effort::pool, limit_of(node));
    measure(Part::theta_cuts, [&] { theta_separator_.add_cuts_of(evaluated.adversary, node); });
    if (evaluated.is_exact() && evaluated.most < limit_of(node)) {
      submit(evaluated, Part::branch_and_cut, node);
      descend_from(*tree, node);
    }
  }
  account(node);
  return core::Enforcement::settled;
}

void RegretCallbacks::separate(core::Node& node) {
  propagate(node);
  separate_connectivity(node);
  separate_side_constraints(node);
  account(node);
  const std::int64_t before = theta_separator_.work();
  measure(Part::theta_cuts, [&] { theta_separator_.separate(node); });
  const std::int64_t cut_work = theta_separator_.work() - before;
  search_.grant(cut_work / cut_work_per_allowance);
  exchange_allowance_ += (cut_work + node.lp_work()) / bound_work_per_exchange_allowance;
  separate_by_hooks(node);
  account(node);
}

void RegretCallbacks::separate_connectivity(core::Node& node) {
  if (context_.options().formulation == stp::Formulation::flow) return;
  measure(Part::connectivity_cuts, [&] {
    oracle_.ledger().count_cuts(
        CutFamily::connectivity,
        arborescence_cuts_.separate(node, node.depth() == 0 ? root_connectivity : node_connectivity));
  });
}

void RegretCallbacks::separate_side_constraints(core::Node& node) {
  if (!context_.options().side_constraints) return;
  oracle_.ledger().count_cuts(CutFamily::side_constraint, hooks_.separate_side_constraints(node));
}

void RegretCallbacks::separate_by_hooks(core::Node& node) {
  if (context_.options().adversaries && !node.stop().due()) {
    measure(Part::adversaries, [&] {
      for (const Tree& adversary : hooks_.adversaries(node)) {
        if (!node.stop().due()) theta_separator_.adopt(adversary, node);
      }
    });
  }
  if (context_.options().separator && !node.stop().due())
    measure(Part::separator,
            [&] { oracle_.ledger().count_cuts(CutFamily::separator, hooks_.separate(node)); });
}

void RegretCallbacks::try_trees_of_hook(core::Node& node) {
  if (!context_.options().heuristic || node.stop().due()) return;
  measure(Part::heuristic, [&] {
    for (const Tree& tree : hooks_.trees(node)) {
      if (node.stop().due() || !context_.admits(tree)) continue;
      submit(oracle_.evaluate(tree, Effort::exact, limit_of(node)), Part::heuristic, node);
      account(node);
    }
  });
}

void RegretCallbacks::separate_stray_arcs(core::Node& node, const Tree& tree) {
  const stp::FlatGraph& graph = instance_.graph;
  std::vector<bool> stray(graph.vertex_count());
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (node.values()[arc] > 0.5) stray[graph.head(arc)] = true;
  }
  for (const EdgeIndex edge : tree) stray[graph.ends(edge).from] = stray[graph.ends(edge).to] = false;
  // An arborescence that has an arc within the stray vertices must also enter them from outside.
  lp::Row row{.lower = 0};
  std::optional<ArcIndex> inner;
  for (ArcIndex arc; arc < graph.arc_count(); ++arc) {
    if (!stray[graph.head(arc)]) continue;
    if (!stray[graph.tail(arc)]) {
      row.terms.push_back({column_of(arc), 1});
    } else if (node.values()[arc] > 0.5) {
      inner = arc;
    }
  }
  if (!inner) return;
  row.terms.push_back({column_of(*inner), -1});
  node.add_cut(std::move(row));
  oracle_.ledger().count_cuts(CutFamily::connectivity);
}

void RegretCallbacks::propagate(core::Node& node) {
  if (context_.transcript() == nullptr) arborescence_cuts_.fix_by_reduced_costs(node);
}

Tree RegretCallbacks::round(const core::Node& node) {
  const auto values = node.values();
  for (EdgeIndex edge; edge < instance_.graph.edge_count(); ++edge) {
    costs_[edge] = instance_.rounding_price(edge, values[forward_arc(edge)] + values[backward_arc(edge)]) *
                   (1 + rounding_noise * random_.fraction());
  }
  const auto terminals = instance_.graph.terminals();
  return heuristics_.grow(costs_, terminals[random_.below(terminals.size())]);
}

void RegretCallbacks::find_solutions(core::Node& node) {
  try_trees_of_hook(node);
  measure(Part::rounding, [&] { round_and_descend(node); });
  search_by_exchanges(node);
}

void RegretCallbacks::round_and_descend(core::Node& node) {
  const int tries = node.depth() == 0 ? root_roundings : 1;
  for (int count = 0; count < tries && !node.stop().due(); ++count) {
    const Tree tree = round(node);
    const Cost limit = limit_of(node);
    const double room = static_cast<double>(limit) - node.lp_bound();
    const Cost promising =
        limit == no_limit
            ? limit
            : limit + static_cast<Cost>(room * (node.depth() == 0 ? root_promise : node_promise));
    if (oracle_.evaluate(tree, Effort::heuristic, promising).least < promising) {
      submit(oracle_.evaluate(tree, Effort::exact, limit), Part::rounding, node);
      descend_from(tree, node);
    }
    account(node);
  }
}

// Each node's centre guides the search to another part of the trees.
void RegretCallbacks::search_by_exchanges(core::Node& node) {
  if (!allows_exchanges(context_.options())) return;
  if (exchange_allowance_ < least_exchange_allowance || !best_ || !best_->is_exact()) return;
  report_.raise_to(work() + exchange_allowance_, node);
  const std::int64_t before = exchange_search_.work();
  const Guidance guidance =
      guidance_of(theta_separator_.centre(), theta_separator_.generator().adversary_search());
  measure(Part::exchanges, [&] { best_ = exchange_search_.improve(*best_, guidance, exchange_allowance_); });
  exchange_allowance_ -= exchange_search_.work() - before;
  submit(*best_, Part::exchanges, node);
  account(node);
}

void RegretCallbacks::remember(const EvaluatedTree& evaluated) {
  if (!best_ || evaluated.most < best_->most) best_ = evaluated;
}

void RegretCallbacks::descend_from(const Tree& tree, core::Node& node) {
  if (!context_.options().local_search) return;
  measure(Part::local_search, [&] {
    if (const auto found = search_.descend(tree, limit_of(node))) submit(*found, Part::local_search, node);
  });
}

void RegretCallbacks::submit(const EvaluatedTree& evaluated, Part finder, core::Node& node) {
  if (!evaluated.is_exact() || evaluated.most >= limit_of(node)) return;
  finder_ = finder;
  node.submit(master_.values_of(evaluated.tree, 0));
  finder_ = Part::branch_and_cut;
}

void RegretCallbacks::receive(const std::any& message) {
  if (const auto* evaluated = std::any_cast<EvaluatedTree>(&message)) return remember(*evaluated);
  for (const Tree& adversary : std::any_cast<const std::vector<Tree>&>(message))
    oracle_.pool().add(adversary);
}

// The exchange search counts the oracle's work.
std::int64_t RegretCallbacks::work() const {
  return exchange_search_.work() + search_.work() + arborescence_cuts_.work() + heuristics_.work();
}

void RegretCallbacks::account(core::Node& node) {
  report_.raise_to(work(), node);
  if (std::vector<Tree> found = oracle_.take_discoveries(); !found.empty()) node.share(std::move(found));
}

}  // namespace mmrstp::robust
