// What instructions compute from their registers alone.
#pragma once

#include "tb/machine/memory.hpp"
#include "tb/riscv/isa/registers.hpp"

namespace txc::riscv {

constexpr Word high_half(__int128 a, __int128 b) {
  return static_cast<Word>(static_cast<unsigned __int128>(a) * static_cast<unsigned __int128>(b) >>
                           64);
}

// On the low `size` bytes of the operands. No division traps: each special case has its result.
[[gnu::always_inline]] constexpr Word compute(Alu alu, Word a, Word b, int size) {
  const std::int64_t signed_a = sign_extend(a, size);
  const std::int64_t signed_b = sign_extend(b, size);
  const Word amount = b & (8 * size - 1);
  a = truncate(a, size);
  b = truncate(b, size);
  switch (alu) {
    case Alu::kAdd:
      return a + b;
    case Alu::kSub:
      return a - b;
    case Alu::kSll:
      return a << amount;
    case Alu::kSrl:
      return a >> amount;
    case Alu::kSra:
      return signed_a >> amount;
    case Alu::kSlt:
      return static_cast<Word>(signed_a < signed_b);
    case Alu::kSltu:
      return static_cast<Word>(a < b);
    case Alu::kXor:
      return a ^ b;
    case Alu::kOr:
      return a | b;
    case Alu::kAnd:
      return a & b;
    case Alu::kMul:
      return a * b;
    case Alu::kMulh:
      return high_half(signed_a, signed_b);
    case Alu::kMulhsu:
      return high_half(signed_a, b);
    case Alu::kMulhu:
      return high_half(a, b);
    case Alu::kDiv:
      if (signed_b == -1) return -a;
      return b == 0 ? -1 : signed_a / signed_b;
    case Alu::kDivu:
      return b == 0 ? ~Word{0} : a / b;
    case Alu::kRem:
      if (signed_b == -1) return 0;
      return b == 0 ? signed_a : signed_a % signed_b;
    case Alu::kRemu:
      return b == 0 ? a : a % b;
  }
  return 0;
}

// Of an instruction that is kAlu, kAluImmediate or kAuipc.
constexpr Word result_of(const Instruction& in, const Registers& x, Word pc) {
  const Word a = in.kind == Kind::kAuipc ? pc : x[in.rs1];
  const Word b = in.kind == Kind::kAlu ? x[in.rs2] : static_cast<Word>(in.immediate);
  return in.is_narrow ? sign_extend(compute(in.alu, a, b, 4), 4) : compute(in.alu, a, b, 8);
}

constexpr bool is_taken(int funct3, Word a, Word b) {
  const bool is_inverted = funct3 % 2 != 0;
  if (funct3 < 2) return (a == b) != is_inverted;
  return (funct3 < 6 ? sign_extend(a, 8) < sign_extend(b, 8) : a < b) != is_inverted;
}

}  // namespace txc::riscv
