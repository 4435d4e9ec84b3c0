// The 32-bit instructions.
#include <algorithm>
#include <array>
#include <utility>

#include "tb/riscv/isa/instruction.hpp"

namespace txc::riscv {
namespace {

enum Opcode : std::uint32_t {
  kOpLoad = 0x03,
  kOpLoadFp = 0x07,
  kOpCustom0 = 0x0b,
  kOpMiscMem = 0x0f,
  kOpImm = 0x13,
  kOpAuipc = 0x17,
  kOpImm32 = 0x1b,
  kOpStore = 0x23,
  kOpStoreFp = 0x27,
  kOpAmo = 0x2f,
  kOpReg = 0x33,
  kOpLui = 0x37,
  kOpReg32 = 0x3b,
  kOpMadd = 0x43,
  kOpMsub = 0x47,
  kOpNmsub = 0x4b,
  kOpNmadd = 0x4f,
  kOpFp = 0x53,
  kOpBranch = 0x63,
  kOpJalr = 0x67,
  kOpJal = 0x6f,
  kOpSystem = 0x73,
};

Kind legal_if(bool condition, Kind kind) { return condition ? kind : Kind::kIllegal; }

std::int32_t store_offset(std::uint32_t bits) {
  return signed_bits(field(bits, 31, 25) << 5 | field(bits, 11, 7), 12);
}

std::int32_t branch_offset(std::uint32_t bits) {
  return signed_bits(field(bits, 31, 31) << 12 | field(bits, 7, 7) << 11 |
                         field(bits, 30, 25) << 5 | field(bits, 11, 8) << 1,
                     13);
}

std::int32_t jump_offset(std::uint32_t bits) {
  return signed_bits(field(bits, 31, 31) << 20 | field(bits, 19, 12) << 12 |
                         field(bits, 20, 20) << 11 | field(bits, 30, 21) << 1,
                     21);
}

// `funct7` picks among the base operations, those of M, and the two alternatives.
bool choose_alu(Instruction& in, std::uint32_t funct7) {
  const bool has_alternative = in.funct3 == 0 || in.funct3 == 5;
  if (funct7 > 1 && !(funct7 == 0x20 && has_alternative)) return false;
  in.alu = static_cast<Alu>(8 * std::min(funct7, 2U) + in.funct3);
  const bool has_narrow_form =
      funct7 == 1 ? in.funct3 == 0 || in.funct3 >= 4 : has_alternative || in.funct3 == 1;
  return !in.is_narrow || has_narrow_form;
}

bool choose_immediate_alu(Instruction& in) {
  if (in.funct3 != 1 && in.funct3 != 5) return choose_alu(in, 0);
  const std::uint32_t above_amount = field(in.bits, 31, 25) & (in.is_narrow ? ~0U : ~1U);
  return above_amount != 1 && choose_alu(in, above_amount);
}

bool choose_atomic(Instruction& in) {
  using Code = std::pair<std::uint32_t, Op>;
  constexpr std::array<Code, 11> kCodes = {{{0x00, Op::kAdd},
                                            {0x01, Op::kSwap},
                                            {0x02, Op::kLr},
                                            {0x03, Op::kSc},
                                            {0x04, Op::kXor},
                                            {0x08, Op::kOr},
                                            {0x0c, Op::kAnd},
                                            {0x10, Op::kMin},
                                            {0x14, Op::kMax},
                                            {0x18, Op::kMinU},
                                            {0x1c, Op::kMaxU}}};
  const auto* code = std::ranges::find(kCodes, field(in.bits, 31, 27), &Code::first);
  if (code == kCodes.end()) return false;
  in.atomic = code->second;
  return (in.funct3 == 2 || in.funct3 == 3) && (in.atomic != Op::kLr || in.rs2 == 0);
}

bool choose_float(Instruction& in) {
  const std::uint32_t format = field(in.bits, 26, 25);
  const bool rounds = in.funct3 <= 4 || in.funct3 == kDynamicRounding;
  in.is_narrow = format == 0;
  const auto choose = [&](FloatOp op, bool is_legal) {
    in.float_op = op;
    return is_legal && format < 2;
  };
  if (field(in.bits, 6, 0) != kOpFp) return choose(FloatOp::kMultiplyAdd, rounds);
  switch (const std::uint32_t funct5 = field(in.bits, 31, 27)) {
    case 0x04:
      return choose(FloatOp::kInjectSign, in.funct3 < 3);
    case 0x05:
      return choose(FloatOp::kMinMax, in.funct3 < 2);
    case 0x08:
      return choose(FloatOp::kFromOtherFormat, rounds && in.rs2 == 1 - format);
    case 0x0b:
      return choose(FloatOp::kSquareRoot, rounds && in.rs2 == 0);
    case 0x14:
      return choose(FloatOp::kCompare, in.funct3 < 3);
    case 0x18:
      return choose(FloatOp::kToInteger, rounds && in.rs2 < 4);
    case 0x1a:
      return choose(FloatOp::kFromInteger, rounds && in.rs2 < 4);
    case 0x1c:
      return choose(FloatOp::kMoveOrClassify, in.funct3 < 2 && in.rs2 == 0);
    case 0x1e:
      return choose(FloatOp::kMoveFromInteger, in.funct3 == 0 && in.rs2 == 0);
    default:  // the four of arithmetic are in order
      return choose(static_cast<FloatOp>(funct5 % 4), rounds && funct5 < 4);
  }
}

Kind system_kind(const Instruction& in) {
  if ((in.bits & 0xfe00'7fff) == 0x1200'0073) return Kind::kSfence;
  switch (in.bits) {
    case 0x0000'0073:
      return Kind::kEcall;
    case 0x0010'0073:
      return Kind::kEbreak;
    case 0x3020'0073:
      return Kind::kMret;
    case 0x1020'0073:
      return Kind::kSret;
    case 0x1050'0073:
      return Kind::kWfi;
    default:
      return legal_if(in.funct3 % 4 != 0, Kind::kCsr);
  }
}

// Fills in what depends on the opcode.
Kind classify(Instruction& in) {
  constexpr std::uint32_t kPause = 0x0100'000f;
  const std::uint32_t bits = in.bits;
  const std::uint32_t opcode = field(bits, 6, 0);
  in.is_narrow = opcode == kOpImm32 || opcode == kOpReg32;
  switch (opcode) {
    case kOpReg:
    case kOpReg32:
      return legal_if(choose_alu(in, field(bits, 31, 25)), Kind::kAlu);
    case kOpImm:
    case kOpImm32:
      return legal_if(choose_immediate_alu(in), Kind::kAluImmediate);
    case kOpLui:
    case kOpAuipc:
      in.immediate = static_cast<std::int32_t>(bits & ~0xfffU);
      in.rs1 = 0;
      return opcode == kOpLui ? Kind::kAluImmediate : Kind::kAuipc;
    case kOpJal:
      in.immediate = jump_offset(bits);
      return Kind::kJal;
    case kOpJalr:
      return legal_if(in.funct3 == 0, Kind::kJalr);
    case kOpBranch:
      in.immediate = branch_offset(bits);
      return legal_if(in.funct3 / 2 != 1, Kind::kBranch);
    case kOpLoad:
      return legal_if(in.funct3 != 7, Kind::kLoad);
    case kOpStore:
      in.immediate = store_offset(bits);
      return legal_if(in.funct3 < 4, Kind::kStore);
    case kOpLoadFp:
      return legal_if(in.funct3 / 2 == 1, Kind::kFloatLoad);
    case kOpStoreFp:
      in.immediate = store_offset(bits);
      return legal_if(in.funct3 / 2 == 1, Kind::kFloatStore);
    case kOpMadd:
    case kOpMsub:
    case kOpNmsub:
    case kOpNmadd:
    case kOpFp:
      return legal_if(choose_float(in), Kind::kFloat);
    case kOpAmo:
      return legal_if(choose_atomic(in), Kind::kAtomic);
    case kOpMiscMem:
      if (bits == kPause) return Kind::kPause;
      return legal_if(in.funct3 < 2, in.funct3 == 0 ? Kind::kFence : Kind::kFenceI);
    case kOpSystem:
      in.immediate = static_cast<std::int32_t>(field(bits, 31, 20));
      return system_kind(in);
    case kOpCustom0:
      in.immediate = static_cast<std::int32_t>(field(bits, 31, 25));
      return legal_if(in.funct3 == 0, Kind::kCustom);
    default:
      return Kind::kIllegal;
  }
}

}  // namespace

Instruction decode(std::uint32_t bits) {
  Instruction in{.rd = static_cast<std::uint8_t>(field(bits, 11, 7)),
                 .rs1 = static_cast<std::uint8_t>(field(bits, 19, 15)),
                 .rs2 = static_cast<std::uint8_t>(field(bits, 24, 20)),
                 .funct3 = static_cast<std::uint8_t>(field(bits, 14, 12)),
                 .immediate = signed_bits(field(bits, 31, 20), 12),
                 .bits = bits};
  in.kind = classify(in);
  return in;
}

}  // namespace txc::riscv
