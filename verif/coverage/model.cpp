#include "verif/coverage/model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/support/text.hpp"
#include "verif/coverage/exclusions.hpp"

namespace txc {
namespace {

// A name, and the protocols that have it.
struct Term {
  std::string_view name;
  std::string_view protocols = "*";
};

constexpr std::string_view kWithTransactions = "besteffort|dptm|tokentm|litetm|hmtx";
constexpr std::string_view kWithDirectory = "moesi|besteffort|dptm|tokentm|litetm";
constexpr std::string_view kWithMarks = "besteffort|dptm";
constexpr std::string_view kWithTokens = "tokentm|litetm";

// The first two lists are in the order of txc_coverage_pkg.
constexpr int kFirstL2Event = 19;
constexpr std::array<Term, Cross::kEvents> kEvents = {{
    {"load"},
    {"store"},
    {"tx load", kWithTransactions},
    {"tx store", kWithTransactions},
    {"peek", "hmtx"},
    {"commit claim", "dptm"},
    {"commit drain", kWithMarks},
    {"evict"},
    {"flush"},
    {"release", kWithTokens},
    {"share", "litetm"},
    {"claim", kWithTokens},
    {"replacement"},
    {"read probe"},
    {"write probe"},
    {"own probe"},
    {"errand probe", kWithTokens},
    {"fill", "besteffort|dptm|tokentm|litetm"},  // the others' fills never look at the old line
    {"early release", kWithMarks},
    {"GetS"},
    {"GetM"},
    {"Put"},
    {"Flush"},
    {"release", kWithTokens},
    {"narrow", "litetm"},
    {"busy", "litetm"},
    {"exchange", kWithTokens},
    {"victim"},
}};

constexpr int kFirstFullPoint = 20;
constexpr std::array<Term, kCoverPoints> kPoints = {{
    {"a hit passes a miss"},
    {"an access waits behind a miss to its line"},
    {"an access waits for the writeback of its line"},
    {"a writeback buffer answers a probe"},
    {"a probe takes a line out of a writeback buffer"},
    {"a probe takes a line that is being upgraded"},
    {"a request waits for a locked line"},
    {"a request waits for a victim of the L2"},
    {"memory fails a read while a request waits"},
    {"a recall brings dirty data", kWithDirectory},
    {"an abort comes during a miss", "besteffort|dptm|hmtx"},
    {"an abort comes during a writeback", "besteffort|dptm|hmtx"},
    {"a commit overtakes a request of its VID", "hmtx"},
    {"a commit kills a version that is being written back", "hmtx"},
    {"a commit holds up a recall", kWithMarks},
    {"a commit denies a request in its first phase", "dptm"},
    {"marks are flash-cleared during a miss", kWithMarks},
    {"a miss bounces off a busy line", "litetm"},
    {"another request comes before a narrowing", "litetm"},
    {"an early release meets the refetch of its line", "dptm"},
    {"the queue of accesses"},
    {"the MSHRs"},
    {"the writeback buffers"},
    {"the trackers"},
    {"a set of the L2, of locked lines"},
    {"the write buffer", kWithMarks},
    {"the SLA queue", "hmtx"},
    {"a set of the L2, of pinned versions", "hmtx"},
    {"the busy buffers", "litetm"},
}};

constexpr std::array<Term, Cross::kStates> kStates = {{
    {"I"},
    {"Stale", "dptm"},
    {},
    {},
    {"S"},
    {"O"},
    {"E"},
    {"M"},
    {},
    {},
    {},
    {},
    {"S-S", "hmtx"},
    {"S-O", "hmtx"},
    {"S-E", "hmtx"},
    {"S-M", "hmtx"},
}};

std::array<std::string_view, Cross::kMarks> marks_of(Protocol protocol, bool in_l2) {
  if (traits_of(protocol).has_tokens && in_l2) return {"idle", "readers", "writer", "uncounted"};
  if (traits_of(protocol).has_tokens) return {"idle", "own", "foreign", "both"};
  if (in_l2 && protocol != Protocol::kHmtx) return {"plain", "shared"};
  if (!in_l2 && traits_of(protocol).buffers_writes) return {"plain", "read", "written"};
  return {"plain"};
}

bool is_among(std::string_view name, std::string_view list) {
  return list == "*" || std::ranges::count(split(list, '|'), name) != 0;
}

bool has(Protocol protocol, const Term& term) {
  return !term.name.empty() && is_among(name_of(protocol), term.protocols);
}

}  // namespace

std::optional<Bin> bin_of(Protocol protocol, const Cross& cross) {
  const bool in_l2 = cross.event >= kFirstL2Event;
  const Term& event = kEvents.at(cross.event);
  const Term& state = kStates.at(cross.state);
  const std::string_view marks = marks_of(protocol, in_l2).at(cross.marks);
  if (!has(protocol, event) || !has(protocol, state) || marks.empty() ||
      (cross.state == 0 && cross.marks != 0) || (in_l2 && is_among(state.name, "Stale|S|O|S-S"))) {
    return std::nullopt;
  }

  Bin bin{in_l2 ? "L2" : "L1", fmt::format("{}{}{}: {}", state.name, cross.marks == 0 ? "" : ", ",
                                           cross.marks == 0 ? "" : marks, event.name)};
  const auto* excluded = std::ranges::find_if(kExclusions, [&](const Exclusion& rule) {
    return rule.cache == bin.group && is_among(event.name, rule.events) &&
           is_among(name_of(protocol), rule.protocols) && is_among(state.name, rule.states) &&
           is_among(marks, rule.marks);
  });
  if (excluded != kExclusions.end())
    (excluded->kind == Exclusion::kWaived ? bin.waived : bin.impossible) = excluded->reason;
  return bin;
}

std::optional<Bin> bin_of_point(Protocol protocol, int point) {
  if (!has(protocol, kPoints.at(point))) return std::nullopt;
  return Bin{point < kFirstFullPoint ? "Races" : "Full", std::string(kPoints.at(point).name)};
}

std::optional<Bin> bin_of(Protocol protocol, Cause cause) {
  if (protocol == Protocol::kMoesi) return std::nullopt;
  Bin bin{"Aborts", std::string(name_of(cause))};
  if (traits_of(protocol).has_tokens && cause == Cause::kCapacity)
    bin.impossible = "any transaction fits";
  if (traits_of(protocol).has_tokens && cause == Cause::kOther)
    bin.impossible = "a transaction outlives a switch, and a failed read is an error";
  return bin;
}

Bin bin_of_counter(Protocol protocol, const std::string& counter) {
  const bool has_no_directory = protocol == Protocol::kHmtx && counter == "l2.recalls";
  return {"Events", counter, has_no_directory ? "the L2 does not include the L1s" : ""};
}

}  // namespace txc
