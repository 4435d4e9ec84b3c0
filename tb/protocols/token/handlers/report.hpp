// What the token protocols' operations take and return.
#pragma once

#include <cstdint>

#include "tb/machine/tokens.hpp"

namespace txc {

enum class Trap : std::uint8_t {
  // [[[cog cpp.members("txc_coherence_pkg::trap_e", "Trap") ]]]
  kNone = 0,
  kUnlogged = 1,   // it needs a new token, which must be logged first
  kConflict = 2,   // another thread's token conflicts with it
  kPotential = 3,  // a token may conflict with it, but the hardware cannot tell whose that is
  kBusy = 4,       // a handler has made the line busy
  kStopped = 5,    // a handler has stopped this hart's program
  kReplay = 6,     // an earlier access has trapped
  // [[[end]]]
};

// Flags of a share, a claim or a narrowing.
// [[[cog cpp.flags("OperandKeeps", "OperandSole") ]]]
inline constexpr std::uint64_t kOperandKeeps = 0x10000;
inline constexpr std::uint64_t kOperandSole = 0x20000;
// [[[end]]]

// Flags above an operand's tag, which only the checkers read.
// In a begin: this attempt keeps the age of the one that aborted.
inline constexpr std::uint64_t kKeepsAge = std::uint64_t{1} << 32;
// In a signal: a walk of all logs has found the loser.
inline constexpr std::uint64_t kAfterWalk = std::uint64_t{1} << 32;

// The data of a trap's response. txc_token_pkg::report_t says what each field means.
struct TokenReport {
  // [[[cog cpp.bit_fields("txc_token_pkg::report_t") ]]]
  static constexpr BitField kTrap{0, 3};
  static constexpr BitField kSibling{3, 1};
  static constexpr BitField kExact{4, 1};
  static constexpr BitField kSpilled{5, 1};
  static constexpr BitField kExcess{6, 1};
  static constexpr BitField kTokens{16, 16};
  static constexpr BitField kHolders{32, 16};
  // [[[end]]]

  explicit TokenReport(std::uint64_t data)
      : trap(static_cast<Trap>(kTrap.of(data))),
        sibling(kSibling.is_set_in(data)),
        exact(kExact.is_set_in(data)),
        spilled(kSpilled.is_set_in(data)),
        excess(kExcess.is_set_in(data)),
        tokens(kTokens.of(data)),
        holders(kHolders.of(data)) {}

  [[nodiscard]] TokenKind kind() const {
    return static_cast<TokenKind>(TokenBits::kKind.of(tokens));
  }
  // A thread's identifier, or a count.
  [[nodiscard]] int attribute() const { return TokenBits::kAttribute.of(tokens); }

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
