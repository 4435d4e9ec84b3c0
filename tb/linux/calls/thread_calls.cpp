// The calls that start, end, place and synchronize threads.
#include <fmt/format.h>
#include <linux/futex.h>
#include <sched.h>

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;

struct CloneRequest {
  Word flags;
  Word stack;
  Word parent_tid;
  Word tls;
  Word child_tid;
};

Result clone_thread(SystemCall& call, const CloneRequest& request) {
  Process& process = call.process;
  const auto has = [&](Word flags) { return (request.flags & flags) == flags; };
  require((!has(CLONE_THREAD) || has(CLONE_SIGHAND)) && (!has(CLONE_SIGHAND) || has(CLONE_VM)),
          EINVAL);
  if (!has(CLONE_THREAD | CLONE_FILES | CLONE_FS))
    return unsupported(process, "clone for a new process, as from fork() or system()");

  const std::int32_t tid = ++process.last_tid;
  if (has(CLONE_PARENT_SETTID)) call.store(request.parent_tid, tid);
  if (has(CLONE_CHILD_SETTID)) call.store(request.child_tid, tid);
  Thread* child = process.start_thread(call.thread.pc + 4, tid);
  if (child == nullptr) {
    process.files.warn(fmt::format("the program cannot have more than {} threads at once",
                                   process.threads.limit()));
    return -EAGAIN;
  }
  static_cast<RegisterFile&>(*child) = call.thread;
  child->x[kA0] = 0;
  if (request.stack != 0) child->x[kSp] = request.stack;
  if (has(CLONE_SETTLS)) child->x[kTp] = request.tls;
  if (has(CLONE_CHILD_CLEARTID)) child->task.clears_at_exit = request.child_tid;
  child->task.blocked = call.thread.task.blocked;
  child->task.affinity = call.thread.task.affinity;
  child->task.name = call.thread.task.name;
  return tid;
}

Result sys_clone(SystemCall& call) {
  return clone_thread(call, {call[0], call[1], call[2], call[3], call[4]});
}

Result sys_clone3(SystemCall& call) {
  using Arguments = std::array<Word, 8>;
  require(call[1] >= sizeof(Arguments), EINVAL);
  const auto [flags, pidfd, child_tid, parent_tid, exit_signal, stack, stack_size, tls] =
      call.load<Arguments>(call[0]);
  return clone_thread(call, {flags, stack + stack_size, parent_tid, tls, child_tid});
}

// Marks the robust mutexes that an exiting thread still holds, so that their next owners get
// EOWNERDEAD.
void abandon_mutexes(SystemCall& call) {
  const Word head = call.thread.task.robust_list;
  const auto [first, offset, pending] = call.load<std::array<Word, 3>>(head);
  const auto abandon = [&, offset = offset](Word entry) {
    const Word word = (entry & ~Word{1}) + offset;
    if (static_cast<int>(call.access_word(Op::kLoad, word) & FUTEX_TID_MASK) !=
        call.thread.task.tid)
      return;
    call.access_word(Op::kXor, word, FUTEX_OWNER_DIED | call.thread.task.tid);
    call.process.threads.wake(word, 1);
  };
  int left = ROBUST_LIST_LIMIT;
  for (Word entry = first; entry != head && left > 0; --left)
    abandon(std::exchange(entry, call.load<Word>(entry & ~Word{1})));
  if (pending != 0) abandon(pending);
}

Result sys_exit_group(SystemCall& call) {
  call.process.exit(call.integer(0) & 0xff);
  return SystemCall::kNoReturn;
}

Result sys_exit(SystemCall& call) {
  Process& process = call.process;
  const Task& task = call.thread.task;
  if (call.thread.recovery) call.bus.execute({.op = Op::kSave});
  if (call.thread.depth > 0)
    throw Fault{Fault::Reason::kIllegal, 0, "a thread exits inside a transaction"};
  try {
    if (task.robust_list != 0) abandon_mutexes(call);
    if (task.clears_at_exit != 0) call.store<std::int32_t>(task.clears_at_exit, 0);
  } catch (const Errno&) {  // nobody is left to hear of it
  }
  process.threads.wake(task.clears_at_exit, 1);
  if (process.threads.count() == 1) return sys_exit_group(call);
  process.signals.forget(task);
  process.threads.remove(call.thread);
  return SystemCall::kNoReturn;
}

// The thread joins the futex's queue before it loads the word, so that no wake is lost in between.
Result futex_wait(SystemCall& call, Cycle deadline, std::uint32_t mask) {
  Task& task = call.thread.task;
  call.check(call[0], 4, kRead);
  call.process.threads.enqueue(call.thread, call[0], mask);
  const bool has_changed = call.access_word(Op::kLoad, call[0]) != truncate(call[2], 4);
  if (!has_changed && task.sleeps_on) return call.sleep(deadline);
  task.sleeps_on.reset();
  return has_changed ? -EAGAIN : 0;
}

// Unlike the plain wait's, its timeout is absolute.
Cycle futex_deadline(SystemCall& call) {
  if (call[3] == 0) return kNever;
  const Cycle time = call.load<TimeSpec>(call[3]).cycles();
  return (call[1] & FUTEX_CLOCK_REALTIME) != 0 ? time - std::min(time, kStartDate) : time;
}

