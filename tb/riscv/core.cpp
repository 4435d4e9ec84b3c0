#include "tb/riscv/core.hpp"

#include <utility>

#include "tb/machine/memory_map.hpp"

namespace txc::riscv {
namespace {

// Beside their accesses, to save and load the registers.
constexpr int kCyclesOfASwitch = 100;
constexpr int kCyclesOfAnInterrupt = 20;

}  // namespace

Core::Core(Process& process, int port, std::span<std::optional<Word>> contexts)
    : process_(process),
      machine_(process.machine),
      port_(port),
      contexts_(contexts),
      thread_(&process.threads[port]),
      bus_(machine_, port, fiber_, process.memory),
      hart_(process, bus_),
      quantum_end_(process.config.bench.quantum),
      next_timer_(process.config.bench.timer),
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

// Once every hart is parked the program fast-forwards, and comes back for its next region.
void Core::park() {
  bus_.fence();
  for (is_parked_ = true; process_.may_fast_forward();) fiber_.pause();
  is_parked_ = false;
}

void Core::work() {
  Thread& thread = *thread_;
  if (thread.awaits_turn) thread.awaits_turn = has_thread(waiters(), thread.id);
  const bool can_run = process_.threads.is_ready(thread.id) && !thread.awaits_turn;
  const bool is_misplaced = can_run && !has_thread(thread.task.affinity, port_);
  if (!can_run || is_misplaced || std::exchange(thread.yields, false) ||
      machine_.cycle() >= quantum_end_) {
    quantum_end_ = machine_.cycle() + process_.config.bench.quantum;
    Thread* next =
        process_.threads.any_wants(port_) ? process_.threads.seat_next(port_, waiters()) : nullptr;
    if (next == nullptr && is_misplaced) next = process_.threads.seat_nobody();
    if (next != nullptr) return switch_to(*next);
  }
  if (!can_run) return;
  if (thread.is_new) set_hmtx_registers();
  if (process_.config.bench.timer != 0 && machine_.cycle() >= next_timer_) take_timer_interrupt();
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

ThreadSet Core::waiters() {
  return process_.config.schedules() ? bus_.execute({.op = Op::kWaiters}).data : 0;
}

void Core::switch_to(Thread& next) {
  const Config& config = process_.config;
  const Thread& last = *std::exchange(thread_, &next);
  ++process_.counts().switches;
  is_switching_ = true;
  bus_.fence();
  // With no transactions there is nothing to save, but it ends a reservation all the same.
  const Operation saved = bus_.execute({.op = Op::kSave});
  if (saved.status == Status::kOk) contexts_[last.id] = saved.data;
  bus_.spend(kCyclesOfASwitch);

  machine_.note_thread(port_, next.id);
  if (config.schedules()) bus_.execute(bind_thread(next.id));
  process_.threads.unseat(last);
  const std::optional<Word> context = std::exchange(contexts_[next.id], std::nullopt);
  if (context || config.traits().has_tokens)
    bus_.execute(
        {.op = Op::kRestore, .data = context.value_or(machine_.ports().first_context(next.id))});
  set_hmtx_registers();
  is_switching_ = false;
  quantum_end_ = machine_.cycle() + config.bench.quantum;
}

void Core::set_hmtx_registers() {
  thread_->is_new = false;
  if (process_.config.protocol != Protocol::kHmtx) return;
  for (const Register which :
       {Register::kThreadId, Register::kHandler, Register::kPcLow, Register::kPcHigh})
    bus_.execute(reg_write(which, thread_->hmtx(which)));
}

// It counts ticks in memory, in mid-transaction too.
void Core::take_timer_interrupt() {
  ++process_.counts().interrupts;
  const Addr ticks = kTimerTicks + port_ * kLineBytes;
  const Word count = bus_.load({.addr = ticks, .pc = kKernelPc}, 0);
  bus_.post({.op = Op::kStore, .addr = ticks, .data = count + 1, .pc = kKernelPc}, 0);
  bus_.spend(kCyclesOfAnInterrupt);
  next_timer_ = machine_.cycle() + process_.config.bench.timer;
}

}  // namespace txc::riscv
