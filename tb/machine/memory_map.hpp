// Where the runtimes and the token handlers keep things in simulated memory.
#pragma once

#include "tb/machine/memory.hpp"

namespace txc {

// A workload's own data lies below the arenas.
inline constexpr Addr kArenas = 0x8000'0000;
inline constexpr Addr kArenaBytes = 1 << 24;
inline constexpr Addr kScratchBytes = 1 << 16;

inline constexpr Addr kTimerTicks = kRuntimeBase;

// For a program
inline constexpr Addr kFallbackLock = kRuntimeBase + 0x1000;
inline constexpr Addr kRunQueue = kRuntimeBase + 0x2000;
inline constexpr Addr kUndoLogs = kRuntimeBase + 0x10'0000;
inline constexpr Addr kUndoLogBytes = 1 << 20;

// For the token handlers, whose programs never take the lock
inline constexpr Addr kHandlerData = kRuntimeBase + 0x4'0000;
inline constexpr Addr kTokenLogs = kUndoLogs;

// For a loop
inline constexpr Addr kLoopControl = kRuntimeBase + 0x1000;
inline constexpr Addr kLoopSlots = kRuntimeBase + 0x2000;
inline constexpr Addr kHeldOutput = kRuntimeBase + 0x10'0000;
inline constexpr Addr kHeldOutputBytes = 1 << 16;
inline constexpr Addr kInputStream = kRuntimeBase + 0x100'0000;
inline constexpr Addr kOutputStream = kRuntimeBase + 0x200'0000;
inline constexpr Addr kInputBytes = kOutputStream - kInputStream;
inline constexpr Addr kOutputBytes = kOverflowBase - kOutputStream;

// The `n`th of several areas of one size. The odd gap between them makes each start in another
// cache set.
constexpr Addr nth_area(Addr base, Addr bytes, Addr n) {
  return base + n * (bytes + 41 * kLineBytes);
}

}  // namespace txc
