// The most profitable set of choices, where one choice may imply another.
#pragma once

#include <vector>

#include "instance/flat_instance.hpp"

namespace mmrstp::robust {

using ChoiceIndex = Index<struct ChoiceTag>;

/// A maximum-weight closure, found as a minimum cut (Picard, 1976): profits flow along the implications to
/// pay for losses, and what still has profit is chosen, with all that it reaches. The graphs come by the
/// thousand and fall into parts of a few nodes, so the flow is plain augmenting paths in reused memory.
class Closure {
 public:
  void clear();

  /// Choices are numbered from 0.
  [[nodiscard]] ChoiceIndex next_choice() const { return ChoiceIndex(choices_.size()); }

  ChoiceIndex add_choice(double profit);
  void add_implication(ChoiceIndex choice, ChoiceIndex implied);

  /// Finds the smallest of the best sets.
  void solve();

  [[nodiscard]] bool is_chosen(ChoiceIndex choice) const { return choices_[choice].is_chosen; }

  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  /// Implication k has the links 2k and, against it, 2k + 1.
  using LinkIndex = int;
  static constexpr LinkIndex no_link = -1;

  struct Choice {
    /// Its profit less what has flowed out.
    double excess;
    LinkIndex first_link = no_link;
    /// The last search that reached it, and by which link.
    int search = 0;
    LinkIndex entry = no_link;
    bool is_chosen = false;
  };

  struct Link {
    ChoiceIndex head;
    LinkIndex next;
    double capacity;
  };

  /// Sends profit from the source to the nearest loss, or chooses all that it reaches.
  void augment(ChoiceIndex source);
  void send(ChoiceIndex source, ChoiceIndex sink);

  std::vector<Choice> choices_;
  std::vector<Link> links_;
  std::vector<ChoiceIndex> reached_;
  int searches_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
