// A theta cut as the steps `reply` and `swap` of a certificate.
#pragma once

#include "cuts/premise.hpp"
#include "cuts/rooted_tree.hpp"
#include "cuts/strategy.hpp"
#include "proofs/lemmas.hpp"

namespace mmrstp::robust {

class ReplyLog {
 public:
  explicit ReplyLog(Lemmas& lemmas) : lemmas_(lemmas), tree_(lemmas.graph(), lemmas.root()) {}

  /// The swaps in an order in which none relies on an edge that an earlier one may have dropped. A packing
  /// may have a cycle of swaps that cannot all fire, and one of those is left out.
  [[nodiscard]] std::vector<const Swap*> in_sequence(const Strategy& strategy);

  void start();
  /// `conceded` has those of its edges that are.
  void add(const Swap& swap, std::span<const EdgeIndex> conceded, std::span<const Premise> premises);
  /// Makes a lemma of the adversary and the swaps since `start`.
  void finish(const Tree& adversary, const lp::Row& cut);

 private:
  void write(const Premise& premise);

  Lemmas& lemmas_;
  RootedTree tree_;
  Steps swaps_;
  int swap_count_ = 0;
  std::vector<LemmaIndex> cuts_;
};

}  // namespace mmrstp::robust
