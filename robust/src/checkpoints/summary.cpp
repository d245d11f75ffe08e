// A checkpoint in brief.
#include "checkpoints/state.hpp"

namespace mmrstp::robust {

CheckpointSummary Checkpoint::summary() const {
  const CheckpointHead& head = state_->head;
  CheckpointSummary summary{.regret = head.regret, .part_bound = head.inner_bound, .effort = head.effort};
  for (const SplitStep& step : head.lineage) {
    summary.part.push_back(step.part);
    summary.split = step.split;
  }
  const auto& search = state_->search;
  if (head.inner_bound < head.regret)
    summary.open_nodes = search && search->tree ? std::ssize(search->tree->nodes) : 1;
  return summary;
}

Checkpoint Checkpoint::abridged() const { return make_checkpoint({state_->head}, name_); }

}  // namespace mmrstp::robust
