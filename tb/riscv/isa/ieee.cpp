#include "tb/riscv/isa/ieee.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace txc::riscv {

// A finite number is significand × 2^exponent. Bits that an operation has dropped leave a 1 in the
// lowest place, well below those that rounding keeps.
struct Ieee::Number {
  enum Kind : std::uint8_t { kFinite, kInfinite, kNan };

  Kind kind = kFinite;
  bool is_negative = false;
  int exponent = 0;
  Wide significand = 0;

  [[nodiscard]] bool is_zero() const { return kind == kFinite && significand == 0; }
  [[nodiscard]] int width() const {
    const auto high = static_cast<std::uint64_t>(significand >> 64);
    return high != 0 ? 128 - std::countl_zero(high)
                     : 64 - std::countl_zero(static_cast<std::uint64_t>(significand));
  }
  // The same value, with a significand of this many bits.
  [[nodiscard]] Number widened(int bits) const {
    const int places = bits - width();
    return {kind, is_negative, exponent - places, significand << places};
  }
};

Ieee::Number Ieee::unpack(Bits bits) { return unpack(bits, format_); }

Ieee::Number Ieee::unpack(Bits bits, FloatFormat format) {
  const bool is_negative = (bits & format.sign()) != 0;
  const Bits magnitude = format.magnitude(bits);
  if (magnitude == format.infinity()) return {Number::kInfinite, is_negative};
  if (magnitude >= format.canonical_nan()) return {Number::kNan};
  if (magnitude > format.infinity()) return invalid();  // a signalling NaN
  // The least normal numbers are as far apart as the subnormal ones.
  const Bits steps = std::max<Bits>(magnitude >> format.fraction_bits, 1) - 1;
  return {Number::kFinite, is_negative, format.least_exponent() + static_cast<int>(steps),
          magnitude - (steps << format.fraction_bits)};
}

Ieee::Number Ieee::invalid() {
  flags_ |= kInvalid;
  return {Number::kNan};
}

Ieee::Rounded Ieee::shift_right(Wide significand, int places, bool is_negative) const {
  if (places <= 0) return {significand << -places, false};
  if (places > 127) return shift_right(significand != 0 ? 1 : 0, 2, is_negative);
  const Wide kept = significand >> places;
  const Wide rest = significand - (kept << places);
  const Wide half = Wide{1} << (places - 1);
  bool goes_up = rest != 0 && rounding_ == (is_negative ? Rounding::kDown : Rounding::kUp);
  if (rounding_ == Rounding::kNearestEven) goes_up = rest + kept % 2 > half;
  if (rounding_ == Rounding::kNearestMax) goes_up = rest >= half;
  return {kept + (goes_up ? 1 : 0), rest != 0};
}

Ieee::Bits Ieee::round(const Number& exact) {
  const Bits sign = exact.is_negative ? format_.sign() : 0;
  if (exact.kind == Number::kNan) return format_.canonical_nan();
  if (exact.kind == Number::kInfinite) return sign | format_.infinity();
  if (exact.is_zero()) return sign;

  const auto at_exponent = [&](int exponent) {
    return shift_right(exact.significand, exponent - exact.exponent, exact.is_negative);
  };
  const int precision = format_.fraction_bits + 1;
  const int least = format_.least_exponent();
  const int unbounded = exact.exponent + exact.width() - precision;
  const int exponent = std::max(unbounded, least);
  const auto [kept, is_inexact] = at_exponent(exponent);
  if (is_inexact) flags_ |= kInexact;
  if (is_inexact && unbounded < least &&
      unbounded + static_cast<int>(at_exponent(unbounded).kept >> precision) < least)
    flags_ |= kUnderflow;

  // The significand's leading bit, and any carry out of it, add to the exponent's field.
  const Wide magnitude = (static_cast<Wide>(exponent - least) << format_.fraction_bits) + kept;
  if (magnitude < format_.infinity()) return sign | static_cast<Bits>(magnitude);
  flags_ |= kOverflow | kInexact;
  const bool saturates = rounding_ == Rounding::kTowardZero ||
                         rounding_ == (exact.is_negative ? Rounding::kUp : Rounding::kDown);
  return sign | (format_.infinity() - (saturates ? 1 : 0));
}

Ieee::Number Ieee::product(const Number& a, const Number& b) {
  const Number::Kind kind = std::max(a.kind, b.kind);
  if (kind == Number::kInfinite && (a.is_zero() || b.is_zero())) return invalid();
  return {kind, a.is_negative != b.is_negative, a.exponent + b.exponent,
          a.significand * b.significand};
}

Ieee::Number Ieee::sum(Number a, Number b) {
  const bool subtracts = a.is_negative != b.is_negative;
  const Number zero{.is_negative = subtracts ? rounding_ == Rounding::kDown : a.is_negative};
  if (a.kind == Number::kInfinite && b.kind == Number::kInfinite && subtracts) return invalid();
  if (a.kind != Number::kFinite || b.kind != Number::kFinite) return a.kind > b.kind ? a : b;
  if (a.is_zero()) return b.is_zero() ? zero : b;
  if (b.is_zero()) return a;

  constexpr int kBits = 125;
  a = a.widened(kBits);
  b = b.widened(kBits);
  if (std::pair(a.exponent, a.significand) < std::pair(b.exponent, b.significand)) std::swap(a, b);
  const int places = std::min(a.exponent - b.exponent, kBits);
  Wide aligned = b.significand >> places;
  if (aligned << places != b.significand) aligned |= 1;
  a.significand = subtracts ? a.significand - aligned : a.significand + aligned;
  return a.is_zero() ? zero : a;
}

