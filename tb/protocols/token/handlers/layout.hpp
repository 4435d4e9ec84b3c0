// Where the token handlers keep things in simulated memory.
#pragma once

#include <vector>

#include "tb/config.hpp"
#include "tb/machine/memory_map.hpp"
#include "tb/machine/page_map.hpp"

namespace txc {

inline constexpr Addr kLineLocks = 64;
inline constexpr Addr kHybridTableWords = 1 << 14;

constexpr Addr handler_line(Addr index) { return kHandlerData + index * kLineBytes; }

constexpr Addr descriptor_of(int thread) { return handler_line(thread); }
// Which thread the hart runs, and since when.
constexpr Addr running_thread_of(int hart) { return handler_line(kMaxThreads + hart); }
// Held by the one handler that may make the line busy.
constexpr Addr lock_of(Addr line) {
  return handler_line(kMaxThreads + kMaxCores + line / kLineBytes % kLineLocks);
}
// The lazy clearings that have no busy buffer.
inline constexpr Addr kExcessClearings = handler_line(kMaxThreads + kMaxCores + kLineLocks);
inline constexpr Addr kPageMoverLock = kExcessClearings + kLineBytes;
// 1 + the address of the page that is moving, or 0; and how many harts have yet to heed that.
inline constexpr Addr kMovingPage = kPageMoverLock + kLineBytes;
inline constexpr Addr kShootdownsLeft = kMovingPage + kLineBytes;
// A page whose frame is free.
inline constexpr Addr kSparePage = kHandlerData + 4 * kPageBytes;
inline constexpr Addr kHybridTable = kSparePage + kPageBytes;

// The threads share out the rest of the address space, up to the token table: a third for tokens,
// and two for old values.
struct LogArea {
  LogArea(const Config& config, int thread)
      : entries(((config.has_token_table() ? kTokenTableBase : 0) - kTokenLogs) /
                    config.software_threads() / 24 / 8 * 8 -
                128),
        tokens(nth_area(kTokenLogs, 24 * entries, thread)),
        writes(tokens + 8 * entries) {}

  // Whether `addr` is the first word of a store's entry, which holds the address of that store.
  [[nodiscard]] bool is_write_entry(Addr addr) const {
    return addr >= writes && addr - writes < 16 * entries && (addr - writes) % 16 == 0;
  }

  Addr entries;
  Addr tokens;
  Addr writes;
};

// The lines that any program which has run for a while would have in the L2.
inline std::vector<Addr> warm_handler_lines(const Config& config) {
  const Addr fair_share = config.l2.sets * config.l2.ways / 12 / config.software_threads();
  std::vector<Addr> lines = {kExcessClearings};
  for (int hart = 0; hart < config.harts(); ++hart) lines.push_back(running_thread_of(hart));
  for (Addr lock = 0; lock < kLineLocks; ++lock) lines.push_back(lock_of(lock * kLineBytes));
  for (int thread = 0; thread < config.software_threads(); ++thread) {
    const LogArea area(config, thread);
    lines.push_back(descriptor_of(thread));
    for (Addr i = 0; i < std::min<Addr>(fair_share, 32); ++i) {
      lines.insert(lines.end(), {area.tokens + i * kLineBytes, area.writes + 2 * i * kLineBytes,
                                 area.writes + (2 * i + 1) * kLineBytes});
    }
  }
  for (Addr byte = 0; config.tokentm.hybrid && byte < 8 * kHybridTableWords; byte += kLineBytes)
    lines.push_back(kHybridTable + byte);
  return lines;
}

}  // namespace txc
