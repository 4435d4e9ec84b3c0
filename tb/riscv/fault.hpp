#pragma once

#include <cstdint>
#include <string>

namespace txc::riscv {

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
    kEcall = 11,
  };

  Reason reason;
  std::uint64_t value;  // for mtval
  std::string what;
};

}  // namespace txc::riscv
