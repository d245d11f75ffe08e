#include "support/memory_watch.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <deque>
#include <fstream>

namespace mmrstp::tools {
namespace {

constexpr std::chrono::milliseconds watch_interval(5);
/// Growth within this many samples is one step, such as an array that doubles. No stop can cut that short.
constexpr std::size_t samples_per_step = 20;

/// Whether the process is within one step of the limit. A step is taken to be twice the largest so far, but
/// no more than a quarter of the limit.
class Forecast {
 public:
  explicit Forecast(std::int64_t limit) : limit_(limit) {}

  [[nodiscard]] bool is_near_limit(std::int64_t resident) {
    recent_.push_back(resident);
    if (recent_.size() > samples_per_step) recent_.pop_front();
    largest_step_ = std::max(largest_step_, resident - std::ranges::min(recent_));
    return resident + std::min(2 * largest_step_, limit_ / 4) > limit_;
  }

 private:
  std::int64_t limit_;
  std::int64_t largest_step_ = 0;
  std::deque<std::int64_t> recent_;
};

}  // namespace

std::int64_t resident_bytes() {
  std::int64_t mapped_pages = 0;
  std::int64_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * ::sysconf(_SC_PAGESIZE);
}

MemoryWatch::MemoryWatch(std::int64_t bytes, const std::stop_token& other)
    : forward_(other, [this] { source_.request_stop(); }),
      watcher_([this, bytes](const std::stop_token& done) {
        Forecast forecast(bytes);
        while (!done.stop_requested() && !source_.stop_requested()) {
          std::this_thread::sleep_for(watch_interval);
          if (forecast.is_near_limit(resident_bytes())) source_.request_stop();
        }
      }) {}

}  // namespace mmrstp::tools
