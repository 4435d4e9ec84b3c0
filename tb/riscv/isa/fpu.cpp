#include "tb/riscv/isa/fpu.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <limits>

#include "tb/machine/memory.hpp"
#include "tb/riscv/isa/ieee.hpp"

namespace txc::riscv {
namespace {

// One instruction, whose format is that of the host's type Float.
template <typename Float>
class FloatOperation {
 public:
  FloatOperation(const Instruction& in, RegisterFile& registers, Rounding rounding)
      : in_(in), registers_(registers), rounding_(rounding) {}

  void execute() {
    if (in_.float_op >= FloatOp::kCompare) {
      registers_.x[in_.rd] = integer_result();
    } else {
      registers_.f[in_.rd] = nan_boxed(float_result(), sizeof(Float));
    }
  }

 private:
  static constexpr bool kIsSingle = sizeof(Float) == 4;
  static constexpr FloatFormat kFormat = kIsSingle ? kSingle : kDouble;
  using Pattern = std::conditional_t<kIsSingle, std::uint32_t, std::uint64_t>;

  [[nodiscard]] Word operand(int number, bool is_single = kIsSingle) const {
    const Word value = registers_.f[number];
    if (!is_single) return value;
    return value == nan_boxed(value, 4) ? truncate(value, 4) : kSingle.canonical_nan();
  }
  Ieee ieee() { return {kFormat, rounding_, registers_.fflags}; }

  // In the usual rounding mode, a result that is well within range can raise no flag but inexact.
  // If that flag is set already, the host's far faster arithmetic gives the same result and flags.
  template <typename OnHost, typename... Bits>
  Word arithmetic(OnHost on_host, Word (Ieee::*exactly)(Bits...), Bits... operands) {
    if (rounding_ == Rounding::kNearestEven && (registers_.fflags & Ieee::kInexact) != 0) {
      const Float result = on_host(std::bit_cast<Float>(static_cast<Pattern>(operands))...);
      if (std::isfinite(result) && std::abs(result) > std::numeric_limits<Float>::min())
        return std::bit_cast<Pattern>(result);
    }
    return (ieee().*exactly)(operands...);
  }

  Word float_result() {
    const Word a = operand(in_.rs1);
    const Word b = operand(in_.rs2);
    const auto negated_if = [](bool negates, Word value) {
      return negates ? value ^ kFormat.sign() : value;
    };
    switch (in_.float_op) {
      case FloatOp::kAdd:
      case FloatOp::kSubtract:
        return arithmetic(std::plus{}, &Ieee::add, a,
                          negated_if(in_.float_op == FloatOp::kSubtract, b));
      case FloatOp::kMultiply:
        return arithmetic(std::multiplies{}, &Ieee::multiply, a, b);
      case FloatOp::kDivide:
        return arithmetic(std::divides{}, &Ieee::divide, a, b);
      case FloatOp::kSquareRoot:
        return arithmetic([](Float x) { return std::sqrt(x); }, &Ieee::square_root, a);
      case FloatOp::kMultiplyAdd:  // two bits of its opcode negate the product and the addend
        return arithmetic([](Float x, Float y, Float z) { return std::fma(x, y, z); },
                          &Ieee::multiply_add, negated_if(field(in_.bits, 3, 3) != 0, a), b,
                          negated_if(field(in_.bits, 2, 2) != 0, operand(field(in_.bits, 31, 27))));
      case FloatOp::kInjectSign:
        return kFormat.magnitude(a) | (std::array{b, ~b, a ^ b}.at(in_.funct3) & kFormat.sign());
      case FloatOp::kMinMax:
        return ieee().minimum_or_maximum(a, b, in_.funct3 == 1);
      case FloatOp::kFromOtherFormat:
        return ieee().from_format(kIsSingle ? kDouble : kSingle, operand(in_.rs1, !kIsSingle));
      case FloatOp::kFromInteger: {
        const Word value = registers_.x[in_.rs1];
        return ieee().from_integer(is_signed() ? __int128{sign_extend(value, integer_size())}
                                               : __int128{truncate(value, integer_size())});
      }
      default:
        return registers_.x[in_.rs1];
    }
  }

  Word integer_result() {
    const Word a = operand(in_.rs1);
    if (in_.float_op == FloatOp::kCompare) {
      const std::partial_ordering order = ieee().compare(a, operand(in_.rs2), in_.funct3 != 2);
      const std::array answers = {std::is_lteq(order), std::is_lt(order), std::is_eq(order)};
      return answers.at(in_.funct3) ? 1 : 0;
    }
    if (in_.float_op == FloatOp::kToInteger) {
      const __int128 values = __int128{1} << (8 * integer_size());
      const __int128 least = is_signed() ? -values / 2 : 0;
      return sign_extend(ieee().to_integer(a, least, least + values - 1), integer_size());
    }
    return in_.funct3 == 1 ? ieee().classify(a) : sign_extend(registers_.f[in_.rs1], sizeof(Float));
  }

  // A conversion names its integer type in place of rs2.
  [[nodiscard]] bool is_signed() const { return in_.rs2 % 2 == 0; }
  [[nodiscard]] int integer_size() const { return in_.rs2 < 2 ? 4 : 8; }

  const Instruction& in_;
  RegisterFile& registers_;
  Rounding rounding_;
};

}  // namespace

bool execute_float(const Instruction& in, RegisterFile& registers) {
  const auto rounding =
      static_cast<Rounding>(in.funct3 == kDynamicRounding ? registers.frm : in.funct3);
  if (rounding > Rounding::kNearestMax) return false;
  if (in.is_narrow) {
    FloatOperation<float>(in, registers, rounding).execute();
  } else {
    FloatOperation<double>(in, registers, rounding).execute();
  }
  return true;
}

}  // namespace txc::riscv
