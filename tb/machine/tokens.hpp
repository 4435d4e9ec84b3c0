// The tokens of one line in one place, read from the bits that the design keeps there.
#pragma once

#include <cstdint>
#include <string>

#include "tb/machine/bit_field.hpp"

namespace txc {

enum class TokenKind : std::uint8_t {
  // [[[cog cpp.bare_members("txc_coherence_pkg::token_kind_e") ]]]
  kCounted,
  kWriter,
  kOneReader,
  kUncounted,
  // [[[end]]]
};

// How the L2 and memory keep a line's tokens. The attribute is a thread's identifier, or a count.
struct TokenBits {
  // [[[cog cpp.bit_fields("txc_coherence_pkg::tokens_t", "kind attribute") ]]]
  static constexpr BitField kKind{0, 2};
  static constexpr BitField kAttribute{2, 14};
  // [[[end]]]
};

// A tag names one attempt at a transaction. Its low bits are its thread's identifier.
inline constexpr int kThreadIdBits = TokenBits::kAttribute.bits;
constexpr int thread_of_tag(std::uint64_t tag) {
  return static_cast<int>(tag % (1 << kThreadIdBits));
}

struct Tokens {
  // In an L1: a bit for each of its core's harts that holds a token, and whether that is a write
  // token.
  unsigned harts = 0;
  bool written = false;

  // The tokens of all other threads. A bit that only says "someone" reads as one reader or a
  // writer.
  int readers = 0;
  bool writer = false;
  bool uncounted = false;

  // From the bits that the L2 or memory keeps.
  static Tokens at_home(std::uint32_t bits);

  void flash_clear(unsigned cleared);
  void flash_or(unsigned leaving);

  [[nodiscard]] bool any_foreign() const { return readers != 0 || writer || uncounted; }
  [[nodiscard]] std::string describe() const;

  bool operator==(const Tokens&) const = default;
};

}  // namespace txc
