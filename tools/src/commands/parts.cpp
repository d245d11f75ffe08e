#include "commands/parts.hpp"

#include <fmt/format.h>

#include "checkpoints/checkpoint_file.hpp"
#include "commands/run.hpp"

namespace mmrstp::tools {

std::string part_file_name(const std::string& number) {
  return fmt::format("part-{}{}", number, checkpoint_extension);
}

std::string part_title(std::span<const robust::PartNumber> part) {
  if (part.empty()) return "the whole search";
  std::string title;
  for (auto step = part.rbegin(); step != part.rend(); ++step)
    title += fmt::format("{}part {} of {}", title.empty() ? "" : " of ", step->number, step->count);
  return title;
}

Value part_value(std::span<const robust::PartNumber> part) {
  std::vector<Value> steps;
  for (const auto& [number, count] : part) steps.emplace_back(Record{{"number", number}, {"of", count}});
  return steps;
}

std::string resumption_line(const robust::Checkpoint& checkpoint) {
  const robust::CheckpointSummary summary = checkpoint.summary();
  return fmt::format("carrying on from {}: {}, with {} after {} and {:.2f} s\n", checkpoint.name(),
                     part_title(summary.part), counted(summary.open_nodes, "open node"),
                     counted(summary.effort.nodes, "node"), summary.effort.seconds);
}

}  // namespace mmrstp::tools
