#include "scenarios/dense/diver.hpp"

#include <algorithm>
#include <limits>

namespace mmrstp::robust {
namespace {

/// At a fractional point below the root, a row that is barely violated costs more pivots than the nodes that
/// it saves.
constexpr Leniency at_root{0.01F, 0.01F};
constexpr Leniency at_fraction{0.2F, 0.4F};
constexpr Leniency at_whole_point{0.002F, 0.002F};
/// A node is cut for as long as a round closes this part of the room to the cutoff.
constexpr double least_round_gain = 0.2;
constexpr int most_rounds = 300;
/// At the root, a row that is dropped at once mostly has to come back.
constexpr int rows_between_shrinkings = 80;
constexpr double rounding_share = 0.05;
constexpr std::size_t most_spare_nodes = 8;
/// The side that takes an item is searched first if the item has at least this share.
constexpr double promising_share = 0.3;

}  // namespace

Diver::Diver(const ScenarioTask& task, const CostTable& table, const Options& options, int worker)
    : task_(task),
      graph_(task.problem.graph()),
      table_(table),
      options_(options),
      separator_(task, table),
      branching_(task),
      rounder_(task, worker),
      builder_(graph_),
      threshold_(task.regret_to_beat - 1) {}

std::optional<Diver::Root> Diver::solve_root() {
  ArcRows rows(graph_, table_.arcs());
  rows.add_dense(table_.head(0), table_.coefficients(0));
  DenseNode node{DenseSimplex(std::move(rows)), std::vector<bool>(graph_.vertex_count())};
  for (const VertexIndex terminal : graph_.terminals()) branching_.require(terminal, node);
  int kept_rows = 0;
  for (int round = 0; round < most_rounds; ++round) {
    const std::int64_t pivots = counts_.pivots;
    const State state = solve_lp(node);
    if (state == State::failed) break;
    if (state == State::open) {
      separator_.read_point(node.simplex);
      if (node.simplex.rows().row_count() > kept_rows + rows_between_shrinkings) {
        node.simplex.shrink();
        kept_rows = node.simplex.rows().row_count();
      }
      if (counts_.pivots > pivots && separator_.separate(node, at_root, room(node))) continue;
      node.simplex.shrink();
      node.simplex.prove(node.is_required, proof_);
    }
    ++counts_.nodes;
    return Root{std::move(node), proof_.value};
  }
  return std::nullopt;
}

std::unique_ptr<DenseNode> Diver::give_away() {
  std::unique_ptr<DenseNode> node = std::move(open_.front());
  open_.erase(open_.begin());
  return node;
}

void Diver::dive(Work work, std::int64_t nodes) {
  const Work last_work = this->work() + work;
  for (; nodes > 0 && !open_.empty() && !has_failed_ && this->work() < last_work; --nodes) {
    std::unique_ptr<DenseNode> node = std::move(open_.back());
    open_.pop_back();
    ++counts_.nodes;
    const State state = solve_node(*node);
    has_failed_ = state == State::failed;
    const bool is_open = state == State::open;
    if (node->choice)
      branching_.observe(*node->choice, is_open ? node->simplex.objective() : cutoff(), !is_open);
    is_open ? branch(std::move(node)) : recycle(std::move(node));
  }
}

void Diver::recycle(std::unique_ptr<DenseNode> node) {
  if (spare_.size() < most_spare_nodes) spare_.push_back(std::move(node));
}

double Diver::room(const DenseNode& node) const {
  return std::max(cutoff() - node.simplex.objective(), 0.0) + table_.noise();
}

// A node is pruned by a proof, never by the LP's word. If the two disagree, rounding errors have piled up.
Diver::State Diver::solve_lp(DenseNode& node) {
  DenseSimplex& simplex = node.simplex;
  const Stop& stop = options_.limits.stop;
  if (simplex.rows().row_count() > options_.parameters.dense_rows) return State::failed;
  const auto attempt = [&] {
    const bool is_optimal = simplex.solve(cutoff() + table_.noise(), stop) == DenseSimplex::Verdict::optimal;
    if (!is_optimal) simplex.prove(node.is_required, proof_);
    charge(node);
    if (is_optimal) return State::open;
    return proof_.value > cutoff() ? State::pruned : State::failed;
  };
  State state = attempt();
  for (const auto remedy : {&DenseSimplex::invert, &DenseSimplex::restart}) {
    if (state != State::failed || stop.due()) break;
    (simplex.*remedy)();
    state = attempt();
  }
  return state;
}

Diver::State Diver::solve_node(DenseNode& node) {
  bool is_fresh = false;
  double last_objective = -std::numeric_limits<double>::infinity();
  for (int round = 0; round < most_rounds; ++round) {
    // 1. Solve the LP.
    const std::int64_t pivots = counts_.pivots;
    if (const State state = solve_lp(node); state != State::open) return state;
    separator_.read_point(node.simplex);

    // 2. Cut a fractional point while that pays, and a whole one for as long as the LP sees the cuts.
    const double gain = node.simplex.objective() - std::exchange(last_objective, node.simplex.objective());
    if (gain > least_round_gain * room(node) && separator_.separate(node, at_fraction, room(node))) continue;
    if ((round == 0 || counts_.pivots > pivots) && !branching_.choose(node, separator_) &&
        separator_.separate(node, at_whole_point, room(node)))
      continue;

    // 3. Prove the bound. If it falls short of the objective, the basis is inverted afresh.
    node.simplex.prove(node.is_required, proof_);
    if (proof_.value > cutoff()) return State::pruned;
    if (node.simplex.objective() - proof_.value < table_.noise() / 2 || std::exchange(is_fresh, true))
      return State::open;
    node.simplex.invert();
  }
  return State::failed;
}

void Diver::branch(std::unique_ptr<DenseNode> node) {
  std::optional<ItemShare> share = branching_.choose(*node, separator_);
  if (!share) share = settle_whole_point(*node);
  if (options_.local_search &&
      static_cast<double>(rounder_.work()) <= rounding_share * static_cast<double>(work_))
    round();
  if (!share || proof_.value > cutoff()) return recycle(std::move(node));
  bar_by_reduced_costs(*node);
  node->simplex.shrink();
  charge(*node);

  if (spare_.empty()) {
    spare_.push_back(std::make_unique<DenseNode>(*node));
  } else {
    *spare_.back() = *node;
  }
  work_ += node->simplex.bytes() / 32;
  const auto open_child = [&](std::unique_ptr<DenseNode> child, bool is_taken) {
    const double distance = is_taken ? 1 - share->value : share->value;
    branching_.apply({share->item, is_taken, distance, child->simplex.objective()}, *child);
    open_.push_back(std::move(child));
  };
  const bool takes_first = share->value >= promising_share;
  open_child(std::move(spare_.back()), !takes_first);
  spare_.pop_back();
  open_child(std::move(node), takes_first);
}

// The point's tree is judged in whole numbers. Other trees of the node lack one of its edges.
std::optional<ItemShare> Diver::settle_whole_point(const DenseNode& node) {
  std::vector<EdgeIndex> edges;
  for (const auto [arc, value] : separator_.support()) {
    if (value + separator_.value(reverse(arc)) > 0.5) edges.push_back(edge_of(arc));
  }
  const std::optional<Tree> tree = builder_.leafless_tree(edges);
  has_failed_ = !tree;
  if (!tree) return std::nullopt;
  offer(*tree);
  counts_.ties += proof_.value > cutoff() ? 0 : 1;
  for (const EdgeIndex edge : *tree) {
    if (std::ranges::find(node.taken, edge) == node.taken.end()) return ItemShare{ItemIndex(edge.value()), 1};
  }
  return std::nullopt;
}

void Diver::round() {
  std::vector<double> shares(graph_.edge_count());
  for (const auto [arc, value] : separator_.support()) shares[edge_of(arc)] += value;
  for (const Tree& tree : rounder_.round(std::move(shares), options_.limits.stop)) offer(tree);
}

void Diver::offer(const Tree& tree) {
  if (const std::optional<Cost> regret = rounder_.judge(tree))
    threshold_ = std::min(threshold_, *regret - table_.step());
}

// A leafless tree with an arc has a path to it from the root, and one from it to a required vertex.
void Diver::bar_by_reduced_costs(DenseNode& node) {
  const double allowance = (cutoff() - proof_.value) * (1 + 0x1p-30);
  const std::span<const ArcIndex> arcs = node.simplex.rows().arcs();
  const std::span<const double> costs = proof_.reduced_costs;
  std::vector<double> before(graph_.vertex_count());
  std::vector<double> after(graph_.vertex_count());
  for (VertexIndex vertex; vertex < graph_.vertex_count(); ++vertex) {
    // A path to a vertex of the point would cost next to nothing.
    before[vertex] = vertex == task_.root || separator_.inflow(vertex) > 0 ? 0 : stp::unreached<double>;
    after[vertex] = node.is_required[vertex] ? 0 : stp::unreached<double>;
  }
  for (bool has_changed = true; std::exchange(has_changed, false); work_ += 3 * std::ssize(arcs)) {
    for (std::size_t column = 0; column < arcs.size(); ++column) {
      const VertexIndex tail = graph_.tail(arcs[column]);
      const VertexIndex head = graph_.head(arcs[column]);
      const double to_head = before[tail] + costs[column];
      const double from_tail = costs[column] + after[head];
      if (to_head >= before[head] && from_tail >= after[tail]) continue;
      has_changed = true;
      before[head] = std::min(before[head], to_head);
      after[tail] = std::min(after[tail], from_tail);
    }
  }
  for (int column = 0; column < std::ssize(arcs); ++column) {
    if (before[graph_.tail(arcs[column])] + costs[column] + after[graph_.head(arcs[column])] > allowance)
      node.simplex.bar(column);
  }
}

void Diver::charge(DenseNode& node) {
  const SimplexEffort effort = node.simplex.take_effort();
  counts_.pivots += effort.pivots;
  work_ += effort.work;
}

std::int64_t Diver::bytes() const {
  std::int64_t total = 0;
  for (const auto* nodes : {&open_, &spare_}) {
    for (const std::unique_ptr<DenseNode>& node : *nodes) total += node->simplex.bytes();
  }
  return total;
}

}  // namespace mmrstp::robust
