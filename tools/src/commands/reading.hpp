// The options that say how to read an instance, which all commands share, and the reading itself.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "commands/run.hpp"
#include "mmrstp/robust/network.hpp"

namespace mmrstp::tools {

class InstanceReader {
 public:
  /// Makes the `Input` for a file's name.
  using Open = std::function<Input(const std::string&)>;

  /// `path` receives INSTANCE, and must outlive this object.
  explicit InstanceReader(std::string& path) : path_(path) {}

  /// Declares INSTANCE, --terminals, --terminals-file, --columns, --uncertainty, --decimals and --two-way.
  void declare(Command command);

  /// Keeps the input's columns and geometry, at a price in memory.
  void keep_attributes(bool keep) { options_.keep_attributes = keep; }

  /// The files that will be read.
  [[nodiscard]] std::vector<std::string> files() const;
  /// INSTANCE and these options, for a command line that reads the same from any folder.
  [[nodiscard]] std::vector<std::string> words() const;
  /// Throws `UsageError` if more than one of these files and `trees` is standard input.
  void check_standard_input(const std::vector<std::string>& trees) const;

  [[nodiscard]] robust::Network read(const Open& open) const;
  /// Reads within the run's limits, and tells its log and its record what was read and assumed.
  [[nodiscard]] robust::Network load(Run& run) const;

 private:
  [[nodiscard]] robust::ReadOptions with_terminal_files(const Open& open) const;
  [[nodiscard]] Record option_fields() const;

  std::string& path_;
  robust::ReadOptions options_;
  std::vector<std::string> terminal_files_;
  /// As they were given.
  std::vector<std::string> terminal_lists_;
  std::string uncertainty_;
  std::string columns_;
  std::string two_way_ = "auto";
};

/// Lines for the log: what was read, and the size of the graph.
[[nodiscard]] std::string reading_report(const robust::Network& network);

}  // namespace mmrstp::tools
