// A thread that waits for a pipe wakes when any pipe changes, and looks again.
#pragma once

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {

// No futex has this address.
constexpr Word kAnyPipe = 1;

inline SystemCall::Result await_pipes(SystemCall& call, Cycle deadline = kNever) {
  call.process.threads.enqueue(call.thread, kAnyPipe);
  return call.sleep(deadline);
}

inline void stir_pipes(SystemCall& call) { call.process.threads.wake(kAnyPipe, kMaxThreads); }

}  // namespace txc::riscv
