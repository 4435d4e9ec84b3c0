// The functional bins of each protocol.
#pragma once

#include <optional>
#include <string>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

struct Bin {
  std::string_view group;
  std::string name;
  std::string_view impossible{};  // the reason, if it is
  std::string_view waived{};      // the reason why a possible one is not asked for
};

// A line's state and marks, and what meets it, as the coverage monitors number them.
struct Cross {
  static constexpr int kEvents = 28;
  static constexpr int kStates = 16;
  static constexpr int kMarks = 4;

  int event = 0;
  int state = 0;
  int marks = 0;
};

inline constexpr int kCoverPoints = 29;

// Each is nothing if the protocol has no such state, mark, event or point at all.
std::optional<Bin> bin_of(Protocol protocol, const Cross& cross);
std::optional<Bin> bin_of_point(Protocol protocol, int point);
std::optional<Bin> bin_of(Protocol protocol, Cause cause);
Bin bin_of_counter(Protocol protocol, const std::string& counter);

}  // namespace txc
