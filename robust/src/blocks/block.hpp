// One block of a subgraph as an instance of its own, whose search goes on in turns.
#pragma once

#include <optional>
#include <string>

#include "mmrstp/robust/checkpoint.hpp"
#include "solver/run.hpp"

namespace mmrstp::robust {

class Block {
 public:
  /// `tree` is a leafless tree that keeps to the subgraph, and the part a block of the subgraph.
  Block(const FlatInstance& whole, const Subgraph& subgraph, const stp::Part& part, const Tree& tree);

  /// The same for two blocks only if a search of one is a search of the other.
  [[nodiscard]] const std::string& hash() const { return hash_; }

  [[nodiscard]] int size() const { return static_cast<int>(edges_.size()); }

  /// Throws `InputError` if it is no search of this block.
  void resume(Checkpoint checkpoint);

  /// Searches on, and returns why that ended: `incomplete` at the end of the turn. Of `checkpointing`, the
  /// observer and its period count.
  core::Status take_turn(Options options, Checkpointing checkpointing, const Tactics& tactics);

  /// The part of a repertoire for the whole instance that the next turn should start with.
  [[nodiscard]] Repertoire::Memory share_of(const Repertoire::Memory& repertoire,
                                            const FlatInstance& whole) const;

  /// The regret within the block of a sorted tree that keeps to the subgraph.
  [[nodiscard]] Cost regret_of(const Tree& tree) const;

  [[nodiscard]] bool is_closed() const;

  /// The best tree and its adversary, in the whole instance's edges. They need a turn to have been taken.
  [[nodiscard]] EvaluatedTree best() const;

 private:
  [[nodiscard]] Tree part_of(const Tree& tree) const;

  std::vector<EdgeIndex> edges_;
  Instance instance_;
  std::string hash_;
  Tree start_;
  /// The search as its last turn left it.
  std::optional<Checkpoint> checkpoint_;
};

}  // namespace mmrstp::robust
