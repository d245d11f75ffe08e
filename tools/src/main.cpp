#include <fmt/format.h>

#include <cstdlib>
#include <exception>
#include <new>
#include <system_error>

#include "commands/commands.hpp"
#include "mmrstp/toolkit/error.hpp"
#include "study/commands.hpp"
#include "support/output.hpp"
#include "support/process.hpp"
#include "support/signals.hpp"

namespace mmrstp::tools {
namespace {

void declare_commands(Command program) {
  add_solve_command(program);
  add_evaluate_command(program);
  add_steiner_command(program);
  add_split_command(program);
  add_merge_command(program);
  study::add_generate_command(program);
  study::add_experiment_command(program);
  study::add_report_command(program);
  add_draw_command(program);
  add_mps_command(program);
  program.footer(R"(Examples:
  mmrstp solve instances/five.stp
  mmrstp solve --help

A file may be gzipped, and - is standard input. Exit status: 0 with a result, also at a limit;
1 internal error or failed write; 2 bad usage or input; 3 the terminals cannot be connected;
130 interrupted.)");
}

ExitStatus complain(std::string_view message, ExitStatus status) {
  print_message(fmt::format("mmrstp: {}\n", message));
  return status;
}

/// std::thread reports it by an error code, and oneTBB only by the name of the call that failed.
bool is_failure_to_start_thread(const std::exception& error) {
  const auto* const system = dynamic_cast<const std::system_error*>(&error);
  return (system != nullptr && system->code() == std::errc::resource_unavailable_try_again) ||
         std::string_view(error.what()).starts_with("pthread_create");
}

ExitStatus complain_of_threads() {
  return complain(
      "cannot start a thread: a limit on processes (ulimit -u) or on memory (ulimit -v) is reached. "
      "Raise it, or give --threads 1 and no --memory-limit",
      ExitStatus::failure);
}

/// oneTBB's workers start each other, and nothing catches what they throw.
void catch_failing_workers() {
  static const std::terminate_handler usual = std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const std::exception& error) {
      if (is_failure_to_start_thread(error)) std::_Exit(conclude(complain_of_threads()));
    }
    usual();
  });
}

ExitStatus run(int count, char** arguments) {
  try {
    return Command::run(count, arguments, declare_commands);
  } catch (const UsageError& error) {
    return complain(error.what(), ExitStatus::bad_usage_or_input);
  } catch (const InputError& error) {
    return complain(error.what(), ExitStatus::bad_usage_or_input);
  } catch (const SystemError& error) {
    return complain(error.what(), ExitStatus::failure);
  } catch (const std::bad_alloc&) {
    print_message("mmrstp: out of memory\n");
    return ExitStatus::failure;
  } catch (const std::exception& error) {
    if (is_failure_to_start_thread(error)) return complain_of_threads();
    return complain(std::string("internal error: ") + error.what(), ExitStatus::failure);
  }
}

}  // namespace
}  // namespace mmrstp::tools

int main(int count, char** arguments) {
  namespace tools = mmrstp::tools;
  tools::serve_if_launcher(count, arguments);
  tools::prepare_process();
  tools::prepare_signals();
  tools::catch_failing_workers();
  return tools::conclude(tools::run(count, arguments));
}
