#pragma once

#include <cstdint>
#include <string>

namespace txc::riscv {

// What an access needs of its page. The numbers are those of Linux's PROT_ flags, of a page-table
// entry's bits above the first, and of a PMP entry's. The kernel may need none.
enum Right : std::uint8_t { kNoRight = 0, kRead = 1, kWrite = 2, kExecute = 4 };

// An instruction cannot complete.
struct Fault {
  // The numbers are mcause's.
  enum class Reason : std::uint8_t {
    kFetch = 1,
    kIllegal = 2,
    kBreakpoint = 3,
    kLoadMisaligned = 4,
    kLoad = 5,
    kStoreMisaligned = 6,
    kStore = 7,
    kUserEcall = 8,  // the mode's number adds to it
    kFetchPage = 12,
    kLoadPage = 13,
    kStorePage = 15,
  };

  static Reason of_access(Right right) {
    return right == kExecute ? Reason::kFetch : right == kRead ? Reason::kLoad : Reason::kStore;
  }
  static Reason of_page(Right right) {
    if (right == kExecute) return Reason::kFetchPage;
    return right == kRead ? Reason::kLoadPage : Reason::kStorePage;
  }

  Reason reason;
  std::uint64_t value;  // for mtval
  std::string what;
};

}  // namespace txc::riscv
