#include "tb/linux/threads.hpp"

#include <algorithm>

namespace txc::riscv {

Threads::Threads(int limit, int harts)
    : all_(limit), on_harts_(first_threads(harts)), extent_(harts) {
  for (int id = 0; id < limit; ++id) all_[id].id = id;
}

Thread* Threads::with_tid(Word tid) {
  const auto found = std::ranges::find_if(all_, [&](const Thread& thread) {
    return exists(thread.id) && thread.task.tid == static_cast<int>(tid);
  });
  return found == all_.end() ? nullptr : &*found;
}

// Prefers a number that an idle hart still holds, which saves a context switch.
Thread* Threads::create() {
  const ThreadSet idle = on_harts_ & ~live_;
  const int id = std::countr_zero(idle != 0 ? idle : ~live_);
  if (id >= limit()) return nullptr;
  live_ |= only(id);
  ready_ |= only(id);
  extent_ = std::max(extent_, id + 1);
  all_[id] = {};
  all_[id].id = id;
  return &all_[id];
}

void Threads::remove(const Thread& thread) {
  live_ &= ~only(thread.id);
  ready_ &= ~only(thread.id);
}

void Threads::enqueue(Thread& thread, Word word, std::uint32_t mask) {
  thread.task.sleeps_on = word;
  thread.task.wake_mask = mask;
  thread.task.queue_order = enqueued_++;
}

void Threads::sleep(Thread& thread, Cycle deadline) {
  ready_ &= ~only(thread.id);
  thread.task.deadline = deadline;
  next_deadline_ = std::min(next_deadline_, deadline);
}

std::vector<Thread*> Threads::sleepers(Word word, std::uint64_t most, std::uint32_t mask) {
  std::vector<Thread*> found;
  for (Thread& thread : all_) {
    if (thread.task.sleeps_on != word || (thread.task.wake_mask & mask) == 0) continue;
    // A thread that is queued but not yet asleep may never sleep, so it must not use up the wake.
    if (is_ready(thread.id)) {
      thread.task.sleeps_on.reset();
    } else {
      found.push_back(&thread);
    }
  }
  std::ranges::sort(found, {}, [](const Thread* thread) { return thread->task.queue_order; });
  found.resize(std::min(found.size(), most));
  return found;
}

int Threads::wake(Word word, std::uint64_t most, std::uint32_t mask) {
  const std::vector<Thread*> woken = sleepers(word, most, mask);
  for (Thread* thread : woken) wake_thread(*thread, Wakeup::kWoken);
  return static_cast<int>(woken.size());
}

int Threads::requeue(Word word, std::uint64_t most, Word other) {
  const std::vector<Thread*> moved = sleepers(word, most, kAnyWake);
  for (Thread* thread : moved) enqueue(*thread, other, thread->task.wake_mask);
  return static_cast<int>(moved.size());
}

void Threads::wake_overdue(Cycle now) {
  if (now < next_deadline_) return;
  for (Thread& thread : all_) {
    if (exists(thread.id) && !is_ready(thread.id) && thread.task.deadline <= now)
      wake_thread(thread, Wakeup::kTimedOut);
  }
}

void Threads::wake_thread(Thread& thread, Wakeup why) {
  ready_ |= only(thread.id);
  thread.task.sleeps_on.reset();
  thread.task.wakeup = why;
  next_deadline_ = kNever;
  for (int id = 0; id < extent_; ++id) {
    if (exists(id) && !is_ready(id))
      next_deadline_ = std::min(next_deadline_, all_[id].task.deadline);
  }
}

ThreadSet Threads::wanting(int hart) const {
  ThreadSet found = 0;
  for (ThreadSet rest = ready_ & ~on_harts_; rest != 0; rest &= rest - 1) {
    const int id = std::countr_zero(rest);
    if (has_thread(all_[id].task.affinity, hart)) found |= only(id);
  }
  return found;
}

Thread* Threads::dispatch_next(int hart, ThreadSet passed_over) {
  const ThreadSet candidates = wanting(hart) & ~passed_over;
  if (candidates == 0) return nullptr;
  const int first = last_dispatched_ + 1;
  last_dispatched_ = (first + std::countr_zero(std::rotr(candidates, first))) % 64;
  on_harts_ |= only(last_dispatched_);
  return &all_[last_dispatched_];
}

Thread* Threads::dispatch_idle() {
  const int id = std::countr_one(live_ | on_harts_);
  if (id >= limit()) return nullptr;
  on_harts_ |= only(id);
  extent_ = std::max(extent_, id + 1);
  return &all_[id];
}

}  // namespace txc::riscv
