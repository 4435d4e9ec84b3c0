// The operating system's work on a hart: it switches contexts, takes the timer interrupt, and asks
// the transaction scheduler which threads must wait. Workloads in C++ and RISC-V programs share it.
// Each has its own run queue, which chooses the next thread.
#pragma once

#include <optional>

#include "tb/machine/machine.hpp"

namespace txc {

// The kernel's accesses have this PC, which is outside any speculative PC range.
inline constexpr Addr kKernelPc = kRuntimeBase;

// How the kernel issues instructions on a hart. Each call returns once its cycles have passed.
class HartPort {
 public:
  HartPort() = default;
  HartPort(const HartPort&) = delete;
  HartPort& operator=(const HartPort&) = delete;
  virtual ~HartPort() = default;

  // Waits for the response.
  virtual Operation execute(const Request& request) = 0;
  // Waits only until the core port has taken the request.
  virtual void post(const Request& request, std::uint64_t label) = 0;
  // Waits for the responses to all that was posted.
  virtual void fence() = 0;
  // Runs instructions that touch no memory.
  virtual void spend(int cycles) = 0;
};

class Kernel {
 public:
  // The first quantum and the timer's first period begin at `start`.
  Kernel(Machine& machine, HartPort& port, Cycle start);

  // The threads that the transaction scheduler keeps waiting.
  ThreadSet waiters();

  [[nodiscard]] bool quantum_has_ended() const { return machine_.cycle() >= quantum_end_; }
  void start_quantum();
  // A switch costs far more than a handler's step, so a handler gets a least turn, however short
  // the quantum is.
  [[nodiscard]] bool handler_must_yield() const;

  // Whether a switch suspends a handler that is running, and so need not wait for its end.
  [[nodiscard]] bool preempts_handlers() const { return machine_.config().traits().has_tokens; }

  // The steps of a context switch, in order.
  // Takes the outgoing thread's transactional state from the core, and ends its reservation.
  // Returns nothing if the protocol has no such state.
  std::optional<std::uint64_t> save_context();
  void swap_registers();
  // Tells the checkers and the transaction scheduler which thread the hart now runs.
  void bind(int hart, int thread);
  void restore_context(std::uint64_t context);

  [[nodiscard]] bool timer_is_due() const {
    return machine_.config().bench.timer != 0 && machine_.cycle() >= next_timer_;
  }
  // The handler counts ticks in memory, even in the middle of a transaction.
  void take_timer_interrupt(int hart);
  // For the thread that takes another's place on a hart.
  void inherit_timer(const Kernel& last) { next_timer_ = last.next_timer_; }

 private:
  Machine& machine_;
  HartPort& port_;
  Cycle quantum_end_;
  Cycle next_timer_;
};

}  // namespace txc
