// A thread's registers, which an abort restores and a signal frame saves.
#pragma once

#include <array>

#include "tb/riscv/isa/instruction.hpp"

namespace txc::riscv {

using Registers = std::array<Word, 32>;

struct RegisterFile {
  Registers x{};  // register 0 is written like the others, and then cleared
  Registers f{};
  std::uint8_t fflags = 0;
  std::uint8_t frm = 0;

  [[nodiscard]] Word fcsr() const { return frm << 5 | fflags; }
  void set_fcsr(Word value) {
    fflags = value & 31;
    frm = value >> 5 & 7;
  }
};

// NaN boxing: a single-precision value fills the upper half of its register with ones.
constexpr Word nan_boxed(Word value, int size) {
  return size == 4 ? value | ~Word{0} << 32 : value;
}

}  // namespace txc::riscv
