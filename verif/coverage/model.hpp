// The functional coverage bins of one protocol.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tb/machine/cache_view.hpp"
#include "verif/coverage/events.hpp"

namespace txc {

struct Bin {
  std::string_view group;
  std::string name;
  std::string_view impossible{};  // why it cannot be hit; a hit then fails the run
  std::string_view waived{};      // why it need not be hit, though it can
};

// An event, crossed with the state and the marks of the line that it meets.
struct Cross {
  static constexpr int kEvents = kCoverEventNames.size();
  static constexpr int kStates = kStateNames.size();
  static constexpr int kMarks = 4;

  int event = 0;
  int state = 0;
  int marks = 0;
};

// Crosses that coverage does not ask for.
struct Exclusion {
  enum Kind : std::uint8_t {
    kImpossible,  // a hit fails the run
    kWaived,      // the design would take it, but no software here asks that of it
  };

  Kind kind;
  std::string_view cache;  // "L1" or "L2"
  // Each of these three is a list of names, like "S|O", or "*" for any.
  std::string_view states;
  std::string_view marks;
  std::string_view events;
  std::string_view reason;
};

struct CoverageModel {
  // The bins that follow from the traits. A protocol's checks add their own.
  explicit CoverageModel(const Traits& traits);

  std::set<State> states;
  std::set<CoverEvent> events;
  std::set<CoverPoint> points;
  // What the monitors' two bits of marks stand for, from 0 up.
  std::vector<std::string_view> l1_marks;
  std::vector<std::string_view> l2_marks;
  bool has_aborts;

  std::vector<Exclusion> exclusions;  // the first that fits counts
  // The abort causes and the counters that must stay at zero, by name, each with the reason.
  std::map<std::string_view, std::string_view> impossible;

  void exclude(std::initializer_list<Exclusion> more) { exclusions.insert(exclusions.end(), more); }

  // These give nothing if the protocol has no such state, mark, event or point at all.
  [[nodiscard]] std::optional<Bin> bin_of(const Cross& cross) const;
  [[nodiscard]] std::optional<Bin> bin_of(CoverPoint point) const;
  [[nodiscard]] std::optional<Bin> bin_of(Cause cause) const;
  [[nodiscard]] Bin bin_of_counter(const std::string& counter) const;

 private:
  [[nodiscard]] Bin named_bin(std::string_view group, std::string_view name) const;
};

}  // namespace txc
