// The independent ways in which two Steiner trees differ.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "instance/flat_instance.hpp"
#include "stp/tree_builder.hpp"
#include "toolkit/marks.hpp"

namespace mmrstp::robust {

struct Exchange {
  std::vector<EdgeIndex> dropped;
  std::vector<EdgeIndex> bought;
};

/// Shrink the edges that two trees share. Within each block of what is left, both connect the same vertices,
/// so each block can go to either tree whatever the others do. All trees are leafless and sorted. The graph
/// must outlive this object.
class Exchanges {
 public:
  explicit Exchanges(const stp::FlatGraph& graph);

  /// All of them together turn `from` into `to`.
  [[nodiscard]] std::vector<Exchange> between(const Tree& from, const Tree& to);

  /// Nothing if the exchanges disconnect the tree, which none that `between` gave at one call for it do.
  [[nodiscard]] std::optional<Tree> apply(const Tree& tree, std::span<const Exchange> exchanges);

  /// Makes those exchanges towards `other` that save something, so the result is no dearer than either.
  /// `Value` is `Cost` or `double`.
  template <class Value>
  void cross(Tree& tree, const Tree& other, std::span<const Value> costs) {
    std::vector<Exchange> exchanges = between(tree, other);
    std::erase_if(exchanges, [&](const Exchange& exchange) {
      return stp::total_cost<Value>(exchange.bought, costs) >=
             stp::total_cost<Value>(exchange.dropped, costs);
    });
    if (!exchanges.empty()) tree = apply(tree, exchanges).value();
  }

  [[nodiscard]] std::int64_t work() const { return work_ + builder_.work(); }

 private:
  const stp::FlatGraph& graph_;
  stp::TreeBuilder builder_;
  Marks is_shared_;
  Marks is_dropped_;
  /// By vertex: its number once the shared edges are shrunk.
  std::vector<VertexIndex> numbers_;
  Marks is_numbered_;
  std::int64_t work_ = 0;
};

}  // namespace mmrstp::robust
