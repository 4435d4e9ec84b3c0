// Where a field of one of the RTL's packed structs lies. spec/cpp.py generates these from the RTL.
#pragma once

#include <cstdint>

namespace txc {

struct BitField {
  int lsb;
  int bits;

  [[nodiscard]] constexpr int of(std::uint64_t word) const {
    return static_cast<int>(word >> lsb & ((std::uint64_t{1} << bits) - 1));
  }
  [[nodiscard]] constexpr bool is_set_in(std::uint64_t word) const { return of(word) != 0; }
};

}  // namespace txc
