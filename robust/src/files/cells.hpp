// The cells of a row of separated values, as spreadsheets write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mmrstp::robust {

using Cells = std::vector<std::string>;

/// Replaces `cells` by those of `row`, trimmed, unquoted and without empty ones at the end. A space as the
/// separator stands for any run of white space, and lets a cell that starts with # begin a comment.
/// False if a quote is still open at the end.
[[nodiscard]] bool split_cells(std::string_view row, char separator, Cells& cells);

/// `label` as a cell among cells separated by spaces, in quotes if it needs them.
[[nodiscard]] std::string as_cell(std::string_view label);

}  // namespace mmrstp::robust
