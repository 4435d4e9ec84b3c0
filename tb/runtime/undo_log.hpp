// The old values that a transaction under the fallback lock has overwritten. The log is a stack in
// simulated memory, so its owner supplies the loads and stores, and pays for them.
#pragma once

#include "tb/machine/operation.hpp"

namespace txc {

class UndoLog {
 public:
  UndoLog(Addr start, Addr bytes) : start_(start), top_(start), end_(start + bytes) {}

  [[nodiscard]] bool is_empty() const { return top_ == start_; }
  [[nodiscard]] bool is_full() const { return top_ == end_; }

  // `store_word(addr, word)` writes eight bytes of the log.
  void push(Addr addr, int size, std::uint64_t old_value, const auto& store_word) {
    store_word(top_, static_cast<std::uint64_t>(size) << 32 | addr);
    store_word(top_ + 8, old_value);
    top_ += kEntryBytes;
  }

  // Removes the newest entry, and returns the store that restores its old value. `load_word(addr)`
  // reads eight bytes of the log.
  Request pop(const auto& load_word) {
    top_ -= kEntryBytes;
    const std::uint64_t place = load_word(top_);
    return {.op = Op::kStore,
            .addr = static_cast<Addr>(place),
            .size = static_cast<std::uint8_t>(place >> 32),
            .data = load_word(top_ + 8)};
  }

 private:
  // One word has the size above the address, and the next has the old value.
  static constexpr Addr kEntryBytes = 16;

  Addr start_;
  Addr top_;
  Addr end_;
};

}  // namespace txc
