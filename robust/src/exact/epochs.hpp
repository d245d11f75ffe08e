// How the opening shares its work between the play and the search for trees.
#pragma once

#include <algorithm>
#include <cstdint>

namespace mmrstp::robust {

/// The play and the search run side by side for an *epoch*, and then meet. All is counted in work, so nothing
/// depends on timing.
class Epochs {
 public:
  /// The tree of a block has been searched as part of the whole.
  enum class Start { new_tree, searched_tree };

  /// `solve_work` is what the last Steiner solve on the whole graph took, or 0 if there was none.
  Epochs(Start start, std::int64_t solve_work)
      : solve_work_(solve_work), search_share_(start == Start::new_tree ? best_share : least_share) {}

  /// An epoch adds half as many rounds as have been played. But an exact solve cannot be cut short, so the
  /// play also outlasts one, and what the search last took beyond its budget. Else its thread would wait.
  [[nodiscard]] int length_after(int rounds) const {
    const std::int64_t covering =
        round_work_ > 0 ? std::max(2 * solve_work_, 3 * overrun_ / 2) / round_work_ : 0;
    return static_cast<int>(
        std::clamp<std::int64_t>(std::max<std::int64_t>(rounds / 2, covering), shortest, longest));
  }

  /// 0 in the first epoch.
  [[nodiscard]] std::int64_t search_budget(int length) const {
    return static_cast<std::int64_t>(search_share_ * static_cast<double>(length * round_work_));
  }

  void note_play(std::int64_t work, int length) { round_work_ = work / length; }

  void note_search(std::int64_t overrun, bool has_gained) {
    overrun_ = std::max<std::int64_t>(overrun, 0);
    search_share_ = has_gained ? best_share : std::max(search_share_ * share_decay, least_share);
  }

  static constexpr int shortest = 12;
  static constexpr int longest = 200;

 private:
  /// The search gets this much of the work that the play takes: the first after it has found a better tree,
  /// and ever less until it does again.
  static constexpr double best_share = 0.85;
  static constexpr double least_share = 0.13;
  static constexpr double share_decay = 0.6;

  std::int64_t solve_work_;
  std::int64_t round_work_ = 0;
  std::int64_t overrun_ = 0;
  double search_share_;
};

}  // namespace mmrstp::robust
