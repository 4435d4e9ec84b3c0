// The one global lock: a ticket lock, so that its waiters are served in order. Both of its counts
// lie in one word, which is in the read set of every hardware transaction.
#pragma once

#include "tb/machine/memory_map.hpp"
#include "tb/runtime/port_cpu.hpp"

namespace txc {

class FallbackLock {
 public:
  explicit FallbackLock(PortCpu& cpu) : cpu_(cpu) {}

  void acquire() {
    ticket_ = issued(cpu_.fetch_add(kFallbackLock, std::uint64_t{1} << 32));
    cpu_.await(kFallbackLock, [&](std::uint64_t word) { return served(word) == ticket_; });
  }

  void release() {
    cpu_.fence();
    cpu_.store(kFallbackLock, 4, ticket_ + 1);
  }

  // Whether no thread holds the lock or waits for it. A transaction that has seen it free aborts if
  // that changes.
  bool is_free() { return cpu_.branch(unwanted(cpu_.load(kFallbackLock, 8))); }

  // Waits until the lock is free. Gives up, and returns false, once it has changed hands this
  // often.
  bool await_free(std::uint32_t handovers) {
    const std::uint32_t first = served(cpu_.load(kFallbackLock, 8));
    bool free = false;
    cpu_.await(kFallbackLock, [&](std::uint64_t word) {
      free = unwanted(word);
      return free || served(word) - first >= handovers;
    });
    return free;
  }

 private:
  static std::uint32_t issued(std::uint64_t word) { return word >> 32; }
  static std::uint32_t served(std::uint64_t word) { return truncate(word, 4); }
  static bool unwanted(std::uint64_t word) { return issued(word) == served(word); }

  PortCpu& cpu_;
  std::uint32_t ticket_ = 0;
};

}  // namespace txc
