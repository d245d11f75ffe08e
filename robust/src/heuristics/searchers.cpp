#include "heuristics/searchers.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace mmrstp::robust {

Searchers::Searchers(const Run& run) : run_(run), forward_stop_(run.stop().token, [this] { dismiss(); }) {}

std::optional<EvaluatedTree> Searchers::improve(const EvaluatedTree& best, const Guidance& guidance,
                                                std::int64_t work) {
  const Options& options = run_.options();
  if (!options.local_search || options.side_constraints || !best.is_exact()) return std::nullopt;
  stp::Options steiner = run_.steiner_options();
  steiner.limits.stop.token = dismissal_.get_token();
  while (std::ssize(searches_) < std::max(run_.threads() - 2, 1) && !steiner.limits.stop.due()) {
    searches_.emplace_back(run_.instance(), oracles_.emplace_back(run_.make_oracle(steiner)),
                           options.seed + searches_.size() + 1);
  }
  if (steiner.limits.stop.due()) return std::nullopt;
  std::vector<EvaluatedTree> found(searches_.size());
  core::for_each_index(static_cast<int>(found.size()), run_.threads(),
                       [&](int index) { found[index] = searches_[index].improve(best, guidance, work); });
  for (const EvaluatedTree& other : std::span(found).subspan(1))
    found[0] = searches_[0].merge(found[0], other);
  return found[0];
}

}  // namespace mmrstp::robust
