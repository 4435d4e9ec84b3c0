// Random operands that reach the corner cases of integer and floating-point arithmetic.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "tb/support/rng.hpp"

namespace txc::generator {

using Bits = std::uint64_t;
using Operands = std::array<Bits, 3>;

constexpr Bits low_bits(int count) { return count >= 64 ? ~Bits{0} : (Bits{1} << count) - 1; }

// Long runs of ones and zeros make carries, ties and exact results likely.
inline Bits bit_pattern(Rng& rng, int width) {
  const int high = rng.below(width);
  const int low = rng.below(width);
  const Bits noise = rng.bits();
  const Bits pattern =
      rng.pick<Bits>({0, Bits{1} << high, (Bits{1} << high) | (Bits{1} << low), low_bits(high),
                      low_bits(high) ^ low_bits(low), noise & ~low_bits(high), noise, noise});
  return (rng.one_in(3) ? ~pattern : pattern) & low_bits(width);
}

inline Bits integer_operand(Rng& rng) {
  switch (rng.below(6)) {
    case 0:
      return rng.between(-2, 2);
    case 1: {
      const Bits limit = Bits{1} << rng.pick({5, 6, 24, 31, 32, 53, 63});
      const Bits near = limit + rng.between(-1, 1);
      return rng.one_in(2) ? near : -near;
    }
    case 2: {  // a word, under bits that word instructions must ignore
      const Bits upper = rng.bits() << 32;
      return upper | rng.pick<Bits>({0, 1, 0x7fff'ffff, 0x8000'0000, 0xffff'ffff});
    }
    case 3: {  // halfway between two singles or doubles, or next to that
      const int precision = rng.pick({24, 53});
      const Bits tie = (rng.bits() & low_bits(precision)) << 1 | Bits{1} << precision | 1;
      const Bits scaled = tie << rng.below(rng.one_in(2) ? 8 : 64 - precision);
      const Bits near = scaled + rng.pick({-1, 0, 0, 1});
      return rng.one_in(2) ? near : -near;
    }
    default:
      return bit_pattern(rng, 64);
  }
}

// How an operation's operands must be related to reach its corner cases.
enum class Shape : std::uint8_t {
  kSum,
  kProduct,
  kQuotient,
  kFused,
  kRoot,
  kToInteger,
  kFromInteger,
  kToSingle,
  kAny
};

template <typename Float>
class FloatOperands {
 public:
  explicit FloatOperands(Rng& rng) : rng_(rng) {}

  // As they stand in the registers.
  Operands draw(Shape shape) {
    Operands operands = {any(), any(), any()};
    if (rng_.one_in(6)) {
      operands = {special(), special(), special()};
    } else if (rng_.percent(70)) {
      relate(shape, operands);
    }
    for (Bits& operand : operands) operand = boxed(operand);
    if (shape == Shape::kFromInteger) operands[0] = integer_operand(rng_);
    return operands;
  }

  // Bits of an operand to randomize. Few bits keep it near its corner case.
  Bits noise_mask() {
    const Bits some = low_bits(rng_.below(kFraction));
    return rng_.pick<Bits>({0, kSign, kSign | 3, kSign | some, kSign | low_bits(kFraction),
                            kSign | low_bits(kFraction + 3), low_bits(kWidth)});
  }

 private:
  using Limits = std::numeric_limits<Float>;
  using Raw = std::conditional_t<sizeof(Float) == 4, std::uint32_t, std::uint64_t>;
  static constexpr int kWidth = 8 * sizeof(Float);
  static constexpr int kFraction = Limits::digits - 1;
  static constexpr int kBias = Limits::max_exponent - 1;
  static constexpr int kTop = 2 * kBias + 1;  // the exponent of infinities and NaNs
  static constexpr Bits kSign = Bits{1} << (kWidth - 1);
  static constexpr Bits kOne = Bits{kBias} << kFraction;
  static constexpr Bits kInfinity = Bits{kTop} << kFraction;
  static constexpr Bits kQuiet = Bits{1} << (kFraction - 1);

  static Float value(Bits bits) { return std::bit_cast<Float>(static_cast<Raw>(bits)); }
  static int exponent(Bits bits) { return static_cast<int>(bits >> kFraction) & kTop; }

  Bits sign() { return rng_.one_in(2) ? kSign : 0; }

  Bits with_exponent(int biased) {
    const Bits fraction = bit_pattern(rng_, kFraction);
    return sign() | static_cast<Bits>(std::clamp(biased, 0, kTop - 1)) << kFraction | fraction;
  }

  Bits special() {
    const Bits payload = (rng_.bits() & (kQuiet - 1)) | 1;
    const Bits magnitude = rng_.pick<Bits>(
        {0, 0, 0, 1, low_bits(kFraction), Bits{1} << kFraction, kOne, kInfinity - 1, kInfinity,
         kInfinity, kInfinity | kQuiet, kInfinity | kQuiet | payload, kInfinity | payload});
    return sign() | magnitude;
  }

  Bits any() {
    if (rng_.one_in(10)) return special();
    return with_exponent(
        rng_.pick({0, rng_.below(kFraction), kTop - rng_.between(1, 3), kBias + rng_.between(-3, 3),
                   kBias + rng_.between(-30, 66), rng_.below(kTop)}));
  }

  // Within two units in the last place, with either sign. Hosts differ in their NaNs.
  Bits near(Float number) {
    const Bits bits = std::isnan(number) ? kInfinity : std::bit_cast<Raw>(number);
    const Bits moved = (bits + rng_.pick({-2, -1, 0, 0, 0, 1, 2})) & (kSign - 1);
    return sign() | moved;
  }

  Float range_limit() {
    return rng_.pick({Limits::min(), Limits::min(), Limits::denorm_min(), Limits::max()});
  }

  // An addend that cancels `other`, or lies near its rounding bit.
  Bits addend_for(Float other) {
    if (rng_.one_in(3)) return near(other);
    const int gap = rng_.pick({kFraction + rng_.between(0, 3), rng_.between(-2, 2),
                               rng_.between(-2 * kFraction - 4, 2 * kFraction + 4)});
    return with_exponent(exponent(std::bit_cast<Raw>(other)) - gap);
  }

  Bits near_integer() {
    const Float limit = std::ldexp(Float{1}, rng_.pick({31, 32, 63, 64}));
    const auto quarters = static_cast<Float>(rng_.between(-6, 6));
    return rng_.pick({near(limit), near(limit + quarters / 4), near(quarters / 4),
                      with_exponent(kBias + rng_.between(-2, 64))});
  }

  // A double near a limit of the singles, or halfway between two of them.
  Bits near_single() {
    const int power = rng_.pick({-127, -126, 127, rng_.between(-152, -126), rng_.between(-9, 9)});
    const Bits upper = with_exponent(kBias + power) & ~low_bits(29);
    const Bits ones = rng_.one_in(3) ? low_bits(kFraction) & ~low_bits(29) : 0;
    const Bits half = Bits{1} << 28;
    return upper | ones | rng_.pick<Bits>({0, 0, 1, half - 1, half, half, half + 1, 3 * half / 2});
  }

  void relate(Shape shape, Operands& operands) {
    auto& [a, b, c] = operands;
    switch (shape) {
      case Shape::kSum:
        b = addend_for(value(a));
        break;
      case Shape::kProduct:
        b = near(range_limit() / value(a));
        break;
      case Shape::kQuotient:
        a = near(value(b) * (rng_.one_in(2) ? range_limit() : value(c)));
        break;
      case Shape::kFused:
        if (rng_.one_in(3)) b = near(range_limit() / value(a));
        c = addend_for(value(a) * value(b));
        break;
      case Shape::kRoot: {
        const Float root = value(with_exponent(kBias + rng_.between(-kBias, kBias) / 2) &
                                 ~low_bits(kFraction / 2 + 1));
        a = (rng_.one_in(2) ? near(root * root) : a) & ~kSign;
        break;
      }
      case Shape::kToInteger:
        a = near_integer();
        break;
      case Shape::kToSingle:
        a = near_single();
        break;
      default:
        b = near(value(a));
    }
  }

  Bits boxed(Bits bits) {
    if (kWidth == 64) return bits;
    const Bits box = ~low_bits(32);
    if (!rng_.one_in(25)) return box | bits;
    return rng_.pick<Bits>({0, box ^ (Bits{1} << rng_.between(32, 63)), rng_.bits() & box}) | bits;
  }

  Rng& rng_;
};

}  // namespace txc::generator
