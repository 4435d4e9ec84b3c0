// RV64GC, decoded.
#pragma once

#include <cstdint>

#include "tb/model/pins.hpp"

namespace txc::riscv {

using Word = std::uint64_t;

// Registers, by their names in the calling convention.
inline constexpr std::uint32_t kRa = 1;
inline constexpr std::uint32_t kSp = 2;
inline constexpr std::uint32_t kTp = 4;
inline constexpr std::uint32_t kA0 = 10;
inline constexpr std::uint32_t kA7 = 17;

// The low three bits of each are its funct3.
enum class Alu : std::uint8_t {
  // clang-format off
  kAdd, kSll, kSlt, kSltu, kXor, kSrl, kOr, kAnd,
  kMul, kMulh, kMulhsu, kMulhu, kDiv, kDivu, kRem, kRemu,
  kSub = 16, kSra = 21,
  // clang-format on
};

// Those from kCompare on write an integer register.
enum class FloatOp : std::uint8_t {
  // clang-format off
  kAdd, kSubtract, kMultiply, kDivide, kSquareRoot, kMultiplyAdd, kInjectSign, kMinMax,
  kFromOtherFormat, kFromInteger, kMoveFromInteger, kCompare, kToInteger, kMoveOrClassify,
  // clang-format on
};

// This value of the `rm` field selects the rounding mode in `frm`.
inline constexpr std::uint8_t kDynamicRounding = 7;

enum class Kind : std::uint8_t {
  kUndecoded,
  kIllegal,
  kAlu,
  kAluImmediate,  // LUI too
  kAuipc,
  kJal,
  kJalr,
  kBranch,
  kLoad,
  kStore,
  kAtomic,
  kFloatLoad,
  kFloatStore,
  kFloat,
  kFence,
  kFenceI,
  kPause,
  kEcall,
  kEbreak,
  kMret,
  kSret,
  kSfence,
  kWfi,
  kCsr,
  kCustom,
};

struct Instruction {
  Kind kind = Kind::kUndecoded;
  std::uint8_t length = 4;  // bytes
  std::uint8_t rd = 0;
  std::uint8_t rs1 = 0;
  std::uint8_t rs2 = 0;
  std::uint8_t funct3 = 0;
  Alu alu = Alu::kAdd;
  bool is_narrow = false;  // it computes in 32 bits
  FloatOp float_op = FloatOp::kAdd;
  Op atomic = Op::kSwap;
  std::int32_t immediate = 0;  // or a CSR's number, or a custom instruction's
  std::uint32_t bits = 0;      // as fetched

  // Of a load, a store or an atomic.
  [[nodiscard]] int size() const { return 1 << (funct3 & 3); }
};

constexpr std::uint32_t field(std::uint32_t bits, int high, int low) {
  return bits >> low & ((std::uint32_t{2} << (high - low)) - 1);
}

// The low `width` bits, as a signed number.
constexpr std::int32_t signed_bits(std::uint32_t bits, int width) {
  return static_cast<std::int32_t>(bits << (32 - width)) >> (32 - width);
}

constexpr bool is_compressed(std::uint32_t bits) { return (bits & 3) != 3; }

Instruction decode(std::uint32_t bits);
Instruction decode_compressed(std::uint32_t bits);

}  // namespace txc::riscv
