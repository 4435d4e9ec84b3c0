#include "tb/riscv/core.hpp"

#include <utility>

namespace txc::riscv {

Core::Core(Process& process, int port, std::span<std::optional<Word>> contexts)
    : process_(process),
      machine_(process.machine),
      port_(port),
      contexts_(contexts),
      thread_(&process.threads[port]),
      bus_(machine_, port, fiber_, process.memory),
      hart_(process, bus_),
      kernel_(machine_, bus_, 0),
      fiber_([this] { run(); }) {}

void Core::run() {
  while (!process_.has_ended) {
    if (process_.may_fast_forward()) {
      park();
      continue;
    }
    const Cycle start = process_.clock;
    work();
    if (process_.clock == start) bus_.spend(1);
  }
  // Another hart's access may be waiting for this transaction.
  if (thread_->speculates() && thread_->vid == 0) bus_.post({.op = Op::kAbort}, 0);
  bus_.fence();
}

// Idles while the program fast-forwards to its next region, which it does once every hart is
// parked.
void Core::park() {
  bus_.fence();
  for (is_parked_ = true; process_.may_fast_forward();) fiber_.pause();
  is_parked_ = false;
}

void Core::work() {
  Thread& thread = *thread_;
  if (thread.awaits_turn) thread.awaits_turn = has_thread(kernel_.waiters(), thread.id);
  const bool can_run = process_.threads.is_ready(thread.id) && !thread.awaits_turn;
  const bool is_misplaced = can_run && !has_thread(thread.task.affinity, port_);
  if (!can_run || is_misplaced || std::exchange(thread.yields, false) ||
      kernel_.quantum_has_ended()) {
    kernel_.start_quantum();
    Thread* next = process_.threads.any_wants(port_)
                       ? process_.threads.dispatch_next(port_, kernel_.waiters())
                       : nullptr;
    if (next == nullptr && is_misplaced) next = process_.threads.dispatch_idle();
    if (next != nullptr) return switch_to(*next);
  }
  if (!can_run) return;
  if (thread.is_new) set_mtx_registers();
  if (kernel_.timer_is_due()) {
    ++process_.counts().interrupts;
    kernel_.take_timer_interrupt(port_);
  }
  thread.task.hart = port_;
  ++process_.counts().instructions;
  hart_.step(thread);
}

void Core::charge_cycle() {
  Thread& thread = *thread_;
  if (!process_.threads.exists(thread.id)) return;
  const bool runs = process_.threads.is_ready(thread.id);
  if (runs) process_.note_running(thread, 1);
  const bool waits = !runs || is_switching_ || thread.awaits_turn || thread.backs_off;
  machine_.charge(port_, waits ? Activity::kWaiting : Activity::kPlain, thread.open_attempt());
}

void Core::switch_to(Thread& next) {
  const Thread& last = *std::exchange(thread_, &next);
  ++process_.counts().switches;
  is_switching_ = true;
  if (const std::optional<Word> saved = kernel_.save_context()) contexts_[last.id] = saved;
  kernel_.swap_registers();
  kernel_.bind(port_, next.id);
  process_.threads.deschedule(last);
  // A thread that has never run needs a context only if its tokens must name it.
  const std::optional<Word> context = std::exchange(contexts_[next.id], std::nullopt);
  if (context || process_.config.traits().has_tokens)
    kernel_.restore_context(context.value_or(machine_.ports().first_context(next.id)));
  set_mtx_registers();
  is_switching_ = false;
  kernel_.start_quantum();
}

void Core::set_mtx_registers() {
  thread_->is_new = false;
  if (!process_.config.traits().keeps_versions) return;
  for (const Register which :
       {Register::kThreadId, Register::kHandler, Register::kPcLow, Register::kPcHigh})
    bus_.execute(reg_write(which, thread_->mtx_register(which)));
}

}  // namespace txc::riscv
