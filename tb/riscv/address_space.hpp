// What a program may do with each page. Addresses are not translated.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "tb/page_map.hpp"
#include "tb/riscv/executable.hpp"

namespace txc::riscv {

// From the top down: the runtime's memory, the undo log of a transaction under the lock, the first
// thread's stack, the heap, and the executable.
inline constexpr Addr kSerialLog = 0xe000'0000;
inline constexpr Addr kStackTop = kSerialLog - kPageBytes;
inline constexpr Addr kStackBytes = 8 << 20;
inline constexpr Addr kHeapEnd = kStackTop - kStackBytes - kPageBytes;

// Outside any speculative PC range.
inline constexpr Addr kKernelPc = kRuntimeBase;

class AddressSpace {
 public:
  enum Right : std::uint8_t { kRead = 1, kWrite = 2, kExecute = 4 };

  explicit AddressSpace(const Executable& executable) : rights_(kSerialLog / kPageBytes) {
    constexpr int kAll = kRead | kWrite | kExecute;
    if (executable.is_bare()) grant(kPageBytes, kSerialLog - kPageBytes, kAll);
    grant(kStackTop - kStackBytes, kStackBytes, kRead | kWrite);
    for (const Segment& segment : executable.segments) {
      const int rights =
          kRead | (segment.is_writable ? kWrite : 0) | (segment.is_code ? kExecute : 0);
      grant(segment.addr, segment.size, executable.is_bare() ? kAll : rights);
      used_ = std::max(used_, segment.addr + segment.size);
    }
  }

  [[nodiscard]] bool allows(std::uint64_t addr, std::uint64_t size, Right right) const {
    if (addr >= kSerialLog || size > kSerialLog - addr) return false;
    for (std::uint64_t page = addr / kPageBytes; page * kPageBytes < addr + size; ++page) {
      if ((rights_[page] & right) == 0) return false;
    }
    return true;
  }

  // Fresh pages of the heap. A gap lies below them, to catch a stack that overflows.
  std::optional<Addr> map(std::uint64_t bytes) {
    if (const auto spare = spares_.extract(bytes)) return spare.mapped();
    const Addr start = page_of(used_ + 2 * kPageBytes - 1);
    if (start > kHeapEnd || bytes > kHeapEnd - start) return std::nullopt;
    grant(start, bytes, kRead | kWrite);
    used_ = start + bytes;
    return start;
  }

  // They must hold zeros again.
  void take_back(Addr pages, std::uint64_t bytes) { spares_.emplace(bytes, pages); }

 private:
  void grant(Addr addr, Addr size, int rights) {
    for (Addr page = page_of(addr); page < addr + size; page += kPageBytes)
      rights_[page / kPageBytes] |= rights;
  }

  std::vector<std::uint8_t> rights_;
  std::multimap<std::uint64_t, Addr> spares_;  // by size
  Addr used_ = 0;
};

}  // namespace txc::riscv