Result sys_futex(SystemCall& call) {
  Threads& threads = call.process.threads;
  if (call.wakeup == Wakeup::kInterrupted) return call[3] == 0 ? SystemCall::kRestartable : -EINTR;
  if (call.wakeup) return call.wakeup == Wakeup::kTimedOut ? -ETIMEDOUT : 0;
  const int operation = call.integer(1) & FUTEX_CMD_MASK;
  const bool has_mask = operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAKE_BITSET;
  const std::uint32_t mask = has_mask ? call[5] : Threads::kAnyWake;
  require(call[0] % 4 == 0 && mask != 0, EINVAL);
  switch (operation) {
    case FUTEX_WAIT:
      return futex_wait(call, call.deadline_after(call[3]), mask);
    case FUTEX_WAIT_BITSET:
      return futex_wait(call, futex_deadline(call), mask);
    case FUTEX_WAKE:
    case FUTEX_WAKE_BITSET:
      return threads.wake(call[0], std::max(call.integer(2), 1), mask);
    case FUTEX_CMP_REQUEUE:
      require(call.access_word(Op::kLoad, call[0]) == truncate(call[5], 4), EAGAIN);
      [[fallthrough]];
    case FUTEX_REQUEUE: {
      require(call.integer(2) >= 0 && call.integer(3) >= 0 && call[4] % 4 == 0, EINVAL);
      const int woken = threads.wake(call[0], call.integer(2));
      return woken + threads.requeue(call[0], call.integer(3), call[4]);
    }
    default:
      return unsupported(call.process, fmt::format("futex operation {}", operation));
  }
}

Task& task_named(SystemCall& call) {
  Thread* thread = call.integer(0) == 0 ? &call.thread : call.process.threads.with_tid(call[0]);
  if (thread == nullptr) throw Errno{ESRCH};
  return thread->task;
}

Word all_harts(const SystemCall& call) { return first_threads(call.process.config.harts()); }

Result sys_sched_getaffinity(SystemCall& call) {
  require(call[1] != 0 && call[1] % sizeof(Word) == 0, EINVAL);
  call.store(call[2], task_named(call).affinity & all_harts(call));
  return sizeof(Word);
}

Result sys_sched_setaffinity(SystemCall& call) {
  const auto harts = value_in<Word>(call.copy_in(call[2], std::min(call[1], sizeof(Word))));
  Task& task = task_named(call);
  require((harts & all_harts(call)) != 0, EINVAL);
  task.affinity = harts;
  return 0;
}

// Every thread has the usual policy, and none may take a real-time one.
Result sys_sched_setscheduler(SystemCall& call) {
  task_named(call);
  require(call[1] != SCHED_FIFO && call[1] != SCHED_RR, EPERM);
  require(call[1] == SCHED_OTHER && call[2] != 0 && call.load<std::int32_t>(call[2]) == 0, EINVAL);
  return 0;
}

template <int kRealTime>
Result sys_priority_limit(SystemCall& call) {
  require(call[0] <= SCHED_BATCH || call[0] == SCHED_IDLE, EINVAL);
  return call[0] == SCHED_FIFO || call[0] == SCHED_RR ? kRealTime : 0;
}

}  // namespace

CallTable thread_calls() {
  return {{"clone", sys_clone},
          {"clone3", sys_clone3},
          {"exit", sys_exit},
          {"exit_group", sys_exit_group},
          {"futex", sys_futex},
          {"getcpu",
           [](SystemCall& call) {
             call.store_unless_null<std::int32_t>(call[0], call.thread.task.hart);
             return call.store_unless_null<std::int32_t>(call[1], 0);
           }},
          {"gettid", [](SystemCall& call) -> Result { return call.thread.task.tid; }},
          // glibc offers this for each thread, and does without it. That is not worth a warning.
          {"rseq", [](SystemCall&) -> Result { return -ENOSYS; }},
          {"sched_get_priority_max", sys_priority_limit<99>},
          {"sched_get_priority_min", sys_priority_limit<1>},
          {"sched_getaffinity", sys_sched_getaffinity},
          {"sched_getparam",
           [](SystemCall& call) {
             task_named(call);
             return call.store<std::int32_t>(call[1], 0);
           }},
          {"sched_getscheduler",
           [](SystemCall& call) -> Result {
             task_named(call);
             return SCHED_OTHER;
           }},
          {"sched_setaffinity", sys_sched_setaffinity},
          {"sched_setscheduler", sys_sched_setscheduler},
          {"sched_yield",
           [](SystemCall& call) -> Result {
             call.thread.yields = true;
             return 0;
           }},
          {"set_robust_list",
           [](SystemCall& call) -> Result {
             require(call[1] == 3 * sizeof(Word), EINVAL);
             call.thread.task.robust_list = call[0];
             return 0;
           }},
          {"set_tid_address", [](SystemCall& call) -> Result {
             call.thread.task.clears_at_exit = call[0];
             return call.thread.task.tid;
           }}};
}

}  // namespace txc::riscv
