#include "checkpoints/neighbours.hpp"

#include <algorithm>

#include "checkpoints/checkpoint_file.hpp"

namespace mmrstp::tools {
namespace {

/// Every part looks at every other, so a large folder is looked at less often to spare the file server.
constexpr double files_per_second = 20;

}  // namespace

Neighbours::Neighbours(const std::filesystem::path& own, const robust::Instance& instance)
    : own_(std::filesystem::absolute(own)), instance_(instance) {}

std::vector<robust::Tree> Neighbours::better_trees(stp::Cost regret) {
  namespace fs = std::filesystem;
  std::vector<robust::Tree> trees;
  if (!next_look_.due()) return trees;
  std::error_code error;
  for (fs::directory_iterator entry(own_.parent_path(), error); entry != fs::end(entry);
       entry.increment(error)) {
    const fs::path& file = entry->path();
    if (file.extension() != checkpoint_extension || file == own_ || !entry->is_regular_file(error)) continue;
    const fs::file_time_type written = entry->last_write_time(error);
    if (const auto known = read_.find(file); error || (known != read_.end() && known->second == written))
      continue;
    read_[file] = written;
    try {
      if (auto tree = robust::read_better_tree(file, instance_, regret)) trees.push_back(std::move(*tree));
    } catch (const InputError&) {
      continue;
    }
  }
  next_look_ = Stop::after(static_cast<double>(read_.size()) / files_per_second);
  std::ranges::sort(trees);
  trees.erase(std::unique(trees.begin(), trees.end()), trees.end());
  return trees;
}

}  // namespace mmrstp::tools
