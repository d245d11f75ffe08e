// How the parts of a split search are named, in files and to the user.
#pragma once

#include <span>
#include <string>

#include "mmrstp/robust/checkpoint.hpp"
#include "support/record.hpp"

namespace mmrstp::tools {

/// As in "part-3.ckpt".
[[nodiscard]] std::string part_file_name(const std::string& number);
/// As in "the whole search", "part 3 of 16" or "part 2 of 4 of part 3 of 16".
[[nodiscard]] std::string part_title(std::span<const robust::PartNumber> part);
/// A list of {"number", "of"}, from the first split to the last.
[[nodiscard]] Value part_value(std::span<const robust::PartNumber> part);

/// A line of the log for a search that is taken up.
[[nodiscard]] std::string resumption_line(const robust::Checkpoint& checkpoint);

}  // namespace mmrstp::tools
