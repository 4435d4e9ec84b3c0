// Runs one of a program's threads, and the kernel's work for it, on whichever hart has that thread.
// A hart keeps its thread, running or asleep, until another thread needs the hart. Each thread has
// a fiber of its own, as it may be switched out in a handler, in the middle of an instruction.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "tb/riscv/hart.hpp"
#include "tb/riscv/port_bus.hpp"

namespace txc::riscv {

class ThreadRunner;

class Runners {
 public:
  explicit Runners(Process& process);

  // Returns false once every hart has stopped, because the program has ended or is to fast-forward.
  // Otherwise it records in the TimeAccount what each has spent the cycle on.
  bool run_a_cycle();
  [[nodiscard]] bool have_started() const { return !on_hart_.empty(); }

  // Gives the hart to this thread, which goes on in the same cycle.
  ThreadRunner& seat(int hart, Thread& thread);

 private:
  Process& process_;
  std::vector<std::unique_ptr<ThreadRunner>> by_thread_;  // null until it first has a hart
  std::vector<ThreadRunner*> on_hart_;
};

class ThreadRunner {
 public:
  ThreadRunner(Process& process, Runners& runners, Thread& thread);

  void move_to(int port);
  // Returns false once it has stopped.
  bool run_a_cycle() {
    fiber_.resume();
    return !fiber_.has_ended() && !is_parked_;
  }
  void charge_cycle();

 private:
  void run();
  void park();
  void work();
  void preempt_handler();
  [[nodiscard]] bool may_suspend() const;
  void switch_out();
  void hand_over(Thread& next);
  void switch_in();
  void set_mtx_registers();

  Process& process_;
  Machine& machine_;
  Runners& runners_;
  Thread& thread_;
  Thread* charged_;  // its own thread, or the one that it is switching to
  int port_ = FiberPort::kNoPort;
  std::optional<Word> context_;  // while it is switched out
  PortBus bus_;
  Hart hart_;
  Kernel kernel_;
  bool is_parked_ = false;
  bool is_switching_ = false;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

}  // namespace txc::riscv
