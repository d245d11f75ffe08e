#include "strategies/reply_log.hpp"

#include <algorithm>

namespace mmrstp::robust {

std::vector<const Swap*> ReplyLog::in_sequence(const Strategy& strategy) {
  const std::vector<Swap>& swaps = strategy.swaps;
  if (swaps.empty()) return {};
  tree_.lay_out(strategy.tree);
  std::vector<std::vector<std::size_t>> droppers(tree_.size());
  for (std::size_t swap = 0; swap < swaps.size(); ++swap) {
    for (const EdgeIndex edge : swaps[swap].dropped) droppers[tree_.position_of(edge)].push_back(swap);
  }
  std::vector<std::vector<std::size_t>> followers(swaps.size());
  std::vector<int> awaited(swaps.size());
  for (std::size_t swap = 0; swap < swaps.size(); ++swap) {
    std::vector<TreeIndex> touched;
    for (const VertexIndex vertex : swaps[swap].touched) touched.push_back(tree_.position_of(vertex));
    tree_.for_each_edge_between(touched, [&](TreeIndex position) {
      for (const std::size_t other : droppers[position]) {
        if (other == swap || are_exempt(swaps[swap], swaps[other], lemmas_.graph())) continue;
        followers[swap].push_back(other);
        ++awaited[other];
      }
    });
  }
  std::vector<const Swap*> sequence;
  std::vector<std::size_t> ready;
  const auto release = [&](std::size_t swap) {
    for (const std::size_t other : followers[swap]) {
      if (--awaited[other] == 0) ready.push_back(other);
    }
  };
  for (std::size_t swap = 0; swap < swaps.size(); ++swap) {
    if (awaited[swap] == 0) ready.push_back(swap);
  }
  for (std::size_t left = swaps.size(); left > 0; --left) {
    std::size_t next = swaps.size();
    if (ready.empty()) {
      for (std::size_t swap = 0; swap < swaps.size(); ++swap) {
        if (awaited[swap] > 0 && !followers[swap].empty() &&
            (next == swaps.size() || swaps[swap].gain < swaps[next].gain))
          next = swap;
      }
      awaited[next] = 0;
    } else {
      next = ready.back();
      ready.pop_back();
      sequence.push_back(&swaps[next]);
    }
    release(next);
  }
  return sequence;
}

void ReplyLog::start() {
  swaps_.cut_back_to(0);
  swap_count_ = 0;
  cuts_.clear();
}

void ReplyLog::add(const Swap& swap, std::span<const EdgeIndex> conceded, std::span<const Premise> premises) {
  const Names& names = lemmas_.names();
  ++swap_count_;
  swaps_ << "swap" << names.of(swap.trigger);
  for (const auto* edges : {&swap.dropped, &swap.bought}) {
    for (const EdgeIndex edge : *edges)
      swaps_ << (std::ranges::find(conceded, edge) != conceded.end() ? -names.of(edge) : names.of(edge));
    swaps_ << ":";
  }
  for (const ArcIndex rival : swap.rivals) swaps_ << names.of(rival);
  for (const Premise::Factor factor : {Premise::Factor::unfired, Premise::Factor::fired}) {
    swaps_ << ":";
    for (const Premise& premise : premises) {
      if (premise.factor == factor) write(premise);
    }
  }
  swaps_.end_line();
}

void ReplyLog::write(const Premise& premise) {
  const Names& names = lemmas_.names();
  const auto write_axiom = [&](char letter, int name) { swaps_.put(letter, name) << premise.weight; };
  const auto write_cut = [&](std::span<const ArcIndex> arcs) {
    swaps_ << cuts_.emplace_back(lemmas_.name_of(arcs, static_cast<int>(arcs.size()), 1)) + 1
           << premise.weight;
  };
  switch (premise.kind) {
    case Premise::Kind::arc:
      if (lemmas_.usable()[premise.subject]) write_axiom('x', names.of(ArcIndex(premise.subject)));
      return;
    case Premise::Kind::edge:
      return write_axiom('e', names.of(EdgeIndex(premise.subject)));
    case Premise::Kind::vertex:
      return write_axiom('v', names.of(VertexIndex(premise.subject)));
    case Premise::Kind::fed:
      return write_axiom('f', names.of(ArcIndex(premise.subject)));
    case Premise::Kind::continued:
      return write_axiom('b', names.of(VertexIndex(premise.subject)));
    case Premise::Kind::crossed:
      return write_cut(premise.arcs);
    case Premise::Kind::started:
      std::vector<ArcIndex> arcs;
      for (const stp::OutArc& out : lemmas_.graph().out(lemmas_.root())) arcs.push_back(out.arc);
      return write_cut(arcs);
  }
}

void ReplyLog::finish(const Tree& adversary, const lp::Row& cut) {
  Steps steps;
  steps << swap_count_;
  for (const EdgeIndex edge : adversary) steps << lemmas_.names().of(edge);
  steps.end_line();
  steps.append(swaps_);
  std::ranges::sort(cuts_);
  lemmas_.add_theta_cut(cut, std::move(steps), {cuts_.begin(), std::unique(cuts_.begin(), cuts_.end())});
}

}  // namespace mmrstp::robust
