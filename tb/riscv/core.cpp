#include "tb/riscv/core.hpp"

#include <utility>

#include "tb/memory_map.hpp"

namespace txc::riscv {
namespace {

// Beside their accesses, to save and load the registers.
constexpr int kCyclesOfASwitch = 100;
constexpr int kCyclesOfAnInterrupt = 20;

}  // namespace

Core::Core(Process& process, Machine& machine, int port, std::span<std::optional<Word>> contexts)
    : process_(process),
      machine_(machine),
      port_(port),
      contexts_(contexts),
      thread_(&process.threads[port]),
      bus_(machine, port, fiber_),
      hart_(process, bus_),
      quantum_end_(process.config.quantum),
      next_timer_(process.config.timer),
      fiber_([this] { run(); }) {}

void Core::run() {
  while (!process_.has_ended) {
    const Cycle start = process_.clock;
    work();
    if (process_.clock == start) bus_.spend(1);
  }
  // Another hart's access may be waiting for this transaction.
  if (thread_->speculates() && thread_->vid == 0) bus_.post({.op = Op::kAbort}, 0);
  bus_.fence();
}

void Core::work() {
  Thread& thread = *thread_;
  if (thread.awaits_turn) thread.awaits_turn = has_thread(waiters(), thread.id);
  const bool can_run = process_.threads.is_ready(thread.id) && !thread.awaits_turn;
  if (!can_run || std::exchange(thread.yields, false) || machine_.cycle() >= quantum_end_) {
    quantum_end_ = machine_.cycle() + process_.config.quantum;
    Thread* next =
        process_.threads.any_wants_a_hart() ? process_.threads.seat_next(waiters()) : nullptr;
    if (next != nullptr) return switch_to(*next);
  }
  if (!can_run) return;
  if (thread.is_new) set_hmtx_registers();
  if (process_.config.timer != 0 && machine_.cycle() >= next_timer_) take_timer_interrupt();
  hart_.step(thread);
  ++process_.figures.instructions;
}

ThreadSet Core::waiters() {
  return process_.config.schedules() ? bus_.execute({.op = Op::kWaiters}).data : 0;
}

void Core::switch_to(Thread& next) {
  const Config& config = process_.config;
  const Thread& last = *std::exchange(thread_, &next);
  ++process_.figures.switches;
  bus_.fence();
  // With no transactions there is nothing to save, but it ends a reservation all the same.
  const Operation saved = bus_.execute({.op = Op::kSave});
  if (saved.status == Status::kOk) contexts_[last.id] = saved.data;
  bus_.spend(kCyclesOfASwitch);

  machine_.note_thread(port_, next.id);
  if (config.schedules()) bus_.execute(bind_thread(next.id));
  process_.threads.unseat(last);
  const std::optional<Word> context = std::exchange(contexts_[next.id], std::nullopt);
  if (context || has_tokens(config.protocol))
    bus_.execute(
        {.op = Op::kRestore, .data = context.value_or(machine_.ports().first_context(next.id))});
  set_hmtx_registers();
  quantum_end_ = machine_.cycle() + config.quantum;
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
  ++process_.figures.interrupts;
  const Addr ticks = kTimerTicks + port_ * kLineBytes;
  const Word count = bus_.load({.addr = ticks, .pc = kKernelPc}, 0);
  bus_.post({.op = Op::kStore, .addr = ticks, .data = count + 1, .pc = kKernelPc}, 0);
  bus_.spend(kCyclesOfAnInterrupt);
  next_timer_ = machine_.cycle() + process_.config.timer;
}

}  // namespace txc::riscv
