// Finds the swaps that lift an adversary's theta cut at a point.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "cuts/junctions.hpp"
#include "cuts/swap_search.hpp"
#include "mmrstp/toolkit/stop.hpp"
#include "toolkit/random.hpp"

namespace mmrstp::robust {

struct LiftingOptions {
  /// What a swap must gain; positive.
  double least_gain = 1e-3;
  /// Into how many pieces a swap may cut the adversary. Each one more about triples the work.
  int pieces = 2;
  /// If given, swaps buy only its edges. It holds the adversary, and numbers all as the instance does.
  const stp::FlatGraph* kernel = nullptr;
};

class Lifter {
 public:
  /// `bounds` supplies the point.
  Lifter(const FlatInstance& instance, VertexIndex root, ProductBounds& bounds);
  Lifter(const Lifter&) = delete;

  /// The strategy without swaps.
  [[nodiscard]] Strategy plain(const Tree& adversary) const;
  /// The adversary is leafless.
  [[nodiscard]] Strategy lift(const Tree& adversary, const LiftingOptions& options, const Stop& stop = {});

  [[nodiscard]] std::int64_t work() const {
    return work_ + tree_.work() + chords_.work() + packing_.work() + search_.work() + junctions_.work();
  }

 private:
  enum Size : std::uint8_t { small, large };

  /// A trigger and a size of window, with the swap if it has been sought. Until then the merit is a guess.
  struct Candidate {
    ArcIndex trigger;
    Size size;
    double merit;
    std::optional<Swap> swap;
    /// Edges on which its earlier swaps relied, and so closed a cycle.
    std::vector<TreeIndex> obstacles;
  };

  void find_chords();
  [[nodiscard]] bool repeats_next(ArcIndex trigger);
  [[nodiscard]] std::vector<Candidate> list_candidates();
  /// Seeks the candidate's best swap among those that the packing leaves, and sets its merit; 0 if there is
  /// none.
  void seek(Candidate& candidate);

  const FlatInstance& instance_;
  ProductBounds& bounds_;
  LiftingOptions options_;
  RootedTree tree_;
  Chords chords_;
  SwapPacking packing_;
  Window window_;
  SwapSearch search_;
  Junctions junctions_;
  /// By edge, for the chords.
  std::vector<double> lengths_;
  std::vector<double> upper_;
  Marks has_swap_;
  /// By arc and size: the merit when last sought.
  std::vector<std::array<double, 2>> merits_;
  Random random_{0};
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
