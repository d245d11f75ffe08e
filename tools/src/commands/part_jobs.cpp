#include "commands/part_jobs.hpp"

#include <fmt/format.h>

#include "commands/parts.hpp"
#include "study/quoting.hpp"
#include "study/running/cluster.hpp"
#include "support/process.hpp"

namespace mmrstp::tools {

static_assert(robust::max_parts < study::default_max_array_size);

PartJobs::PartJobs(const std::vector<std::string>& arguments, const std::filesystem::path& folder, int parts,
                   int threads, std::optional<double> memory_limit)
    : parts_(parts), threads_(threads), memory_limit_(memory_limit) {
  std::vector<std::string> words{this_program(), "solve"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  words.insert(words.end(), {"--threads", std::to_string(threads)});
  if (memory_limit) words.insert(words.end(), {"--memory-limit", fmt::format("{}", *memory_limit)});
  words.insert(words.end(), {"--checkpoint", std::filesystem::absolute(folder / "")});
  command_ = study::job_line(words);
}

std::string PartJobs::command_list() const {
  std::string lines;
  for (int number = 1; number <= parts_; ++number)
    lines += fmt::format("{} --quiet\n", command_for(std::to_string(number)));
  return lines;
}

std::string PartJobs::slurm_script() const {
  return fmt::format(
      "#!/bin/sh\n#SBATCH --job-name=mmrstp\n#SBATCH --array=1-{}\n{}{}#SBATCH --requeue\n"
      "#SBATCH --open-mode=append\n"
      "# Requeued or submitted again, each part carries on from its checkpoint.\nexec {}\n",
      parts_, threads_ > 0 ? fmt::format("#SBATCH --cpus-per-task={}\n", threads_) : "#SBATCH --exclusive\n",
      memory_limit_ ? study::slurm_memory_line(*memory_limit_) : "",
      command_for(R"("$SLURM_ARRAY_TASK_ID")"));
}

std::string PartJobs::command_for(const std::string& number) const {
  return command_ + part_file_name(number);
}

}  // namespace mmrstp::tools
