// The C++ library's threads, futures and clocks.
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

#include "show.h"

namespace {

using namespace std::chrono_literals;

std::atomic<int> ended;

struct PerThread {
  ~PerThread() { ended += value; }
  int value = 0;
};
thread_local PerThread own;

void start_together() {
  std::mutex mutex;
  std::condition_variable changed;
  bool may_start = false;
  long total = 0;
  std::vector<std::thread> threads;
  for (int id = 1; id <= 4; ++id) {
    threads.emplace_back([&, id] {
      own.value = id;
      std::unique_lock lock(mutex);
      changed.wait(lock, [&] { return may_start; });
      total += id * id;
    });
  }
  {
    std::unique_lock lock(mutex);
    SHOW(changed.wait_for(lock, 20us, [&] { return total != 0; }));
    may_start = true;
  }
  changed.notify_all();
  for (std::thread& thread : threads) thread.join();
  SHOW(total);
  SHOW(ended.load());
}

void use_futures() {
  std::promise<int> promise;
  std::future<int> doubled = std::async(
      std::launch::async, [given = promise.get_future()]() mutable { return 2 * given.get(); });
  SHOW(doubled.wait_for(20us) == std::future_status::timeout);
  promise.set_value(21);
  SHOW(doubled.get());
}

}  // namespace

int main() {
  start_together();
  use_futures();
  const auto start = std::chrono::steady_clock::now();
  std::this_thread::sleep_for(30us);
  SHOW(std::chrono::steady_clock::now() - start >= 30us);
  return ends_with(0);
}
