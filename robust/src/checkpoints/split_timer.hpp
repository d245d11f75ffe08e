// When a search has gone far enough to be split.
#pragma once

#include <vector>

#include "mmrstp/core/status.hpp"

namespace mmrstp::robust {

/// All parts wait for the split, but the sizes of subtrees even out only over several. So the longer a search
/// promises to be, the more nodes each part gets.
class SplitTimer {
 public:
  explicit SplitTimer(int parts) : parts_(parts) {}

  /// To be asked after each node of a best-first search, with the nodes of this run alone.
  [[nodiscard]] bool is_due(const core::Progress& progress);

 private:
  /// Those of the whole search; infinite while its bound shows no trend.
  [[nodiscard]] double expected_nodes(const core::Progress& progress) const;

  int parts_;
  /// The search's bound after each count of nodes.
  std::vector<double> bounds_;
};

}  // namespace mmrstp::robust
