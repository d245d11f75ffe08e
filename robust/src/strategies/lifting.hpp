// Finds the swaps that lift an adversary's theta cut at a point.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "cuts/junctions.hpp"
#include "instance/kernel.hpp"
#include "mmrstp/toolkit/stop.hpp"
#include "strategies/swap_library.hpp"
#include "strategies/swap_search.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {

struct LiftingOptions {
  /// What a swap must gain; positive.
  double least_gain = 1e-3;
  /// If given and if it holds the adversary, new swaps buy only its edges.
  const Kernel* kernel = nullptr;
  /// Otherwise a draft keeps only the swaps that it has.
  bool seeks_swaps = true;
  bool seeks_junctions = true;
};

class Lifter {
 public:
  /// `bounds` supplies the point.
  Lifter(const FlatInstance& instance, VertexIndex root, ProductBounds& bounds);
  Lifter(const Lifter&) = delete;

  /// Values a draft at the point, with those of its swaps that fit its tree and each other and still gain
  /// something. The tree is leafless.
  [[nodiscard]] Strategy adopt(Strategy draft, const LiftingOptions& options = {});
  /// The same, and seeks further swaps where those leave room.
  [[nodiscard]] Strategy lift(Strategy draft, const LiftingOptions& options, const Stop& stop = {});
  /// Values a strategy at the point, and leaves it as it is otherwise.
  void revalue(Strategy& strategy);
  /// Later liftings try its swaps again.
  void remember(const Strategy& strategy);

  [[nodiscard]] std::int64_t work() const {
    return work_ + tree_.work() + chords_.work() + packing_.work() + search_.work() + junctions_.work();
  }

 private:
  enum Size : std::uint8_t { small, large, huge };

  /// A trigger with a size of window or a swap of the library, and the swap at the point if one has been
  /// found. Until it is sought, the merit is a guess.
  struct Candidate {
    ArcIndex trigger;
    /// The trigger's own edge, or one of the adversary's that it leads to or from.
    TreeIndex anchor;
    Size size = small;
    double merit = 0;
    Swap* known = nullptr;
    bool is_sought = false;
    std::optional<Swap> swap;
    /// Edges on which its earlier swaps relied, and so closed a cycle.
    std::vector<TreeIndex> obstacles;
  };

  /// Starts a packing with the draft's swaps.
  [[nodiscard]] Strategy pack(Strategy draft, const LiftingOptions& options);
  void revalue(Swap& swap);
  /// The same for a swap that was made for another tree or packing.
  void renew(Swap& swap);
  /// Adds a swap that the packing has just found to fit, unless its rivals leave it too little gain.
  void take(Swap swap, Strategy& strategy);
  void find_chords();
  /// Whether the swaps taken leave room for one with this trigger.
  [[nodiscard]] bool is_open(ArcIndex trigger, TreeIndex anchor) const;
  [[nodiscard]] bool repeats_next(ArcIndex trigger);
  [[nodiscard]] std::vector<Candidate> list_candidates();
  void list_candidates_of(ArcIndex trigger, TreeIndex anchor, std::vector<Candidate>& candidates);
  [[nodiscard]] double draw_merit(const Swap& swap);
  /// Values the candidate's known swap at the point, if the packing leaves room for it.
  void recall(Candidate& candidate);
  /// Seeks the candidate's best swap among those that the packing leaves, and sets its merit; 0 if there is
  /// none.
  void seek(Candidate& candidate);
  void seek_first(Candidate& candidate);
  [[nodiscard]] WindowShape draw_shape(Size size);

  const FlatInstance& instance_;
  ProductBounds& bounds_;
  /// Of the call in hand.
  LiftingOptions options_;
  const stp::FlatGraph* graph_ = nullptr;
  double size_exponent_ = 0;
  RootedTree tree_;
  Chords chords_;
  SwapPacking packing_;
  Window window_;
  SwapSearch search_;
  Concessions concessions_;
  Junctions junctions_;
  /// By edge, for the chords.
  std::vector<double> lengths_;
  std::vector<double> upper_;
  SwapLibrary library_;
  Marks has_swap_;
  /// By arc, for a small and a large window: the merit when last sought.
  std::vector<std::array<double, huge>> merits_;
  Random random_{0};
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
