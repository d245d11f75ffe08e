// The commands that make instances, run experiments on them and report the results.
#pragma once

#include "support/command_line.hpp"

namespace mmrstp::tools::study {

void add_generate_command(Command program);
void add_experiment_command(Command program);
void add_report_command(Command program);

}  // namespace mmrstp::tools::study
