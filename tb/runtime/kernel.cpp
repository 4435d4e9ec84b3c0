#include "tb/runtime/kernel.hpp"

#include "tb/machine/memory_map.hpp"

namespace txc {
namespace {

// What the kernel pays beside its accesses
constexpr int kRegisterSwapCycles = 100;
constexpr int kTimerHandlerCycles = 20;

}  // namespace

Kernel::Kernel(Machine& machine, HartPort& port, Cycle start)
    : machine_(machine),
      port_(port),
      quantum_end_(start + machine.config().bench.quantum),
      next_timer_(start + machine.config().bench.timer) {}

ThreadSet Kernel::waiters() {
  return machine_.config().schedules() ? port_.execute({.op = Op::kWaiters}).data : 0;
}

void Kernel::start_quantum() { quantum_end_ = machine_.cycle() + machine_.config().bench.quantum; }

bool Kernel::handler_must_yield() const {
  constexpr Cycle kShortestTurn = 1000;
  const Cycle turn_began = quantum_end_ - machine_.config().bench.quantum;
  return quantum_has_ended() && machine_.cycle() >= turn_began + kShortestTurn;
}

std::optional<std::uint64_t> Kernel::save_context() {
  if (!preempts_handlers()) port_.fence();
  const Operation saved =
      port_.execute({.op = Op::kSave, .data = preempts_handlers() ? kPreempts : 0});
  return saved.status == Status::kOk ? std::optional(saved.data) : std::nullopt;
}

void Kernel::swap_registers() { port_.spend(kRegisterSwapCycles); }

void Kernel::bind(int hart, int thread) {
  machine_.note_thread(hart, thread);
  if (machine_.config().schedules()) port_.execute(bind_thread(thread));
}

void Kernel::restore_context(std::uint64_t context) {
  port_.execute({.op = Op::kRestore, .data = context});
}

void Kernel::take_timer_interrupt(int hart) {
  const Addr ticks = kTimerTicks + hart * kLineBytes;
  const std::uint64_t count = port_.execute({.op = Op::kLoad, .addr = ticks, .pc = kKernelPc}).data;
  port_.post({.op = Op::kStore, .addr = ticks, .data = count + 1, .pc = kKernelPc}, 0);
  port_.spend(kTimerHandlerCycles);
  next_timer_ = machine_.cycle() + machine_.config().bench.timer;
}

}  // namespace txc
