// The parts of a split, handed to tools that spread work over machines.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mmrstp::tools {

class PartJobs {
 public:
  /// `arguments` are those of `solve` that all parts share; `threads` is 0 for all that a job may use.
  /// Throws `UsageError` if a job does not fit on one line.
  PartJobs(const std::vector<std::string>& arguments, const std::filesystem::path& folder, int parts,
           int threads, std::optional<double> memory_limit);

  /// One line for each part, for GNU parallel.
  [[nodiscard]] std::string command_list() const;
  /// A Slurm job array with a task for each part.
  [[nodiscard]] std::string slurm_script() const;

 private:
  /// `number` is shell text.
  [[nodiscard]] std::string command_for(const std::string& number) const;

  /// Ends in the folder of the parts.
  std::string command_;
  int parts_;
  int threads_;
  std::optional<double> memory_limit_;
};

}  // namespace mmrstp::tools
