// Turns the growth of this process towards a size into a stop request.
#pragma once

#include <cstdint>
#include <functional>
#include <stop_token>
#include <thread>

namespace mmrstp::tools {

/// The physical memory that this process holds, or 0 if the system does not tell.
[[nodiscard]] std::int64_t resident_bytes();

class MemoryWatch {
 public:
  /// The token falls due with `other`, or once the next step may take the process past `bytes` of physical
  /// memory.
  MemoryWatch(std::int64_t bytes, const std::stop_token& other);

  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::stop_callback<std::function<void()>> forward_;
  std::jthread watcher_;
};

}  // namespace mmrstp::tools
