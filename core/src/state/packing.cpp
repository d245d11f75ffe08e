#include "state/packing.hpp"

#include <cassert>
#include <unordered_map>

namespace mmrstp::core {
namespace {

/// Stores each shared object once, and gives its position.
class Packer {
 public:
  explicit Packer(SearchState& state) : state_(state) {}

  int add(const Cut& cut) {
    const auto [entry, is_new] = positions_.try_emplace(&cut, state_.cuts.size());
    if (is_new) {
      state_.cuts.push_back(cut.row);
      bytes_ += cut.bytes();
    }
    return entry->second;
  }

  std::optional<int> add(const Ancestor* ancestor) {
    std::vector<const Ancestor*> line;
    for (; ancestor != nullptr && !positions_.contains(ancestor); ancestor = ancestor->parent.get())
      line.push_back(ancestor);
    std::optional<int> parent = ancestor != nullptr ? std::optional(positions_[ancestor]) : std::nullopt;
    for (auto next = line.rbegin(); next != line.rend(); ++next) {
      state_.ancestors.push_back({parent, (*next)->changes});
      parent = positions_[*next] = static_cast<int>(state_.ancestors.size()) - 1;
    }
    return parent;
  }

  std::optional<int> add(const WarmStart* start, std::int64_t budget) {
    if (const auto known = positions_.find(start); known != positions_.end()) return known->second;
    if (start == nullptr || (bytes_ > budget && !state_.warm_starts.empty())) return std::nullopt;
    SearchState::WarmStart packed{.basis = start->basis};
    for (const auto& [cut, sum] : start->rows)
      packed.rows.push_back({cut ? std::optional(add(*cut)) : std::nullopt, sum});
    bytes_ += std::ssize(packed.basis.columns) + std::ssize(packed.basis.rows) +
              static_cast<std::int64_t>(packed.rows.size() * sizeof(SearchState::ExtraRow));
    state_.warm_starts.push_back(std::move(packed));
    return positions_[start] = static_cast<int>(state_.warm_starts.size()) - 1;
  }

 private:
  SearchState& state_;
  std::unordered_map<const void*, int> positions_;
  std::int64_t bytes_ = 0;
};

template <class Shared>
Shared shared_at(const std::vector<Shared>& all, std::optional<int> position) {
  return position ? all[*position] : nullptr;
}

}  // namespace

SearchState pack(const Frontier& frontier, std::int64_t budget) {
  SearchState state;
  Packer packer(state);
  for (const CutPointer& cut : frontier.pool) packer.add(*cut);
  state.pooled_cuts = static_cast<int>(state.cuts.size());
  for (const OpenNode& node : frontier.nodes) {
    state.nodes.push_back({node.bound, node.depth, packer.add(node.ancestor.get()), node.branch,
                           packer.add(node.warm_start.get(), budget)});
  }
  return state;
}

Frontier unpack(const SearchState& state) {
  assert(is_consistent(state));
  std::vector<CutPointer> cuts;
  cuts.reserve(state.cuts.size());
  for (lp::Row row : state.cuts) {
    normalise(row, state.model.columns);
    cuts.push_back(std::make_shared<const Cut>(std::move(row)));
  }
  std::vector<std::shared_ptr<const Ancestor>> ancestors;
  ancestors.reserve(state.ancestors.size());
  for (const auto& [parent, changes] : state.ancestors)
    ancestors.push_back(std::make_shared<const Ancestor>(shared_at(ancestors, parent), changes));
  std::vector<std::shared_ptr<const WarmStart>> warm_starts;
  for (const auto& [basis, rows] : state.warm_starts) {
    WarmStart start{.basis = basis};
    for (const auto& [cut, sum] : rows) start.rows.push_back({shared_at(cuts, cut), sum});
    warm_starts.push_back(std::make_shared<const WarmStart>(std::move(start)));
  }
  Frontier frontier{.pool = {cuts.begin(), cuts.begin() + state.pooled_cuts}};
  for (const SearchState::Node& node : state.nodes) {
    frontier.nodes.push_back({node.bound, node.depth, shared_at(ancestors, node.ancestor), node.branch,
                              shared_at(warm_starts, node.warm_start)});
  }
  return frontier;
}

}  // namespace mmrstp::core
