#include "task_group.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <list>
#include <mutex>

namespace mmrstp::core {
namespace {

/// oneTBB orders a task after its spawn and before the wait, but a thread sanitizer cannot see into it.
/// Passing through this counter on both sides of each handover states the same order in code that it does
/// see.
void hand_over() {
  static std::atomic<unsigned> handovers = 0;
  handovers.fetch_add(1, std::memory_order_acq_rel);
}

/// Marks this thread as running a task.
struct TaskScope {
  TaskScope() {
    ++depth;
    hand_over();
  }

  TaskScope(const TaskScope&) = delete;

  ~TaskScope() {
    hand_over();
    --depth;
  }

  static inline thread_local int depth = 0;
};

/// Tasks that have not started. They are kept out of oneTBB's memory, which a thread sanitizer cannot follow.
class WaitingTasks {
 public:
  using Place = std::list<std::function<void()>>::iterator;

  Place add(std::function<void()> task) {
    const std::scoped_lock lock(mutex_);
    return tasks_.insert(tasks_.end(), std::move(task));
  }

  void run(Place place) {
    const TaskScope scope;
    take(place)();
  }

 private:
  std::function<void()> take(Place place) {
    const std::scoped_lock lock(mutex_);
    std::function<void()> task = std::move(*place);
    tasks_.erase(place);
    return task;
  }

  std::mutex mutex_;
  std::list<std::function<void()>> tasks_;
};

}  // namespace

void run_task_group(int threads, const std::function<void(const Spawn&)>& start) {
  const auto run = [&] {
    WaitingTasks waiting;
    tbb::task_group group;
    const Spawn spawn = [&](std::function<void()> task) {
      const auto place = waiting.add(std::move(task));
      hand_over();
      // The captures live in oneTBB's memory, so reading them goes unwatched. The task is watched.
      group.run([&waiting, place ]() __attribute__((no_sanitize("thread"))) { waiting.run(place); });
    };
    start(spawn);
    group.wait();
    hand_over();
  };
  if (TaskScope::depth > 0) return run();
  const std::size_t allowed = tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena(static_cast<int>(std::min<std::size_t>(threads, allowed))).execute(run);
}

}  // namespace mmrstp::core
