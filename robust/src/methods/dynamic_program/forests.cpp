#include "methods/dynamic_program/forests.hpp"

#include <algorithm>
#include <bit>
#include <boost/container/static_vector.hpp>
#include <cassert>
#include <unordered_map>

#include "core/parallel.hpp"

namespace mmrstp::robust {
namespace {

/// A bit for each vertex on the boundaries of a branch's children. Those of its own boundary come first.
using VertexMask = std::uint32_t;
using Classes = boost::container::static_vector<VertexMask, 2 * widest_boundary>;

constexpr Work work_per_pair = 25;
constexpr Work work_per_join = 45;
/// A level of less work is not worth sharing out.
constexpr std::size_t least_pairs_for_threads = 10'000;

struct UnpackedState {
  /// Of the non-terminals that leave the boundary here, those that tie. Both children must agree in them.
  VertexMask agreement;
  VertexMask tying;
  std::uint32_t number;
  boost::container::static_vector<VertexMask, widest_boundary> classes;
};

/// Sorted by their agreement. `bits` has the bit of each vertex of the child's boundary.
std::vector<UnpackedState> unpack(std::span<const std::uint64_t> states, std::span<const VertexMask> bits,
                                  VertexMask leaving) {
  std::vector<UnpackedState> unpacked(states.size());
  for (std::uint32_t number = 0; number < states.size(); ++number) {
    UnpackedState& state = unpacked[number];
    state.number = number;
    for (std::size_t place = 0; place < bits.size(); ++place) {
      const std::size_t label = states[number] >> 4 * place & 15U;
      if (label == 0) continue;
      if (label > state.classes.size()) state.classes.push_back(0);
      state.classes[label - 1] |= bits[place];
      state.tying |= bits[place];
    }
    state.agreement = state.tying & leaving;
  }
  std::ranges::stable_sort(unpacked, {}, &UnpackedState::agreement);
  return unpacked;
}

/// False if the two close a cycle.
bool connect(const UnpackedState& first, const UnpackedState& second, Classes& classes) {
  classes.assign(first.classes.begin(), first.classes.end());
  for (const VertexMask added : second.classes) {
    VertexMask united = added;
    std::size_t kept = 0;
    for (const VertexMask other : classes) {
      const VertexMask common = other & added;
      if ((common & (common - 1)) != 0) return false;
      if (common == 0) classes[kept++] = other;
      if (common != 0) united |= other;
    }
    classes.resize(kept);
    classes.push_back(united);
  }
  return true;
}

/// Nothing if a class has no vertex that ties, and so would be cut off.
std::optional<std::uint64_t> pack(const Classes& classes, VertexMask tying) {
  VertexMask firsts = 0;
  for (const VertexMask members : classes) {
    if ((members & tying) == 0) return std::nullopt;
    firsts |= VertexMask{1} << std::countr_zero(members & tying);
  }
  std::uint64_t state = 0;
  for (VertexMask members : classes) {
    members &= tying;
    const std::uint64_t label = std::popcount(firsts & (members ^ (members - 1)));
    for (; members != 0; members &= members - 1) state |= label << 4 * std::countr_zero(members);
  }
  return state;
}

}  // namespace

ForestBuilder::ForestBuilder(const stp::FlatGraph& graph, const Decomposition& decomposition,
                             std::vector<bool> is_required)
    : graph_(graph),
      decomposition_(decomposition),
      is_required_(std::move(is_required)),
      branches_(decomposition.branches.size()),
      states_(branches_.size()),
      inner_terminals_(branches_.size()) {}

bool ForestBuilder::build_level(std::int64_t most_joins, int threads, const Stop& stop, Ledger& ledger) {
  const std::vector<BranchIndex>& level = decomposition_.levels[level_];
  if (level_++ == 0) {
    ledger.measure(Part::dynamic_program, [&] {
      for (const BranchIndex index : level) {
        build_leaf(index);
        if (keeps_states_) branches_[index].states = states_[index];
      }
      return 2 * work_per_join * std::ssize(level);
    });
    return true;
  }
  std::size_t pairs = 0;
  for (const BranchIndex index : level) {
    const Branch& branch = decomposition_.branches[index];
    pairs += states_[branch.left].size() * states_[branch.right].size();
  }
  if (pairs < least_pairs_for_threads) threads = 1;
  std::vector<std::optional<Work>> works(level.size());
  ledger.measure(Part::dynamic_program, [&] {
    // A level may pass the limit by a multiple, so none of its branches gets all the room that is left.
    const std::int64_t room = (most_joins - join_count_) / std::min<std::int64_t>(std::ssize(level), 4);
    core::for_each_index(static_cast<int>(level.size()), threads,
                         [&](int place) { works[place] = build_branch(level[place], room, stop); });
    Work total = 0;
    for (const std::optional<Work>& work : works) total += work.value_or(0);
    ledger.note_overlap(total - std::max(std::ranges::max(works).value_or(0), total / threads));
    return total;
  });
  for (const BranchIndex index : level) join_count_ += std::ssize(branches_[index].joins);
  return std::ranges::min(works).has_value() && join_count_ <= most_joins;
}

void ForestBuilder::build_leaf(BranchIndex index) {
  const std::vector<VertexIndex>& boundary = decomposition_.branches[index].boundary;
  inner_terminals_[index] = 2 - static_cast<int>(boundary.size());
  // If only one end is on the boundary, the other is a terminal that has no other edge.
  if (boundary.size() == 1 || (!is_required_.empty() && is_required_[decomposition_.branches[index].edge])) {
    states_[index] = {boundary.size() == 1 ? TreeState{1} : TreeState{0x11}};
    branches_[index] = {1, {{1, 0, 0}}};
    return;
  }
  const TreeState first = graph_.is_terminal(boundary[0]) ? 1 : 0;
  const TreeState second = graph_.is_terminal(boundary[1]) ? first + 1 : 0;
  states_[index] = {first | second << 4U, 0x11};
  branches_[index] = {2, {{0, 0, 0}, {1, 0, 1}}};
}

std::optional<Work> ForestBuilder::build_branch(BranchIndex index, std::int64_t most_joins,
                                                const Stop& stop) {
  // 1. Give each vertex its bit.
  const Branch& branch = decomposition_.branches[index];
  std::vector<VertexIndex> vertices = branch.boundary;
  const auto bits_of = [&](BranchIndex child) {
    std::vector<VertexMask> bits;
    for (const VertexIndex vertex : decomposition_.branches[child].boundary) {
      const auto place = std::ranges::find(vertices, vertex) - vertices.begin();
      if (place == std::ssize(vertices)) vertices.push_back(vertex);
      bits.push_back(VertexMask{1} << place);
    }
    return bits;
  };
  const std::vector<VertexMask> left_bits = bits_of(branch.left);
  const std::vector<VertexMask> right_bits = bits_of(branch.right);
  VertexMask terminals = 0;
  for (std::size_t place = 0; place < vertices.size(); ++place)
    terminals |= graph_.is_terminal(vertices[place]) ? VertexMask{1} << place : 0;
  const VertexMask staying = (VertexMask{1} << branch.boundary.size()) - 1;
  inner_terminals_[index] =
      inner_terminals_[branch.left] + inner_terminals_[branch.right] + std::popcount(terminals & ~staying);
  const bool may_close = inner_terminals_[index] == graph_.terminal_count();
  const auto lefts = unpack(std::exchange(states_[branch.left], {}), left_bits, ~staying & ~terminals);
  const auto rights = unpack(std::exchange(states_[branch.right], {}), right_bits, ~staying & ~terminals);

  // 2. Join the pairs that agree.
  std::vector<Join>& joins = branches_[index].joins;
  std::unordered_map<TreeState, std::uint32_t> numbers;
  std::int64_t pairs = 0;
  Classes classes;
  for (const UnpackedState& left : lefts) {
    const std::span partners(std::ranges::lower_bound(rights, left.agreement, {}, &UnpackedState::agreement),
                             std::ranges::upper_bound(rights, left.agreement, {}, &UnpackedState::agreement));
    pairs += std::ssize(partners);
    if (std::ssize(joins) > most_joins || pairs > 8 * most_joins || (left.number % 64 == 63 && stop.due()))
      return std::nullopt;
    for (const UnpackedState& right : partners) {
      if (!connect(left, right, classes)) continue;
      // A non-terminal at which both children have an edge may do without a third, and then ties no longer.
      const VertexMask optional = left.tying & right.tying & staying & ~terminals;
      for (VertexMask ended = optional;; ended = (ended - 1) & optional) {
        const VertexMask tying = (left.tying | right.tying) & staying & ~ended;
        const bool is_whole_tree = may_close && tying == 0 && classes.size() == 1;
        if (const std::optional<TreeState> state =
                is_whole_tree ? std::optional<TreeState>(0) : pack(classes, tying)) {
          const auto [entry, is_new] = numbers.try_emplace(*state, numbers.size());
          if (is_new) states_[index].push_back(*state);
          joins.push_back({left.number, right.number, entry->second});
        }
        if (ended == 0) break;
      }
    }
  }
  branches_[index].state_count = numbers.size();
  if (keeps_states_) branches_[index].states = states_[index];
  return 1000 + work_per_pair * (pairs + 4 * std::ssize(lefts) + 4 * std::ssize(rights)) +
         work_per_join * std::ssize(joins);
}

}  // namespace mmrstp::robust
