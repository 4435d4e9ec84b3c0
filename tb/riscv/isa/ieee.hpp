// IEEE 754 arithmetic on bit patterns, with the choices that RISC-V makes: every NaN that results
// is the canonical one, and tininess is detected after rounding.
#pragma once

#include <compare>
#include <cstdint>

namespace txc::riscv {

// The numbers are those of an instruction's `rm` field.
enum class Rounding : std::uint8_t { kNearestEven, kTowardZero, kDown, kUp, kNearestMax };

struct FloatFormat {
  using Bits = std::uint64_t;

  int exponent_bits;
  int fraction_bits;

  [[nodiscard]] constexpr Bits sign() const { return Bits{1} << (exponent_bits + fraction_bits); }
  [[nodiscard]] constexpr Bits least_normal() const { return Bits{1} << fraction_bits; }
  [[nodiscard]] constexpr Bits infinity() const { return sign() - least_normal(); }
  [[nodiscard]] constexpr Bits canonical_nan() const { return infinity() | least_normal() >> 1; }
  [[nodiscard]] constexpr Bits magnitude(Bits number) const { return number & (sign() - 1); }
  // The least subnormal number is two to this power.
  [[nodiscard]] constexpr int least_exponent() const {
    return 2 - (1 << (exponent_bits - 1)) - fraction_bits;
  }
};

inline constexpr FloatFormat kSingle{8, 23};
inline constexpr FloatFormat kDouble{11, 52};

// Operands and results are in its format. Each operation adds its exceptions to `flags`.
class Ieee {
 public:
  using Bits = FloatFormat::Bits;
  // As in `fflags`.
  enum Flag : std::uint8_t {
    kInexact = 1,
    kUnderflow = 2,
    kOverflow = 4,
    kDivideByZero = 8,
    kInvalid = 16
  };

  Ieee(FloatFormat format, Rounding rounding, std::uint8_t& flags)
      : format_(format), rounding_(rounding), flags_(flags) {}

  Bits add(Bits a, Bits b);
  Bits multiply(Bits a, Bits b);
  Bits multiply_add(Bits a, Bits b, Bits c);
  Bits divide(Bits a, Bits b);
  Bits square_root(Bits a);
  // A number beats a NaN, and -0 is less than +0.
  Bits minimum_or_maximum(Bits a, Bits b, bool is_maximum);
  // A signalling comparison finds a quiet NaN invalid too.
  std::partial_ordering compare(Bits a, Bits b, bool signals);
  // The one bit that FCLASS sets.
  [[nodiscard]] Bits classify(Bits a) const;

  Bits from_format(FloatFormat source, Bits a);
  Bits from_integer(__int128 value);
  // What lies outside the range is invalid, and gives the nearer end. A NaN gives the upper.
  __int128 to_integer(Bits a, __int128 least, __int128 most);

 private:
  using Wide = unsigned __int128;
  struct Number;
  struct Rounded {
    Wide kept;
    bool is_inexact;
  };

  Number unpack(Bits bits, FloatFormat format);
  Number unpack(Bits bits);
  Number product(const Number& a, const Number& b);
  Number sum(Number a, Number b);
  Number invalid();
  Bits round(const Number& exact);
  [[nodiscard]] Rounded shift_right(Wide significand, int places, bool is_negative) const;

  FloatFormat format_;
  Rounding rounding_;
  std::uint8_t& flags_;
};

}  // namespace txc::riscv
