// An experiment handed to tools that spread work over machines. Each piece is a shard.
#pragma once

#include <cstddef>
#include <string>

#include "study/planning/plan.hpp"

namespace mmrstp::tools::study {

/// Slurm refuses an array whose last index is not below its setting MaxArraySize, which is this by default.
inline constexpr std::size_t default_max_array_size = 1001;

/// The line of a Slurm script that asks for enough memory to run with this --memory-limit.
[[nodiscard]] std::string slurm_memory_line(double megabytes);

/// One line for each run, for GNU parallel. `command` runs the whole experiment from a shell.
[[nodiscard]] std::string command_list(const std::string& command, std::size_t runs);

/// A Slurm job array of at most `tasks` tasks, which asks for what the plan's most demanding method needs.
[[nodiscard]] std::string slurm_script(const std::string& command, std::size_t runs, std::size_t tasks,
                                       const Plan& plan);

}  // namespace mmrstp::tools::study
