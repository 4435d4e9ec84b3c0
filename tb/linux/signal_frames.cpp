#include "tb/linux/signal_frames.hpp"

#include <cstddef>

namespace txc::riscv {
namespace {

// What Linux puts on the stack: a siginfo_t and a ucontext_t.
struct SignalFrame {
  SignalInfo info{};
  Word flags = 0;
  Word link = 0;
  SignalStack stack{};
  SignalSet blocked = 0;
  std::array<Word, 16> padding{};
  Registers x{};  // with the PC in place of x0
  Registers f{};
  Word fcsr = 0;
  std::array<Word, 33> reserved{};
};
static_assert(sizeof(SignalFrame) == 1088);

bool enter_handler(SystemCall call, const SignalInfo& info) {
  Thread& thread = call.thread;
  Task& task = thread.task;
  const SignalAction action = call.process.signals.action(info.signal);
  SignalFrame frame{.info = info,
                    .stack = task.signal_stack,
                    .blocked = std::exchange(task.blocked_after_call, {}).value_or(task.blocked),
                    .x = thread.x,
                    .f = thread.f,
                    .fcsr = thread.fcsr()};
  frame.x[0] = thread.pc;
  const SignalStack& other = task.signal_stack;
  const bool changes_stack =
      (action.flags & SA_ONSTACK) != 0 && other.size != 0 && !other.holds(thread.x[kSp]);
  const Word place =
      ((changes_stack ? other.base + other.size : thread.x[kSp]) - sizeof frame) / 16 * 16;
  call.bus.fence();
  try {
    call.store(place, frame);
  } catch (const Errno&) {
    return false;
  }

  thread.pc = action.handler;
  thread.x[kRa] = kSignalReturn;
  thread.x[kSp] = thread.x[kA0 + 1] = place;
  thread.x[kA0] = info.signal;
  thread.x[kA0 + 2] = place + offsetof(SignalFrame, flags);
  task.blocked |= action.blocks | ((action.flags & SA_NODEFER) != 0 ? 0 : signal_bit(info.signal));
  if ((action.flags & SA_RESETHAND) != 0) call.process.signals.set_action(info.signal, {});
  return true;
}

SignalInfo signal_for(const Fault& fault, const Process& process, Word pc) {
  switch (fault.reason) {
    case Fault::Reason::kIllegal:
      return {.signal = SIGILL, .code = ILL_ILLOPC, .origin = pc};
    case Fault::Reason::kBreakpoint:
      return {.signal = SIGTRAP, .code = TRAP_BRKPT, .origin = pc};
    case Fault::Reason::kLoadMisaligned:
    case Fault::Reason::kStoreMisaligned:
      return {.signal = SIGBUS, .code = BUS_ADRALN, .origin = fault.value};
    default:
      return {.signal = SIGSEGV,
              .code = process.space.area_at(fault.value) == nullptr ? SEGV_MAPERR : SEGV_ACCERR,
              .origin = fault.value};
  }
}

}  // namespace

bool deliver_signal(Process& process, Thread& thread, Bus& bus) {
  Task& task = thread.task;
  const Word handler = process.signals.action(process.signals.next_for(task)).handler;
  // The signal waits for the transaction to end, as an abort or a restart would undo the handler's
  // work.
  if (thread.speculates() || (process.logger.owner == &thread && handler > SignalAction::kIgnore))
    return false;
  const SignalInfo info = process.signals.take(task, ~task.blocked);
  if (process.signals.is_ignored(info.signal)) {
    task.blocked = std::exchange(task.blocked_after_call, {}).value_or(task.blocked);
  } else if (handler == SignalAction::kDefault) {
    process.kill(info.signal);
  } else if (!enter_handler({process, thread, bus}, info)) {
    process.kill(SIGSEGV);
  }
  process.signals.assign(process.threads);
  return true;
}

bool signal_fault(Process& process, Thread& thread, Bus& bus, const Fault& fault) {
  const SignalInfo info = signal_for(fault, process, thread.pc);
  if (process.signals.action(info.signal).handler > SignalAction::kIgnore &&
      (thread.task.blocked & signal_bit(info.signal)) == 0 &&
      enter_handler({process, thread, bus}, info))
    return true;
  if (!process.has_ended && !process.executable.is_bare())
    process.figures.exit_status = 128 + info.signal;
  return false;
}

SystemCall::Result return_from_signal(SystemCall& call) {
  Thread& thread = call.thread;
  const auto frame = call.load<SignalFrame>(thread.x[kSp]);
  thread.x = frame.x;
  thread.pc = std::exchange(thread.x[0], 0) & ~Word{1};
  thread.f = frame.f;
  thread.set_fcsr(frame.fcsr);
  thread.task.blocked = frame.blocked & ~kUnblockable;
  return SystemCall::kNoReturn;
}

}  // namespace txc::riscv
