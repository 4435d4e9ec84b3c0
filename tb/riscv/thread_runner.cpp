#include "tb/riscv/thread_runner.hpp"

#include <utility>

namespace txc::riscv {

Runners::Runners(Process& process) : process_(process), by_thread_(process.threads.limit()) {}

bool Runners::run_a_cycle() {
  for (int hart = static_cast<int>(on_hart_.size()); hart < process_.config.harts(); ++hart) {
    on_hart_.emplace_back();
    seat(hart, process_.threads[hart]);
  }
  bool any_runs = false;
  for (ThreadRunner* const& seated : on_hart_) {
    bool runs = false;
    for (const ThreadRunner* last = nullptr; last != seated;) {
      last = seated;
      runs = seated->run_a_cycle();
    }
    any_runs = any_runs || runs;
  }
  if (!any_runs) return false;
  for (ThreadRunner* seated : on_hart_) seated->charge_cycle();
  return true;
}

ThreadRunner& Runners::seat(int hart, Thread& thread) {
  std::unique_ptr<ThreadRunner>& runner = by_thread_.at(thread.id);
  if (!runner) runner = std::make_unique<ThreadRunner>(process_, *this, thread);
  runner->move_to(hart);
  on_hart_.at(hart) = runner.get();
  return *runner;
}

ThreadRunner::ThreadRunner(Process& process, Runners& runners, Thread& thread)
    : process_(process),
      machine_(process.machine),
      runners_(runners),
      thread_(thread),
      charged_(&thread),
      bus_(machine_, fiber_, process.memory, [this] { preempt_handler(); }),
      hart_(process, bus_),
      kernel_(machine_, bus_, 0),
      fiber_([this] { run(); }) {}

void ThreadRunner::move_to(int port) {
  port_ = port;
  bus_.move_to(port);
}

void ThreadRunner::run() {
  if (is_switching_) switch_in();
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
  if (thread_.speculates() && thread_.vid == 0) bus_.post({.op = Op::kAbort}, 0);
  bus_.fence();
}

// Idles while the program fast-forwards to its next region, which it does once every hart is
// parked.
void ThreadRunner::park() {
  bus_.fence();
  for (is_parked_ = true; process_.may_fast_forward();) fiber_.pause();
  is_parked_ = false;
}

void ThreadRunner::work() {
  Thread& thread = thread_;
  if (thread.awaits_turn) thread.awaits_turn = has_thread(kernel_.waiters(), thread.id);
  const bool can_run = process_.threads.is_ready(thread.id) && !thread.awaits_turn;
  const bool is_misplaced = can_run && !has_thread(thread.task.affinity, port_);
  if (!can_run || is_misplaced || std::exchange(thread.yields, false) ||
      kernel_.quantum_has_ended()) {
    const ThreadSet waiters = process_.threads.any_wants(port_) ? kernel_.waiters() : 0;
    kernel_.start_quantum();
    Thread* next = process_.threads.dispatch_next(port_, waiters);
    if (next == nullptr && is_misplaced) next = process_.threads.dispatch_idle();
    if (next != nullptr) {
      charged_ = next;
      switch_out();
      hand_over(*next);
      return switch_in();
    }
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

void ThreadRunner::charge_cycle() {
  Thread& thread = *charged_;
  if (!process_.threads.exists(thread.id)) return;
  const bool runs = process_.threads.is_ready(thread.id);
  if (runs) process_.note_running(thread, 1);
  const bool waits = !runs || is_switching_ || thread.awaits_turn || thread.backs_off;
  machine_.charge(port_, waits ? Activity::kWaiting : Activity::kPlain, thread.open_attempt());
}

// The thread leaves first, as until then the handler keeps the kernel from the port.
void ThreadRunner::preempt_handler() {
  if (is_switching_ || !kernel_.handler_must_yield() || !may_suspend() ||
      !process_.threads.any_wants(port_))
    return;
  switch_out();
  if (Thread* next = process_.threads.dispatch_next(port_, kernel_.waiters())) hand_over(*next);
  switch_in();
}

// Whether it may leave with operations unanswered. It must then be sure to run again, and on the
// RTL.
bool ThreadRunner::may_suspend() const {
  return process_.threads.is_ready(thread_.id) && !thread_.awaits_turn && !process_.has_ended &&
         !process_.leaves_rtl;
}

void ThreadRunner::switch_out() {
  ++process_.counts().switches;
  is_switching_ = true;
  if (!may_suspend()) bus_.fence();
  thread_.is_suspended = kernel_.preempts_handlers() && machine_.ports().unanswered(port_) != 0;
  context_ = kernel_.save_context();
}

// Returns once the thread has a hart again.
void ThreadRunner::hand_over(Thread& next) {
  kernel_.swap_registers();
  kernel_.bind(port_, next.id);
  process_.threads.deschedule(thread_);
  ThreadRunner& heir = runners_.seat(port_, next);
  heir.is_switching_ = true;
  heir.hart_.inherit_predictor(hart_);
  heir.kernel_.inherit_timer(kernel_);
  move_to(FiberPort::kNoPort);
  charged_ = &thread_;
  fiber_.pause();
}

void ThreadRunner::switch_in() {
  // A thread that has never run needs a context only if its tokens must name it.
  if (context_ || process_.config.traits().has_tokens)
    kernel_.restore_context(context_.value_or(machine_.ports().first_context(thread_.id)));
  set_mtx_registers();
  thread_.is_suspended = false;
  is_switching_ = false;
  kernel_.start_quantum();
}

void ThreadRunner::set_mtx_registers() {
  thread_.is_new = false;
  if (!process_.config.traits().keeps_versions) return;
  for (const Register which :
       {Register::kThreadId, Register::kHandler, Register::kPcLow, Register::kPcHigh})
    bus_.execute(reg_write(which, thread_.mtx_register(which)));
}

}  // namespace txc::riscv
