// The one undo log, of a transaction under the lock. It lies in simulated memory, and its accesses
// are not counted.
#pragma once

#include "tb/riscv/physical_memory.hpp"
#include "tb/riscv/thread.hpp"

namespace txc::riscv {

struct UndoLog {
  // Whether this thread's store to a virtual address must be logged. A paused log still takes those
  // to new stack frames, which may lie where the checkpoint's did.
  [[nodiscard]] bool takes(const Thread& thread, Word addr) const {
    return owner == &thread && (paused_at == 0 || (addr >= thread.x[kSp] && addr < paused_at));
  }

  // Each is given the program's store. The first loads its old value. They throw Fault.
  void add(Bus& bus, const Request& store);
  void add(Bus& bus, const Request& store, Word old);
  // Puts the old values back, newest first.
  void undo(Bus& bus, Addr pc) const;

  const Thread* owner = nullptr;
  Addr end = kSerialLog;
  Word paused_at = 0;  // the top of the stack frame that has paused it
};

}  // namespace txc::riscv
