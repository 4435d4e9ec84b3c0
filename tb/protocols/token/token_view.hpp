// The tokens of one line in one place, read from the bits that the design keeps there.
#pragma once

#include <cstdint>
#include <string>

namespace txc {

struct Tokens {
  // In an L1: the harts of its core that have R, W or T; and whether that is a W.
  unsigned harts = 0;
  bool written = false;

  // All others. A T' reads as one reader, and the one-bit variant's bit as a writer.
  int readers = 0;
  bool writer = false;
  bool uncounted = false;

  static Tokens at_home(std::uint32_t bits);
  static Tokens in_tokentm_l1(std::uint32_t bits);
  static Tokens in_litetm_l1(std::uint32_t bits);

  void flash_clear(unsigned cleared);
  void flash_or();

  [[nodiscard]] bool any_foreign() const { return readers != 0 || writer || uncounted; }
  [[nodiscard]] std::string describe() const;

  bool operator==(const Tokens&) const = default;
};

}  // namespace txc
