#include "tvpkit/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace tvpkit {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kWatchInterval = std::chrono::milliseconds(50);

struct Stopped : std::exception {};

struct Job {
  std::atomic<Index> next_task{0};
  std::atomic<Index> steps{0};
  std::atomic<bool> stop{false};
  // Set only when the tasks run on the caller's thread, which then watches from heartbeat().
  const std::function<void(Index)>* watch = nullptr;
  Clock::time_point next_watch = Clock::now() + kWatchInterval;
};

thread_local Job* current_job = nullptr;

class JobScope {
 public:
  explicit JobScope(Job& job) : outer_(std::exchange(current_job, &job)) {}
  JobScope(const JobScope&) = delete;
  JobScope& operator=(const JobScope&) = delete;
  ~JobScope() { current_job = outer_; }

 private:
  Job* outer_;
};

void take_tasks(Job& job, Index count, const std::function<void(Index)>& task) {
  const JobScope scope(job);
  for (Index i = job.next_task++; i < count; i = job.next_task++) {
    task(i);
    heartbeat();
  }
}

void take_tasks_on_threads(Job& job, Index count, const Execution& execution,
                           const std::function<void(Index)>& task) {
  std::mutex mutex;
  std::condition_variable worker_ended;
  std::exception_ptr failure;
  std::size_t ended = 0;
  const auto guarded = [&](const auto& work) {
    try {
      work();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
      job.stop = true;
    }
  };

  std::vector<std::thread> workers;
  const auto all_ended = [&] {
    std::unique_lock lock(mutex);
    return worker_ended.wait_for(lock, kWatchInterval, [&] { return ended == workers.size(); });
  };
  guarded([&] {
    for (Index i = 0; i < std::min(count, execution.threads); ++i) {
      workers.emplace_back([&] {
        guarded([&] { take_tasks(job, count, task); });
        const std::scoped_lock lock(mutex);
        ++ended;
        worker_ended.notify_one();
      });
    }
    while (!all_ended()) {
      if (execution.watch) execution.watch(job.steps);
    }
  });
  for (std::thread& worker : workers) worker.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

void run_tasks(Index count, const Execution& execution, const std::function<void(Index)>& task) {
  Job job;
  if (std::min(count, execution.threads) > 1) {
    take_tasks_on_threads(job, count, execution, task);
  } else {
    if (execution.watch) job.watch = &execution.watch;
    take_tasks(job, count, task);
  }
  if (execution.watch) execution.watch(job.steps);
}

void heartbeat(Index finished_steps) {
  Job* job = current_job;
  if (job == nullptr) return;
  if (finished_steps != 0) job->steps += finished_steps;
  if (job->stop) throw Stopped();
  if (job->watch != nullptr && Clock::now() >= job->next_watch) {
    (*job->watch)(job->steps);
    job->next_watch = Clock::now() + kWatchInterval;
  }
}

}  // namespace tvpkit
