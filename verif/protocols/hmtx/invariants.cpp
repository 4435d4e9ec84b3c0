#include "verif/protocols/hmtx/invariants.hpp"

#include <algorithm>
#include <utility>

namespace txc {
namespace {

// The invariants of section 4.3, in short: sorted by modVID, the versions form a chain that ends in
// the one S-M or S-E, and each begins where the one before ends. The first may be missing, if
// memory holds it.
Violation check_chain(const CacheView::Lines& versions) {
  if (std::ranges::count_if(versions, &CachedLine::is_latest) != 1) return "exactly one S-M or S-E";
  if (!versions.back().is_latest()) return "S-M to be the version with the highest modVID";
  if (versions.back().state == State::kSE && (versions.size() > 1 || versions.back().mod != 0)) {
    return "S-E to be the only version, with modVID 0";
  }
  if (versions.back().high < versions.back().mod) return "highVID to be at least modVID";
  for (std::size_t i = 0; i + 1 < versions.size(); ++i) {
    if (versions[i].mod == versions[i + 1].mod) return "one version for each modVID";
    if (versions[i].high != versions[i + 1].mod)
      return "each S-O to end where the next version begins";
  }
  return std::nullopt;
}

bool must_stay(const CachedLine& line) {
  return line.is_latest() || (line.is_version() && line.mod != 0);
}

bool has_owner(const CachedLine& copy, const CacheView::Lines& versions) {
  const bool spilled = copy.mod == 0 && copy.high <= versions.front().mod;
  return spilled || std::ranges::any_of(versions, [&](const CachedLine& version) {
           return version.mod == copy.mod && version.high >= copy.high;
         });
}

Violation check_versions(const CacheView::Lines& lines) {
  CacheView::Lines versions;
  std::ranges::copy_if(lines, std::back_inserter(versions), &CachedLine::is_version);
  std::ranges::sort(versions, {}, &CachedLine::mod);
  if (const Violation broken = check_chain(versions)) return broken;

  const bool l2_has_version = !std::ranges::all_of(versions, &CachedLine::in_l1);
  for (const CachedLine& line : lines) {
    if (line.state == State::kSS && !has_owner(line, versions)) {
      return "each S-S to lie within the version that it copies";
    }
    if (!line.speculative() && !line.in_l2()) return "no plain line beside a speculative one";
    if (!line.speculative() && (l2_has_version || versions.front().mod != 0)) {
      return "no plain line in the L2 that could answer in place of a version";
    }
  }
  return std::nullopt;
}

}  // namespace

Violation VersionChecker::broken_invariant(const CacheView::Lines& lines) const {
  return std::ranges::any_of(lines, &CachedLine::speculative)
             ? check_versions(lines)
             : InvariantChecker::broken_invariant(lines);
}

void VersionChecker::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kAbort) walking_ = true;
  if (trace.kind == Trace::Kind::kRecovered) walk_ended_ = true;
  if (trace.kind == Trace::Kind::kLcvid) committed_ = true;
  if (trace.kind == Trace::Kind::kDisplace) displaced_.push_back(trace);
  if (trace.kind == Trace::Kind::kNoRoom) check_no_room(cycle, trace.addr);
}

void VersionChecker::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  // After a commit, the view no longer shows the choice that the L1 had.
  if (std::exchange(committed_, false)) displaced_.clear();
  for (const Trace& displaced : std::exchange(displaced_, {})) check_last_resort(cycle, displaced);
  if (walk_ended_) {
    check_nothing_speculative(cycle);
    walking_ = walk_ended_ = false;
  }
  // After an abort each cache walks its lines at its own pace, so wait until all are done.
  if (!walking_) InvariantChecker::on_cycle(cycle, inputs, outputs);
}

// A capacity abort is justified only if an L1 writes back a version that cannot spill, and its L2
// set (or the overflow region, if there is one) is full of versions that cannot spill either.
void VersionChecker::check_no_room(Cycle cycle, Addr addr) const {
  const Place place{.cycle = cycle, .addr = addr};
  const auto check_full = [&](int cache, std::uint32_t first, int count, const std::string& what) {
    for (int way = 0; way < count; ++way) {
      const CachedLine line = view().at(cache, first + way);
      if (must_stay(line)) continue;
      throw Failure(place, "needless abort (capacity)", what + " of versions that cannot spill",
                    line.name() + " in way " + std::to_string(way));
    }
  };
  if (config().overflows()) {
    const int part = config().hmtx.overflow_lines / config().home.banks;
    check_full(CachedLine::kRegion, addr / kLineBytes % config().home.banks * part, part,
               "an overflow region");
  } else {
    const std::uint32_t set = addr / kLineBytes % config().l2.sets;
    check_full(CachedLine::kL2, set * config().l2.ways, config().l2.ways, "an L2 set");
  }
  if (std::ranges::none_of(view().holders(addr), [&](const CachedLine& line) {
        return line.in_l1() &&
               std::cmp_greater_equal(line.slot, config().lines_in_l1(line.cache)) &&
               must_stay(line);
      })) {
    throw Failure(place, "needless abort (capacity)", "a writeback of a version that cannot spill",
                  view().describe(addr));
  }
}

// An L1 may evict a version that cannot spill only if every other way of the set holds one too.
// The victim's own way may already be empty.
void VersionChecker::check_last_resort(Cycle cycle, const Trace& displaced) const {
  const CachedLine victim = CachedLine::from(displaced, config().protocol);
  if (!must_stay(victim)) return;
  const std::uint32_t set = displaced.addr / kLineBytes % config().l1.sets;
  int empty = 0;
  for (int way = 0; way < config().l1.ways; ++way) {
    const CachedLine line = view().at(victim.cache, set * config().l1.ways + way);
    if (must_stay(line) || (line.state == State::kI && ++empty == 1)) continue;
    throw Failure({cycle, victim.cache, displaced.addr}, "victim",
                  line.name() + " in way " + std::to_string(way), victim.name());
  }
}

void VersionChecker::check_nothing_speculative(Cycle cycle) const {
  if (view().speculative_addresses().empty()) return;
  const Addr addr = std::ranges::min(view().speculative_addresses());
  throw Failure({.cycle = cycle, .addr = addr}, "invariant", "no speculative line after an abort",
                view().describe(addr));
}

}  // namespace txc
