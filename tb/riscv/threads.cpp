#include "tb/riscv/threads.hpp"

#include <algorithm>
#include <bit>

namespace txc::riscv {

Threads::Threads(int limit, int harts) : all_(limit), seated_(only(harts) - 1), extent_(harts) {
  for (int id = 0; id < limit; ++id) all_[id].id = id;
}

// A number that an idle hart still holds spares a switch.
Thread* Threads::create() {
  const ThreadSet idle = seated_ & ~live_;
  const int id = std::countr_zero(idle != 0 ? idle : ~live_);
  if (id >= limit()) return nullptr;
  live_ |= only(id);
  ready_ |= only(id);
  extent_ = std::max(extent_, id + 1);
  all_[id] = {.id = id};
  return &all_[id];
}

void Threads::remove(const Thread& thread) {
  live_ &= ~only(thread.id);
  ready_ &= ~only(thread.id);
}

void Threads::listen(Thread& thread, Addr word) {
  thread.sleeps_on = word;
  thread.place_in_line = listeners_++;
}

void Threads::sleep(Thread& thread, Cycle deadline) {
  ready_ &= ~only(thread.id);
  thread.deadline = deadline;
  next_deadline_ = std::min(next_deadline_, deadline);
}

int Threads::wake(Addr word, std::uint64_t most) {
  std::vector<Thread*> sleepers;
  for (Thread& thread : all_) {
    if (thread.sleeps_on != word) continue;
    // One that only listens may not have been going to sleep, so it must not use up the wake.
    if (is_ready(thread.id)) {
      thread.sleeps_on.reset();
    } else {
      sleepers.push_back(&thread);
    }
  }
  std::ranges::sort(sleepers, {}, &Thread::place_in_line);
  sleepers.resize(std::min(sleepers.size(), most));
  for (Thread* thread : sleepers) rouse(*thread);
  return static_cast<int>(sleepers.size());
}

void Threads::wake_overdue(Cycle now) {
  if (now < next_deadline_) return;
  for (Thread& thread : all_) {
    if (thread.deadline > now) continue;
    thread.x[kA0] = 1;
    rouse(thread);
  }
}

void Threads::rouse(Thread& thread) {
  ready_ |= only(thread.id);
  thread.sleeps_on.reset();
  thread.deadline = kNever;
  next_deadline_ = std::ranges::min_element(all_, {}, &Thread::deadline)->deadline;
}

Thread* Threads::seat_next(ThreadSet passed_over) {
  const ThreadSet wanting = ready_ & ~seated_ & ~passed_over;
  if (wanting == 0) return nullptr;
  const int first = last_seated_ + 1;
  last_seated_ = (first + std::countr_zero(std::rotr(wanting, first))) % 64;
  seated_ |= only(last_seated_);
  return &all_[last_seated_];
}

}  // namespace txc::riscv
