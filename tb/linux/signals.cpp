#include "tb/linux/signals.hpp"

#include <algorithm>

namespace txc::riscv {

void Signals::set_action(int signal, const SignalAction& action) {
  actions_.at(signal) = action;
  if (is_ignored(signal))
    std::erase_if(pending_, [&](const Pending& pending) { return pending.info.signal == signal; });
}

// Stop signals are ignored, as nothing could continue the process.
bool Signals::is_ignored(int signal) const {
  const bool is_harmless = (signal >= SIGCHLD && signal <= SIGURG) || signal == SIGWINCH;
  const Word handler = action(signal).handler;
  return handler == SignalAction::kIgnore || (handler == SignalAction::kDefault && is_harmless);
}

Thread* Signals::taker(Threads& threads, int signal, int tid) const {
  for (int id = 0; id < threads.extent(); ++id) {
    const Task& task = threads[id].task;
    const SignalSet heard = task.awaited | (is_ignored(signal) ? 0 : ~task.blocked);
    if (threads.exists(id) && (tid == 0 || tid == task.tid) && (heard & signal_bit(signal)) != 0)
      return &threads[id];
  }
  return nullptr;
}

// Only real-time signals queue. One that is blocked is kept even if it is ignored, as that may
// change.
void Signals::send(Threads& threads, const SignalInfo& info, int tid) {
  constexpr int kFirstRealTime = 32;
  const bool merges =
      info.signal < kFirstRealTime && std::ranges::any_of(pending_, [&](const Pending& pending) {
        return pending.tid == tid && pending.info.signal == info.signal;
      });
  const Thread* target = threads.with_tid(tid == 0 ? kProcessId : tid);
  const bool is_blocked =
      target != nullptr && (target->task.blocked & signal_bit(info.signal)) != 0;
  if (!merges && (is_blocked || !is_ignored(info.signal))) pending_.push_back({tid, info});
  assign(threads);
}

void Signals::assign(Threads& threads) {
  for (Pending& pending : pending_) {
    Thread* thread = taker(threads, pending.info.signal, pending.taker);
    if (thread == nullptr && pending.tid == 0) thread = taker(threads, pending.info.signal, 0);
    pending.taker = thread != nullptr ? thread->task.tid : pending.tid;
    if (thread != nullptr && !threads.is_ready(thread->id))
      threads.wake_thread(*thread, Wakeup::kInterrupted);
  }
}

SignalSet Signals::pending_for(const Task& task) const {
  SignalSet set = 0;
  for (const Pending& pending : pending_) {
    if (pending.is_for(task)) set |= signal_bit(pending.info.signal);
  }
  return set;
}

SignalInfo Signals::take(const Task& task, SignalSet among) {
  const int signal = std::countr_zero(pending_for(task) & among) + 1;
  const auto found = std::ranges::find_if(pending_, [&](const Pending& pending) {
    return pending.is_for(task) && pending.info.signal == signal;
  });
  const SignalInfo info = found->info;
  pending_.erase(found);
  return info;
}

void Signals::forget(const Task& task) {
  std::erase_if(pending_, [&](const Pending& pending) { return pending.tid == task.tid; });
}

}  // namespace txc::riscv
