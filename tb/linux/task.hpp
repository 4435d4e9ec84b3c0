// What the kernel knows of a thread.
#pragma once

#include <array>
#include <optional>

#include "tb/riscv/isa/instruction.hpp"
#include "tb/support/error.hpp"

namespace txc::riscv {

inline constexpr Cycle kNever = ~Cycle{0};
inline constexpr int kProcessId = 100;  // and the first thread's
inline constexpr int kUserId = 1000;

// Signal N is bit N - 1.
using SignalSet = std::uint64_t;
constexpr SignalSet signal_bit(int signal) { return SignalSet{1} << (signal - 1); }

// Linux's stack_t.
struct SignalStack {
  enum Flag : std::uint8_t { kInUse = 1, kDisabled = 2 };

  Word base = 0;
  std::int32_t flags = kDisabled;
  std::int32_t padding = 0;
  Word size = 0;

  [[nodiscard]] bool holds(Word sp) const { return sp > base && sp - base <= size; }
};

enum class Wakeup : std::uint8_t { kWoken, kTimedOut, kInterrupted };

struct Task {
  int tid = 0;
  int hart = 0;  // that has last run it
  std::uint64_t affinity = ~std::uint64_t{0};
  Cycle cpu_time = 0;
  Word clears_at_exit = 0;
  Word robust_list = 0;
  std::array<char, 16> name{};

  // A system call that sleeps runs again when the thread wakes. `wakeup` then tells it why.
  std::optional<Word> sleeps_on{};
  std::uint32_t wake_mask = 0;
  Cycle deadline = kNever;
  std::uint64_t queue_order = 0;
  std::optional<Wakeup> wakeup{};
  Word bytes_written = 0;  // by a call that waits for room in a pipe

  SignalSet blocked = 0;
  std::optional<SignalSet> blocked_after_call{};  // the mask to restore after a call like ppoll
  SignalSet awaited = 0;                          // these wake it, though they are blocked
  SignalStack signal_stack{};
};

}  // namespace txc::riscv
