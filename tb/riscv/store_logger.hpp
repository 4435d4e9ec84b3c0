// Decides which of a program's stores go into the undo log, and makes the log's accesses on a
// hart's bus. No figure counts those accesses.
#pragma once

#include "tb/riscv/physical_memory.hpp"
#include "tb/riscv/thread.hpp"
#include "tb/runtime/undo_log.hpp"

namespace txc::riscv {

struct StoreLogger {
  // Whether this thread's store to a virtual address must be logged. While logging is paused,
  // stores to new stack frames still are, as those may overlay the checkpoint's frames.
  [[nodiscard]] bool must_log(const Thread& thread, Word addr) const {
    return owner == &thread && (paused_at == 0 || (addr >= thread.x[kSp] && addr < paused_at));
  }

  // Logs what `store` overwrites. Loads that value if it is not given. Throws Fault.
  void add(Bus& bus, const Request& store, std::optional<Word> old_value = {});
  // Puts the old values back, newest first.
  void roll_back(Bus& bus, Addr pc);

  const Thread* owner = nullptr;  // the thread that holds the lock, if it keeps a log
  Word paused_at = 0;             // the top of the stack frame that has paused logging
  UndoLog log{kSerialLog, kRuntimeBase - kSerialLog};
};

}  // namespace txc::riscv
