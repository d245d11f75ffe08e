// The exchanges by which adversaries have answered changes of the tree, kept to judge other changes quickly.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "instance/exchanges.hpp"

namespace mmrstp::robust {

/// It follows one tree and its adversary. A reply *fits* while the adversary has all that it drops and
/// nothing that it buys. One that fits may still disconnect an adversary that has changed since, so all
/// results are estimates.
class ReplyLibrary {
 public:
  explicit ReplyLibrary(const FlatInstance& instance);

  void follow(const Tree& tree, const Tree& adversary);

  /// Keeps the reply and its inverse. A library that is full starts anew.
  void add(const Exchange& reply);

  /// Whether a move of the tree raises its regret by nothing, if the adversary makes the best replies that
  /// fit and share no edge. If so, appends those replies.
  [[nodiscard]] bool may_gain(const Exchange& move, std::vector<Exchange>& replies);

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Reply {
    Exchange exchange;
    /// Its edges that the adversary has and should not, or the other way round.
    int misfits = 0;
    /// What it saves the adversary now, and what the move in hand adds to that.
    Cost saving = 0;
    Cost change = 0;
  };

  struct Use {
    int reply;
    /// 1 if the reply drops the edge, and -1 if it buys it.
    int sign;
  };

  void insert(Exchange exchange);
  /// Calls `visit` with each edge that only one of the trees has, and 1 if that is `to` or else -1.
  template <class Visit>
  void for_each_change(const Tree& from, const Tree& to, Visit visit);

  const FlatInstance& instance_;
  Tree tree_;
  Tree adversary_;
  std::vector<bool> in_tree_;
  std::vector<bool> in_adversary_;
  std::vector<Reply> replies_;
  /// By edge.
  std::vector<std::vector<Use>> uses_;
  std::int64_t use_count_ = 0;
  std::unordered_set<std::uint64_t> hashes_;
  std::vector<int> affected_;
  Marks is_taken_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
