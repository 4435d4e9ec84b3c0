// A hart on a core port, with the kernel's part there: it switches threads, and takes the timer's
// interrupts. A hart keeps its thread, running or not, until another needs it.
#pragma once

#include <optional>
#include <span>

#include "tb/riscv/hart.hpp"
#include "tb/riscv/port_bus.hpp"

namespace txc::riscv {

class Core {
 public:
  // `contexts` has, for each thread's number, what its last save returned.
  Core(Process& process, Machine& machine, int port, std::span<std::optional<Word>> contexts);

  // Returns false once the program has ended, and this has nothing under way.
  bool run_a_cycle() {
    fiber_.resume();
    return !fiber_.has_ended();
  }

 private:
  void run();
  void work();
  ThreadSet waiters();
  void switch_to(Thread& next);
  void set_hmtx_registers();
  void take_timer_interrupt();

  Process& process_;
  Machine& machine_;
  int port_;
  std::span<std::optional<Word>> contexts_;
  Thread* thread_;
  PortBus bus_;
  Hart hart_;
  Cycle quantum_end_;
  Cycle next_timer_;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

}  // namespace txc::riscv
