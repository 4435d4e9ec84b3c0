// Checks what the hardware stores to the logs against the transactions' accesses. Each token needs
// an entry, and so does each store with a byte whose old value the log lacks. Nothing else may be
// stored.
#pragma once

#include <deque>
#include <map>
#include <unordered_map>
#include <vector>

#include "verif/checkers/footprint.hpp"

namespace txc {

class LogChecker {
 public:
  explicit LogChecker(int harts) : logs_(harts) {}

  // The hart's L1 has performed a store to the log, or has found that memory fails it.
  void note_store(int hart, Addr addr, std::uint64_t value, bool has_failed);
  // An access of the hart's transaction has taken effect.
  void note_access(int hart, const Operation& access);
  void begin(int hart, std::uint32_t tag);
  void restore(int hart, std::uint32_t tag) { logs_.at(hart).tag = tag; }

  // Call this first, for each answer to a barrier. Throws Failure.
  void check_barrier(int hart, const Operation& barrier);

 private:
  struct Log {
    Addr origin = 0;
    std::uint32_t tag = 0;
    std::uint32_t tokens = 0;  // the entries that have been checked
    std::uint32_t stores = 0;
    bool has_failed = false;
    std::deque<Operation> accesses{};           // whose entries have yet to be checked
    std::map<Addr, std::uint64_t> words{};      // that no access has yet accounted for
    std::unordered_map<Addr, ByteSet> saved{};  // by line
  };

  static void check_accesses(Log& log, Cycle before, const Operation& barrier);
  static bool take_token_entry(Log& log, const Operation& access);
  static bool take_store_entry(Log& log, const Operation& store);

  std::vector<Log> logs_;
};

}  // namespace txc
