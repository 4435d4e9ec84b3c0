// A process's signals: what each does, and which are pending.
#pragma once

#include <array>
#include <csignal>
#include <vector>

#include "tb/linux/threads.hpp"

namespace txc::riscv {

inline constexpr int kLastSignal = 64;
inline constexpr SignalSet kUnblockable = signal_bit(SIGKILL) | signal_bit(SIGSTOP);

// Linux's struct sigaction.
struct SignalAction {
  enum Handler : std::uint8_t { kDefault, kIgnore };

  Word handler = kDefault;
  Word flags = 0;
  SignalSet blocks = 0;
};

// Linux's siginfo_t.
struct SignalInfo {
  std::int32_t signal = 0;
  std::int32_t error = 0;
  std::int64_t code = 0;
  Word origin = 0;  // a fault's address, or the sender's process and user
  std::array<Word, 13> rest{};
};

// The origin of a signal that the program sends.
inline constexpr Word kOwnSender = Word{kUserId} << 32 | kProcessId;

class Signals {
 public:
  [[nodiscard]] const SignalAction& action(int signal) const { return actions_.at(signal); }
  void set_action(int signal, const SignalAction& action);
  [[nodiscard]] bool is_ignored(int signal) const;

  // Sends to the thread `tid`; or if that is 0, to the process.
  void send(Threads& threads, const SignalInfo& info, int tid = 0);
  // Assigns each signal for the process to the first thread that does not block it, and wakes the
  // threads that have a signal. Call it whenever a mask may have changed.
  void assign(Threads& threads);
  [[nodiscard]] bool would_wake(Threads& threads, int signal) const {
    return taker(threads, signal, 0) != nullptr;
  }

  [[nodiscard]] SignalSet pending_for(const Task& task) const;
  // Whether the thread must take a signal before its next instruction. A system call that has slept
  // returns first.
  [[nodiscard]] bool is_due(const Task& task) const {
    return !pending_.empty() && !task.wakeup && (pending_for(task) & ~task.blocked) != 0;
  }
  // Returns the lowest signal that is due.
  [[nodiscard]] int next_for(const Task& task) const {
    return std::countr_zero(pending_for(task) & ~task.blocked) + 1;
  }
  // Removes the lowest of these signals that is pending for the thread. There must be one.
  SignalInfo take(const Task& task, SignalSet among);
  void forget(const Task& task);

 private:
  struct Pending {
    int tid;
    SignalInfo info;
    int taker = tid;  // or 0, while every thread blocks it

    [[nodiscard]] bool is_for(const Task& task) const { return taker == 0 || taker == task.tid; }
  };

  Thread* taker(Threads& threads, int signal, int tid) const;

  std::array<SignalAction, kLastSignal + 1> actions_{};
  std::vector<Pending> pending_;
};

}  // namespace txc::riscv
