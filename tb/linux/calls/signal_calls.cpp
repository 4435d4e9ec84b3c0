// The calls that send, catch, block and await signals.
#include "tb/linux/signal_frames.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;

// Signal 0 only asks whether the target exists.
Result send_signal(SystemCall& call, const SignalInfo& info, int tid) {
  Process& process = call.process;
  require(info.signal >= 0 && info.signal <= kLastSignal, EINVAL);
  require(tid == 0 || process.threads.with_tid(tid) != nullptr, ESRCH);
  if (info.signal != 0) process.signals.send(process.threads, info, tid);
  return 0;
}

// The process is alone in its group, and in the machine.
Result sys_kill(SystemCall& call) {
  require(call.integer(0) == 0 || std::abs(call.integer(0)) == kProcessId, ESRCH);
  return send_signal(call, {.signal = call.integer(1), .code = SI_USER, .origin = kOwnSender}, 0);
}

Result kill_thread(SystemCall& call, int process, int tid, int signal) {
  require(process > 0 && tid > 0, EINVAL);
  require(process == kProcessId, ESRCH);
  return send_signal(call, {.signal = signal, .code = SI_TKILL, .origin = kOwnSender}, tid);
}

Result queue_signal(SystemCall& call, int tid, int signal, Word given) {
  auto info = call.load<SignalInfo>(given);
  info.signal = signal;
  require(call.integer(0) == kProcessId, ESRCH);
  return send_signal(call, info, tid);
}

Result sys_sigaction(SystemCall& call) {
  const int signal = call.integer(0);
  require(call[3] == sizeof(SignalSet) && signal >= 1 && signal <= kLastSignal, EINVAL);
  const SignalAction old = call.process.signals.action(signal);
  if (call[1] != 0) {
    auto action = call.load<SignalAction>(call[1]);
    require((signal_bit(signal) & kUnblockable) == 0, EINVAL);
    action.blocks &= ~kUnblockable;
    call.process.signals.set_action(signal, action);
  }
  return call.store_unless_null(call[2], old);
}

Result sys_sigprocmask(SystemCall& call) {
  SignalSet& blocked = call.thread.task.blocked;
  const SignalSet old = blocked;
  require(call[3] == sizeof(SignalSet), EINVAL);
  if (call[1] != 0) {
    const SignalSet given = call.load<SignalSet>(call[1]) & ~kUnblockable;
    require(call[0] <= SIG_SETMASK, EINVAL);
    blocked = call[0] == SIG_BLOCK ? old | given : call[0] == SIG_UNBLOCK ? old & ~given : given;
  }
  return call.store_unless_null(call[2], old);
}

Result sys_sigpending(SystemCall& call) {
  const Task& task = call.thread.task;
  return call.store(call[0], call.process.signals.pending_for(task) & task.blocked);
}

Result sys_sigsuspend(SystemCall& call) {
  require(call[0] != 0, EFAULT);
  call.set_temporary_mask(call[0], call[1]);
  return call.process.signals.is_due(call.thread.task) ? -EINTR : call.sleep(kNever);
}

Result sys_sigtimedwait(SystemCall& call) {
  Signals& signals = call.process.signals;
  Task& task = call.thread.task;
  require(call[3] == sizeof(SignalSet), EINVAL);
  task.awaited = 0;
  const SignalSet wanted = call.load<SignalSet>(call[0]) & ~kUnblockable;
  const Cycle deadline = call.deadline_after(call[2]);
  if ((signals.pending_for(task) & wanted) != 0) {
    const SignalInfo info = signals.take(task, wanted);
    call.store_unless_null(call[1], info);
    return info.signal;
  }
  if (call.wakeup == Wakeup::kTimedOut) return -EAGAIN;
  if (signals.is_due(task)) return -EINTR;
  task.awaited = wanted;
  return call.sleep(deadline);
}

Result sys_sigaltstack(SystemCall& call) {
  constexpr Word kLeastBytes = 2048;
  SignalStack& stack = call.thread.task.signal_stack;
  SignalStack old = stack;
  if (stack.holds(call.thread.x[kSp])) old.flags = SignalStack::kInUse;
  if (call[0] != 0) {
    const auto given = call.load<SignalStack>(call[0]);
    const bool disables = given.flags == SignalStack::kDisabled;
    require(old.flags != SignalStack::kInUse, EPERM);
    require(given.flags >= 0 && given.flags <= SignalStack::kDisabled, EINVAL);
    require(disables || given.size >= kLeastBytes, ENOMEM);
    stack =
        disables ? SignalStack{} : SignalStack{.base = given.base, .flags = 0, .size = given.size};
  }
  return call.store_unless_null(call[1], old);
}

}  // namespace

CallTable signal_calls() {
  return {{"kill", sys_kill},
          {"rt_sigaction", sys_sigaction},
          {"rt_sigpending", sys_sigpending},
          {"rt_sigprocmask", sys_sigprocmask},
          {"rt_sigqueueinfo",
           [](SystemCall& call) { return queue_signal(call, 0, call.integer(1), call[2]); }},
          {"rt_sigreturn", return_from_signal},
          {"rt_sigsuspend", sys_sigsuspend},
          {"rt_sigtimedwait", sys_sigtimedwait},
          {"rt_tgsigqueueinfo",
           [](SystemCall& call) {
             return queue_signal(call, call.integer(1), call.integer(2), call[3]);
           }},
          {"sigaltstack", sys_sigaltstack},
          {"tgkill",
           [](SystemCall& call) {
             return kill_thread(call, call.integer(0), call.integer(1), call.integer(2));
           }},
          {"tkill", [](SystemCall& call) {
             return kill_thread(call, kProcessId, call.integer(0), call.integer(1));
           }}};
}

}  // namespace txc::riscv
