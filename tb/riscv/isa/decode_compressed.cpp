// The 16-bit instructions, each as the 32-bit one that it stands for.
#include <array>
#include <initializer_list>

#include "tb/riscv/isa/instruction.hpp"

namespace txc::riscv {
namespace {

constexpr Instruction kReserved{.kind = Kind::kIllegal};

// An immediate whose bits lie from bit `top` of the instruction down, in the order that the
// specification prints. A place of `kGap` is another field's.
constexpr int kGap = -1;
std::int32_t gather(std::uint32_t bits, std::initializer_list<int> places, int top = 12) {
  std::uint32_t value = 0;
  for (const int place : places) {
    if (place != kGap) value |= field(bits, top, top) << place;
    --top;
  }
  return static_cast<std::int32_t>(value);
}

// The same for one that has bit 12 of the instruction, and then bits 6 to 2.
std::int32_t gather_split(std::uint32_t bits, int first, std::initializer_list<int> rest) {
  return gather(bits, {first}) | gather(bits, rest, 6);
}

Instruction make(Kind kind, std::uint32_t rd, std::uint32_t rs1, std::uint32_t rs2,
                 std::int32_t immediate, std::uint32_t funct3 = 0) {
  return {.kind = kind,
          .rd = static_cast<std::uint8_t>(rd),
          .rs1 = static_cast<std::uint8_t>(rs1),
          .rs2 = static_cast<std::uint8_t>(rs2),
          .funct3 = static_cast<std::uint8_t>(funct3),
          .immediate = immediate};
}

Instruction with_immediate(Alu alu, std::uint32_t rd, std::uint32_t rs1, std::int32_t immediate) {
  Instruction in = make(Kind::kAluImmediate, rd, rs1, 0, immediate);
  in.alu = alu;
  return in;
}

Instruction with_register(Alu alu, std::uint32_t rd, std::uint32_t rs1, std::uint32_t rs2) {
  Instruction in = make(Kind::kAlu, rd, rs1, rs2, 0);
  in.alu = alu;
  return in;
}

Instruction narrow(Instruction in) {
  in.is_narrow = true;
  return in;
}

Instruction unless(bool is_reserved, const Instruction& in) { return is_reserved ? kReserved : in; }

Instruction quadrant_0(std::uint32_t bits) {
  const std::uint32_t base = 8 + field(bits, 9, 7);
  const std::uint32_t data = 8 + field(bits, 4, 2);
  const std::int32_t word = gather(bits, {5, 4, 3, kGap, kGap, kGap, 2, 6});
  const std::int32_t doubleword = gather(bits, {5, 4, 3, kGap, kGap, kGap, 7, 6});
  const std::int32_t frame = gather(bits, {5, 4, 9, 8, 7, 6, 2, 3});
  switch (field(bits, 15, 13)) {
    case 0:
      return unless(frame == 0, with_immediate(Alu::kAdd, data, kSp, frame));
    case 1:
      return make(Kind::kFloatLoad, data, base, 0, doubleword, 3);
    case 2:
      return make(Kind::kLoad, data, base, 0, word, 2);
    case 3:
      return make(Kind::kLoad, data, base, 0, doubleword, 3);
    case 5:
      return make(Kind::kFloatStore, 0, base, data, doubleword, 3);
    case 6:
      return make(Kind::kStore, 0, base, data, word, 2);
    case 7:
      return make(Kind::kStore, 0, base, data, doubleword, 3);
    default:
      return kReserved;
  }
}

Instruction arithmetic(std::uint32_t bits, std::int32_t immediate) {
  const std::uint32_t rd = 8 + field(bits, 9, 7);
  const std::uint32_t rs2 = 8 + field(bits, 4, 2);
  const std::uint32_t which = field(bits, 6, 5);
  if (const std::uint32_t group = field(bits, 11, 10); group < 3)
    return with_immediate(std::array{Alu::kSrl, Alu::kSra, Alu::kAnd}.at(group), rd, rd, immediate);
  if (field(bits, 12, 12) == 0)
    return with_register(std::array{Alu::kSub, Alu::kXor, Alu::kOr, Alu::kAnd}.at(which), rd, rd,
                         rs2);
  return unless(which > 1, narrow(with_register(which == 0 ? Alu::kSub : Alu::kAdd, rd, rd, rs2)));
}

Instruction quadrant_1(std::uint32_t bits) {
  const std::uint32_t rd = field(bits, 11, 7);
  const std::int32_t small = signed_bits(gather_split(bits, 5, {4, 3, 2, 1, 0}), 6);
  const std::int32_t frame = signed_bits(gather_split(bits, 9, {4, 6, 8, 7, 5}), 10);
  const std::int32_t jump = signed_bits(gather(bits, {11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5}), 12);
  const std::int32_t branch =
      signed_bits(gather(bits, {8, 4, 3, kGap, kGap, kGap, 7, 6, 2, 1, 5}), 9);
  switch (field(bits, 15, 13)) {
    case 0:
      return with_immediate(Alu::kAdd, rd, rd, small);
    case 1:
      return unless(rd == 0, narrow(with_immediate(Alu::kAdd, rd, rd, small)));
    case 2:
      return with_immediate(Alu::kAdd, rd, 0, small);
    case 3:
      return unless(small == 0, rd == kSp ? with_immediate(Alu::kAdd, kSp, kSp, frame)
                                          : with_immediate(Alu::kAdd, rd, 0, small * 4096));
    case 4:
      return arithmetic(bits, small);
    case 5:
      return make(Kind::kJal, 0, 0, 0, jump);
    default:
      return make(Kind::kBranch, 0, 8 + field(bits, 9, 7), 0, branch, field(bits, 13, 13));
  }
}

Instruction jump_or_move(std::uint32_t bits, std::uint32_t rd, std::uint32_t rs2) {
  const bool is_second_form = field(bits, 12, 12) != 0;
  if (rs2 != 0) return with_register(Alu::kAdd, rd, is_second_form ? rd : 0, rs2);
  if (rd != 0) return make(Kind::kJalr, is_second_form ? kRa : 0, rd, 0, 0);
  return unless(!is_second_form, {.kind = Kind::kEbreak});
}

Instruction quadrant_2(std::uint32_t bits) {
  const std::uint32_t rd = field(bits, 11, 7);
  const std::uint32_t rs2 = field(bits, 6, 2);
  const std::int32_t loaded_doubleword = gather_split(bits, 5, {4, 3, 8, 7, 6});
  const std::int32_t stored_doubleword = gather(bits, {5, 4, 3, 8, 7, 6});
  switch (field(bits, 15, 13)) {
    case 0:
      return with_immediate(Alu::kSll, rd, rd, gather_split(bits, 5, {4, 3, 2, 1, 0}));
    case 1:
      return make(Kind::kFloatLoad, rd, kSp, 0, loaded_doubleword, 3);
    case 2:
      return unless(rd == 0,
                    make(Kind::kLoad, rd, kSp, 0, gather_split(bits, 5, {4, 3, 2, 7, 6}), 2));
    case 3:
      return unless(rd == 0, make(Kind::kLoad, rd, kSp, 0, loaded_doubleword, 3));
    case 4:
      return jump_or_move(bits, rd, rs2);
    case 5:
      return make(Kind::kFloatStore, 0, kSp, rs2, stored_doubleword, 3);
    case 6:
      return make(Kind::kStore, 0, kSp, rs2, gather(bits, {5, 4, 3, 2, 7, 6}), 2);
    default:
      return make(Kind::kStore, 0, kSp, rs2, stored_doubleword, 3);
  }
}

}  // namespace

Instruction decode_compressed(std::uint32_t bits) {
  Instruction in = std::array{quadrant_0, quadrant_1, quadrant_2}.at(field(bits, 1, 0))(bits);
  in.length = 2;
  in.bits = bits;
  return in;
}

}  // namespace txc::riscv
