#include "study/running/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mmrstp/lp/problem.hpp"
#include "study/running/supervisor.hpp"

namespace mmrstp::tools::study {

// The memory limit covers only the structures that grow during the search.
std::string slurm_memory_line(double megabytes) {
  return fmt::format("#SBATCH --mem={:.0f}M\n", 1.25 * megabytes + 500);
}

std::string command_list(const std::string& command, std::size_t runs) {
  std::string lines;
  for (std::size_t run = 1; run <= runs; ++run)
    lines += fmt::format("{} --quiet --shard {}/{}\n", command, run, runs);
  return lines;
}

std::string slurm_script(const std::string& command, std::size_t runs, std::size_t tasks, const Plan& plan) {
  tasks = std::min(tasks, runs);
  int threads = 1;
  double seconds = 0;
  double megabytes = 0;
  for (const PlannedMethod& method : plan.methods) {
    const Resources& resources = method.resources;
    threads = std::max(threads, resources.threads.value_or(1));
    seconds = std::max(seconds, seconds_until_hung(resources.time_limit.value_or(lp::infinity)));
    megabytes = resources.memory_limit ? std::max<double>(megabytes, *resources.memory_limit) : lp::infinity;
  }
  std::string script =
      fmt::format("#!/bin/sh\n#SBATCH --job-name=mmrstp\n#SBATCH --array=1-{}\n#SBATCH --cpus-per-task={}\n",
                  tasks, threads);
  const std::size_t runs_a_task = (runs + tasks - 1) / tasks;
  if (std::isfinite(seconds)) {
    script += fmt::format("#SBATCH --time={:.0f}\n",
                          std::ceil(static_cast<double>(runs_a_task) * seconds / 60) + 1);
  }
  if (std::isfinite(megabytes)) script += slurm_memory_line(megabytes);
  return script + fmt::format(
                      "# Submitted again, it does only what is missing.\n"
                      "exec {} --shard \"$SLURM_ARRAY_TASK_ID/{}\"\n",
                      command, tasks);
}

}  // namespace mmrstp::tools::study
