// Cuts as lists of arcs.
#pragma once

#include <span>
#include <vector>

#include "stp/flat_graph.hpp"

namespace mmrstp::stp {

/// Many lists in one array, so that refilling allocates nothing.
class ArcLists {
 public:
  [[nodiscard]] int size() const { return static_cast<int>(starts_.size()) - 1; }

  [[nodiscard]] bool empty() const { return size() == 0; }

  [[nodiscard]] std::size_t total_length() const { return arcs_.size(); }

  [[nodiscard]] std::span<const ArcIndex> operator[](int list) const {
    return {arcs_.data() + starts_[list], arcs_.data() + starts_[list + 1]};
  }

  /// Appends to the list under construction, which `close` completes.
  void append(ArcIndex arc) { arcs_.push_back(arc); }

  void close() { starts_.push_back(arcs_.size()); }

  void add(std::span<const ArcIndex> list) {
    arcs_.insert(arcs_.end(), list.begin(), list.end());
    close();
  }

  void clear() {
    arcs_.clear();
    starts_.resize(1);
  }

 private:
  std::vector<ArcIndex> arcs_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace mmrstp::stp