Ieee::Bits Ieee::add(Bits a, Bits b) { return round(sum(unpack(a), unpack(b))); }

Ieee::Bits Ieee::multiply(Bits a, Bits b) { return round(product(unpack(a), unpack(b))); }

Ieee::Bits Ieee::multiply_add(Bits a, Bits b, Bits c) {
  return round(sum(product(unpack(a), unpack(b)), unpack(c)));
}

Ieee::Bits Ieee::divide(Bits a, Bits b) {
  Number dividend = unpack(a);
  const Number divisor = unpack(b);
  const bool is_negative = dividend.is_negative != divisor.is_negative;
  if (dividend.kind == Number::kNan || divisor.kind == Number::kNan) return round({Number::kNan});
  if (divisor.kind == Number::kInfinite)
    return round(dividend.kind == Number::kInfinite ? invalid() : Number{{}, is_negative});
  if (dividend.is_zero()) return round(divisor.is_zero() ? invalid() : Number{{}, is_negative});
  if (dividend.kind == Number::kFinite && divisor.is_zero()) flags_ |= kDivideByZero;
  if (dividend.kind == Number::kInfinite || divisor.is_zero())
    return round({Number::kInfinite, is_negative});

  dividend = dividend.widened(120);
  const Wide quotient = dividend.significand / divisor.significand;
  const bool is_exact = quotient * divisor.significand == dividend.significand;
  return round(
      {{}, is_negative, dividend.exponent - divisor.exponent, quotient | (is_exact ? 0 : 1)});
}

Ieee::Bits Ieee::square_root(Bits a) {
  Number square = unpack(a);
  if (square.is_zero()) return a;
  if (square.is_negative) return round(invalid());
  if (square.kind != Number::kFinite) return round(square);

  square = square.widened(120);
  if (square.exponent % 2 != 0) square = square.widened(121);
  Wide root = 0;
  for (Wide bit = Wide{1} << 60; bit != 0; bit >>= 1) {
    if ((root | bit) * (root | bit) <= square.significand) root |= bit;
  }
  return round(
      {{}, false, square.exponent / 2, root | (root * root == square.significand ? 0 : 1)});
}

std::partial_ordering Ieee::compare(Bits a, Bits b, bool signals) {
  if (std::max(unpack(a).kind, unpack(b).kind) == Number::kNan) {
    if (signals) flags_ |= kInvalid;
    return std::partial_ordering::unordered;
  }
  const auto rank = [this](Bits number) {
    const auto magnitude = static_cast<std::int64_t>(format_.magnitude(number));
    return (number & format_.sign()) != 0 ? -magnitude : magnitude;
  };
  return rank(a) <=> rank(b);
}

Ieee::Bits Ieee::minimum_or_maximum(Bits a, Bits b, bool is_maximum) {
  const std::partial_ordering order = compare(a, b, false);
  if (order == std::partial_ordering::equivalent) return is_maximum ? a & b : a | b;
  if (order != std::partial_ordering::unordered) return std::is_gt(order) == is_maximum ? a : b;
  return round(unpack(unpack(a).kind == Number::kNan ? b : a));
}

// From bit 0 to bit 7 the classes run from minus to plus infinity.
Ieee::Bits Ieee::classify(Bits a) const {
  const Bits magnitude = format_.magnitude(a);
  if (magnitude > format_.infinity()) return magnitude < format_.canonical_nan() ? 1 << 8 : 1 << 9;
  const int steps_from_zero = static_cast<int>(magnitude != 0) +
                              static_cast<int>(magnitude >= format_.least_normal()) +
                              static_cast<int>(magnitude == format_.infinity());
  return Bits{1} << ((a & format_.sign()) != 0 ? 3 - steps_from_zero : 4 + steps_from_zero);
}

Ieee::Bits Ieee::from_format(FloatFormat source, Bits a) { return round(unpack(a, source)); }

Ieee::Bits Ieee::from_integer(__int128 value) {
  return round({{}, value < 0, 0, static_cast<Wide>(value < 0 ? -value : value)});
}

__int128 Ieee::to_integer(Bits a, __int128 least, __int128 most) {
  const Number number = unpack(a);
  // A greater exponent would only be further out of range.
  const auto [kept, is_inexact] =
      shift_right(number.significand, -std::min(number.exponent, 64), number.is_negative);
  const auto value = static_cast<__int128>(number.is_negative ? -kept : kept);
  if (number.kind != Number::kFinite || value < least || value > most) {
    flags_ |= kInvalid;
    return number.is_negative ? least : most;
  }
  if (is_inexact) flags_ |= kInexact;
  return value;
}

}  // namespace txc::riscv
