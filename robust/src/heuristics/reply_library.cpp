#include "heuristics/reply_library.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace mmrstp::robust {
namespace {

constexpr std::int64_t most_uses_per_edge = 100;

}  // namespace

ReplyLibrary::ReplyLibrary(const FlatInstance& instance)
    : instance_(instance),
      in_tree_(instance.graph.edge_count()),
      in_adversary_(instance.graph.edge_count()),
      uses_(instance.graph.edge_count()),
      is_taken_(instance.graph.edge_count()) {}

template <class Visit>
void ReplyLibrary::for_each_change(const Tree& from, const Tree& to, Visit visit) {
  std::vector<EdgeIndex> changed;
  std::ranges::set_symmetric_difference(from, to, std::back_inserter(changed));
  for (const EdgeIndex edge : changed) {
    visit(edge, std::ranges::binary_search(to, edge) ? 1 : -1);
    work_ += 30 + 3 * std::ssize(uses_[edge]);
  }
  work_ += 2 * std::ssize(to);
}

void ReplyLibrary::follow(const Tree& tree, const Tree& adversary) {
  for_each_change(tree_, tree, [&](EdgeIndex edge, int direction) {
    in_tree_[edge] = direction > 0;
    for (const auto [reply, sign] : uses_[edge])
      replies_[reply].saving += instance_.spread(edge) * sign * direction;
  });
  for_each_change(adversary_, adversary, [&](EdgeIndex edge, int direction) {
    in_adversary_[edge] = direction > 0;
    for (const auto [reply, sign] : uses_[edge]) replies_[reply].misfits -= sign * direction;
  });
  tree_ = tree;
  adversary_ = adversary;
}

void ReplyLibrary::add(const Exchange& reply) {
  if (use_count_ > most_uses_per_edge * instance_.graph.edge_count()) {
    replies_.clear();
    hashes_.clear();
    for (std::vector<Use>& uses : uses_) uses.clear();
    use_count_ = 0;
  }
  insert(reply);
  insert({reply.bought, reply.dropped});
}

void ReplyLibrary::insert(Exchange exchange) {
  work_ += 100 + 20 * std::ssize(exchange.dropped);
  if (!hashes_.insert(hash_of(exchange.dropped) - 3 * hash_of(exchange.bought)).second) return;
  Reply reply;
  for (const int sign : {1, -1}) {
    for (const EdgeIndex edge : sign > 0 ? exchange.dropped : exchange.bought) {
      uses_[edge].push_back({static_cast<int>(replies_.size()), sign});
      ++use_count_;
      reply.misfits += in_adversary_[edge] == (sign > 0) ? 0 : 1;
      reply.saving += sign * (in_tree_[edge] ? instance_.upper[edge] : instance_.lower[edge]);
    }
  }
  reply.exchange = std::move(exchange);
  replies_.push_back(std::move(reply));
}

bool ReplyLibrary::may_gain(const Exchange& move, std::vector<Exchange>& replies) {
  Cost rise = 0;
  affected_.clear();
  for (const int direction : {-1, 1}) {
    for (const EdgeIndex edge : direction > 0 ? move.bought : move.dropped) {
      rise += direction * (in_adversary_[edge] ? instance_.lower[edge] : instance_.upper[edge]);
      for (const auto [index, sign] : uses_[edge]) {
        Reply& reply = replies_[index];
        if (reply.misfits > 0) continue;
        if (reply.change == 0) affected_.push_back(index);
        reply.change += instance_.spread(edge) * sign * direction;
      }
      work_ += 10 + 3 * std::ssize(uses_[edge]);
    }
  }
  // What a reply saves even without the move is not the move's fault.
  std::vector<std::pair<Cost, int>> gains;
  for (const int index : affected_) {
    const Cost gain = std::exchange(replies_[index].change, 0) + std::min<Cost>(replies_[index].saving, 0);
    if (gain > 0) gains.emplace_back(gain, index);
  }
  std::ranges::sort(gains, std::greater{});
  const std::size_t known = replies.size();
  is_taken_.clear();
  for (auto next = gains.begin(); next != gains.end() && rise <= 0; ++next) {
    const Exchange& reply = replies_[next->second].exchange;
    const auto is_taken = [&](EdgeIndex edge) { return is_taken_.contains(edge); };
    if (std::ranges::any_of(reply.dropped, is_taken) || std::ranges::any_of(reply.bought, is_taken)) continue;
    for (const EdgeIndex edge : reply.dropped) is_taken_.insert(edge);
    for (const EdgeIndex edge : reply.bought) is_taken_.insert(edge);
    rise += next->first;
    replies.push_back(reply);
  }
  if (rise > 0) replies.resize(known);
  return rise <= 0;
}

}  // namespace mmrstp::robust
