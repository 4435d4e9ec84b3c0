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
  Core(Process& process, int port, std::span<std::optional<Word>> contexts);

  // Returns false if this has nothing under way, and the program has ended or is to fast-forward.
  bool run_a_cycle() {
    fiber_.resume();
    return !fiber_.has_ended() && !is_parked_;
  }
  // Tells the account of time what that cycle has gone to.
  void charge_cycle();

 private:
  void run();
  void park();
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
  bool is_parked_ = false;
  bool is_switching_ = false;
  Cycle quantum_end_;
  Cycle next_timer_;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

}  // namespace txc::riscv
