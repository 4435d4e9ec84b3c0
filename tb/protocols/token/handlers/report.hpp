// What the token protocols' operations take and return. The numbers are txc_token_pkg's.
#pragma once

#include <cstdint>

namespace txc {

enum class Trap : std::uint8_t {
  kNone,
  kUnlogged,
  kConflict,
  kPotential,
  kBusy,
  kStopped,
  kReplay
};
enum class TokenKind : std::uint8_t { kCounted, kWriter, kOneReader, kUncounted };

// Flags of a share, a claim or a narrowing.
inline constexpr std::uint64_t kKeepsToken = 1 << 16;
inline constexpr std::uint64_t kSole = 1 << 17;

// A tag names one attempt at a transaction, and ends in its thread's identifier.
inline constexpr int kThreadIdBits = 14;
constexpr int thread_of_tag(std::uint64_t tag) {
  return static_cast<int>(tag % (1 << kThreadIdBits));
}

// Above the tag, for observers. A begin's attempt has its forerunner's age; a signal's loser has
// been found by an all log-walk.
inline constexpr std::uint64_t kKeepsAge = std::uint64_t{1} << 32;
inline constexpr std::uint64_t kAfterWalk = std::uint64_t{1} << 32;

struct TokenReport {
  explicit TokenReport(std::uint64_t data)
      : trap(static_cast<Trap>(data & 7)),
        sibling((data >> 3 & 1) != 0),
        exact((data >> 4 & 1) != 0),
        spilled((data >> 5 & 1) != 0),
        excess((data >> 6 & 1) != 0),
        tokens(data >> 16),
        holders(data >> 32) {}

  [[nodiscard]] TokenKind kind() const { return static_cast<TokenKind>(tokens & 3); }
  // A thread's identifier, or a count.
  [[nodiscard]] int attribute() const { return tokens >> 2; }

  [[nodiscard]] bool has_several_readers() const {
    return kind() == TokenKind::kUncounted || (kind() == TokenKind::kCounted && attribute() > 1);
  }

  Trap trap;
  bool sibling;
  bool exact;
  bool spilled;
  bool excess;
  std::uint16_t tokens;
  std::uint16_t holders;  // a bit for each hart
};

}  // namespace txc
