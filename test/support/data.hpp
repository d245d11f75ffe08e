// Access to the public instance collections, which the project does not ship.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace mmrstp::test {

/// The folder that MMRSTP_DATA names, or an empty path.
inline std::filesystem::path data_folder() {
  const char* folder = std::getenv("MMRSTP_DATA");
  return folder == nullptr ? std::filesystem::path{} : std::filesystem::path{folder};
}

/// The rows of a CSV file of known answers, each keyed by the header's names.
inline std::vector<std::map<std::string, std::string>> read_answers(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<std::string> names;
  std::vector<std::map<std::string, std::string>> rows;
  for (std::string line; std::getline(file, line);) {
    std::erase(line, '\r');
    std::vector<std::string> cells;
    std::istringstream stream(line);
    for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
    if (names.empty()) {
      names = cells;
      continue;
    }
    auto& row = rows.emplace_back();
    for (std::size_t i = 0; i < std::min(names.size(), cells.size()); ++i) row[names[i]] = cells[i];
  }
  EXPECT_FALSE(rows.empty()) << "no answers in " << path;
  return rows;
}

}  // namespace mmrstp::test

#define MMRSTP_SKIP_WITHOUT_DATA()                           \
  if (mmrstp::test::data_folder().empty())                   \
  GTEST_SKIP() << "set MMRSTP_DATA to the folder of public " \
                  "instances"
