// A program's threads: which exist, which can run, and which have a hart. Their numbers are reused.
#pragma once

#include <vector>

#include "tb/operation.hpp"
#include "tb/riscv/thread.hpp"

namespace txc::riscv {

class Threads {
 public:
  // Hart N starts out with thread N, whether or not that exists.
  Threads(int limit, int harts);

  Thread& operator[](int id) { return all_.at(id); }
  [[nodiscard]] int limit() const { return static_cast<int>(all_.size()); }
  // No higher number has ever been used.
  [[nodiscard]] int extent() const { return extent_; }
  [[nodiscard]] bool exists(int id) const { return has_thread(live_, id); }
  [[nodiscard]] bool is_ready(int id) const { return has_thread(ready_, id); }
  [[nodiscard]] bool any_exists() const { return live_ != 0; }
  [[nodiscard]] bool any_is_ready() const { return ready_ != 0; }
  [[nodiscard]] bool any_wants_a_hart() const { return (ready_ & ~seated_) != 0; }

  // Null at the limit.
  Thread* create();
  void remove(const Thread& thread);

  // From now on a wake on the word counts, though the thread runs until it sleeps.
  void listen(Thread& thread, Addr word);
  void sleep(Thread& thread, Cycle deadline);
  // The longest sleepers first. Returns how many.
  int wake(Addr word, std::uint64_t most);
  // These get 1 from their system call.
  void wake_overdue(Cycle now);
  [[nodiscard]] Cycle next_deadline() const { return next_deadline_; }

  // Gives a hart to the next in turn that wants one, if there is any but those to pass over.
  Thread* seat_next(ThreadSet passed_over);
  void unseat(const Thread& thread) { seated_ &= ~only(thread.id); }

 private:
  void rouse(Thread& thread);

  std::vector<Thread> all_;
  ThreadSet live_ = 0;
  ThreadSet ready_ = 0;
  ThreadSet seated_;
  int extent_;
  int last_seated_ = 0;
  std::uint64_t listeners_ = 0;
  Cycle next_deadline_ = kNever;
};

}  // namespace txc::riscv
