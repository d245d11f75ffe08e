#include "process.hpp"

#include <fcntl.h>
#include <semaphore.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <memory>
#include <system_error>
#include <thread>

#include "exit_status.hpp"

namespace mmrstp::tools {
namespace {

Stop::Clock::time_point start_time;

/// Requesting a stop is not safe in a signal handler, so the handler wakes a thread that does it.
sem_t signal_arrived;
std::atomic<std::int64_t> first_signal_milliseconds = -1;
/// `timeout` and job schedulers signal both a process and its group. Signals this close count as one.
constexpr std::int64_t echo_milliseconds = 50;

void on_interruption(int /*signal*/) {
  const int saved_error = errno;
  timespec time{};
  ::clock_gettime(CLOCK_MONOTONIC, &time);
  const std::int64_t now = std::int64_t{time.tv_sec} * 1000 + time.tv_nsec / 1'000'000;
  std::int64_t first = -1;
  if (first_signal_milliseconds.compare_exchange_strong(first, now)) {
    ::sem_post(&signal_arrived);
  } else if (now - first > echo_milliseconds) {
    ::_exit(static_cast<int>(ExitStatus::interrupted));
  }
  errno = saved_error;
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};

  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  ::sigaction(signal, &action, nullptr);
}

[[noreturn]] void fail(const std::string& what, int error = errno) {
  throw SystemError(what + ": " + std::generic_category().message(error));
}

/// Holds a program's input or output. Unlike a pipe it never fills, so nobody has to wait for the other.
class TemporaryFile {
 public:
  explicit TemporaryFile(std::string_view text = {}) : file_(std::tmpfile(), std::fclose) {
    if (!file_) fail("cannot create a temporary file");
    ::fcntl(descriptor(), F_SETFD, FD_CLOEXEC);
    if (text.empty()) return;
    if (std::fwrite(text.data(), text.size(), 1, file_.get()) != 1 || std::fflush(file_.get()) != 0) {
      fail("cannot write a temporary file");
    }
    ::lseek(descriptor(), 0, SEEK_SET);
  }

  [[nodiscard]] int descriptor() const { return ::fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 1 << 14> piece{};
    while (true) {
      const ssize_t count = ::pread(descriptor(), piece.data(), piece.size(), std::ssize(text));
      if (count < 0) fail("cannot read a temporary file");
      if (count == 0) return text;
      text.append(piece.data(), count);
    }
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

int wait_for(pid_t child, const Stop& stop) {
  int state = 0;
  while (true) {
    const pid_t ended = ::waitpid(child, &state, WNOHANG);
    if (ended == child) return state;
    if (ended < 0) fail("cannot wait for a program");
    if (stop.due()) ::kill(child, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace

void prepare_process() {
  start_time = Stop::Clock::now();
  // Unlike an ignored signal, a handled one is not passed on to the programs that we start.
  for (const int signal : {SIGPIPE, SIGXFSZ}) handle(signal, [](int /*signal*/) {});
}

double seconds_since_start() {
  return std::chrono::duration<double>(Stop::Clock::now() - start_time).count();
}

std::stop_token interruption() {
  static const std::stop_token token = [] {
    std::stop_source source;
    ::sem_init(&signal_arrived, 0, 0);
    std::thread([source]() mutable {
      while (::sem_wait(&signal_arrived) != 0) {
      }
      source.request_stop();
    }).detach();
    for (const int signal : {SIGINT, SIGTERM}) handle(signal, on_interruption);
    return source.get_token();
  }();
  return token;
}

ProgramResult run_program(const std::vector<std::string>& arguments, std::string_view input,
                          const Stop& stop) {
  const std::array files{TemporaryFile(input), TemporaryFile(), TemporaryFile()};
  std::vector<std::string> words = arguments;
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) ::posix_spawn_file_actions_adddup2(&actions, files[i].descriptor(), i);
  pid_t child = 0;
  const int error = ::posix_spawnp(&child, words.at(0).c_str(), &actions, nullptr, pointers.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail("cannot run " + arguments[0], error);
  const int state = wait_for(child, stop);
  return {.status = WIFEXITED(state) ? std::optional(WEXITSTATUS(state)) : std::nullopt,
          .signal = WIFSIGNALED(state) ? WTERMSIG(state) : 0,
          .output = files[1].contents(),
          .messages = files[2].contents()};
}

}  // namespace mmrstp::tools
