// The checkpoints that share a folder with a part, as a source of better trees.
#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "mmrstp/robust/checkpoint.hpp"

namespace mmrstp::tools {

class Neighbours {
 public:
  /// `instance` must outlive this object.
  Neighbours(const std::filesystem::path& own, const robust::Instance& instance);

  /// The trees below `regret` in the files that have changed since they were last read. A file that cannot
  /// be read is passed over: the search is right without it, and `merge` names it.
  [[nodiscard]] std::vector<robust::Tree> better_trees(stp::Cost regret);

 private:
  std::filesystem::path own_;
  const robust::Instance& instance_;
  std::map<std::filesystem::path, std::filesystem::file_time_type> read_;
  Stop next_look_ = Stop::after(0);
};

}  // namespace mmrstp::tools
