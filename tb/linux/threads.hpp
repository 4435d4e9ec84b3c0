// A program's threads: which exist, which can run, and which have a hart. Their numbers are reused.
#pragma once

#include <bit>
#include <vector>

#include "tb/machine/operation.hpp"
#include "tb/riscv/thread.hpp"

namespace txc::riscv {

class Threads {
 public:
  static constexpr std::uint32_t kAnyWake = ~std::uint32_t{0};

  // Hart N starts out with thread N, whether or not that exists.
  Threads(int limit, int harts);

  Thread& operator[](int id) { return all_[id]; }
  [[nodiscard]] int limit() const { return static_cast<int>(all_.size()); }
  // One more than the highest thread number that has been used.
  [[nodiscard]] int extent() const { return extent_; }
  [[nodiscard]] std::uint64_t count() const { return std::popcount(live_); }
  [[nodiscard]] bool exists(int id) const { return has_thread(live_, id); }
  [[nodiscard]] bool is_ready(int id) const { return has_thread(ready_, id); }
  [[nodiscard]] bool any_is_ready() const { return ready_ != 0; }
  // Returns the thread with this Linux thread ID, or null.
  Thread* with_tid(Word tid);

  // Returns null if there are too many threads.
  Thread* create();
  void remove(const Thread& thread);

  // Queues the thread on a futex word. It runs on until it calls sleep(), and misses no wake
  // meanwhile.
  void enqueue(Thread& thread, Word word, std::uint32_t mask = kAnyWake);
  void sleep(Thread& thread, Cycle deadline);
  // These take the longest sleepers first, and return how many.
  int wake(Word word, std::uint64_t most, std::uint32_t mask = kAnyWake);
  int requeue(Word word, std::uint64_t most, Word other);
  void wake_overdue(Cycle now);
  void wake_thread(Thread& thread, Wakeup why);
  [[nodiscard]] Cycle next_deadline() const { return next_deadline_; }

  [[nodiscard]] bool any_wants(int hart) const { return wanting(hart) != 0; }
  // Picks, round-robin, a ready thread that has no hart and may use this one. Returns null if there
  // is none outside `passed_over`.
  Thread* dispatch_next(int hart, ThreadSet passed_over);
  // Picks an unused thread number, for a hart whose thread must leave it. Returns null if there is
  // none.
  Thread* dispatch_idle();
  void deschedule(const Thread& thread) { on_harts_ &= ~only(thread.id); }

 private:
  [[nodiscard]] ThreadSet wanting(int hart) const;
  std::vector<Thread*> sleepers(Word word, std::uint64_t most, std::uint32_t mask);

  std::vector<Thread> all_;
  ThreadSet live_ = 0;
  ThreadSet ready_ = 0;
  ThreadSet on_harts_;
  int extent_;
  int last_dispatched_ = 0;
  std::uint64_t enqueued_ = 0;
  Cycle next_deadline_ = kNever;
};

}  // namespace txc::riscv
