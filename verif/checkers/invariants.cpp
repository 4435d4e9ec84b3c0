#include "verif/checkers/invariants.hpp"

#include <algorithm>
#include <utility>

namespace txc {
namespace {

using Lines = CacheView::Lines;
using Broken = std::optional<std::string_view>;

template <typename Predicate>
Lines those(const Lines& lines, Predicate predicate) {
  Lines chosen;
  std::ranges::copy_if(lines, std::back_inserter(chosen), predicate);
  return chosen;
}

// The upper left of Table 4.3. The L2's plain line stands in for memory, so it is no party to that.
Broken check_moesi(const Lines& lines) {
  int in_l1s = 0;
  int in_l2 = 0;
  int owners = 0;
  bool exclusive = false;
  for (const CachedLine& line : lines) {
    ++(line.in_l2() ? in_l2 : in_l1s);
    if (line.in_l2()) continue;
    owners += line.state == State::kS ? 0 : 1;
    exclusive = exclusive || line.state == State::kM || line.state == State::kE;
  }
  const bool parked = std::ranges::count(lines, CachedLine::kRegion, &CachedLine::cache) != 0;
  if (parked && in_l2 != 0) return "no plain line in the L2 beside one in the overflow region";
  if (exclusive && in_l1s > 1) return "no other copy beside M or E";
  if (owners > 1) return "one owner at most";
  if (in_l2 > 1) return "one plain line in the L2 at most";
  return std::nullopt;
}

Broken check_directory(const Lines& lines) {
  std::uint32_t listed = 0;
  std::uint32_t holding = 0;
  for (const CachedLine& line : lines) {
    if (line.in_l2()) listed = line.sharers;
    if (line.in_l2()) continue;
    if ((holding >> line.cache & 1) != 0) return "one copy in each L1 at most";
    holding |= 1U << line.cache;
  }
  if (listed != holding) return "the directory to list just the L1s that hold the line";
  return std::nullopt;
}

// Section 4.3's list comes to this: the versions, by modVID, form a chain that ends in the one S-M
// or S-E, and each begins where the last ends. The first link may be missing, if memory owns it.
Broken check_chain(const Lines& versions) {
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

bool has_owner(const CachedLine& copy, const Lines& versions) {
  const bool spilled = copy.mod == 0 && copy.high <= versions.front().mod;
  return spilled || std::ranges::any_of(versions, [&](const CachedLine& version) {
           return version.mod == copy.mod && version.high >= copy.high;
         });
}

Broken check_versions(const Lines& lines) {
  Lines versions = those(lines, &CachedLine::is_version);
  std::ranges::sort(versions, {}, &CachedLine::mod);
  if (const Broken broken = check_chain(versions)) return broken;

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

Broken broken_invariant(Protocol protocol, const Lines& lines) {
  if (std::ranges::any_of(lines, &CachedLine::speculative)) {
    return protocol == Protocol::kHmtx ? check_versions(lines) : "no speculative line";
  }
  if (const Broken broken = check_moesi(lines)) return broken;
  return protocol == Protocol::kHmtx ? std::nullopt : check_directory(lines);
}

void InvariantChecker::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kAbort) walking_ = true;
  if (trace.kind == Trace::Kind::kRecovered) walk_ended_ = true;
  if (trace.kind == Trace::Kind::kLcvid) committed_ = true;
  if (trace.kind == Trace::Kind::kDisplace) displaced_.push_back(trace);
  if (trace.kind == Trace::Kind::kNoRoom) check_no_room(cycle, trace.addr);
}

void InvariantChecker::on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& /*outputs*/) {
  // After a commit, the view no longer shows the choice that the L1 had.
  if (std::exchange(committed_, false)) displaced_.clear();
  for (const Trace& displaced : std::exchange(displaced_, {})) check_last_resort(cycle, displaced);
  if (walk_ended_) {
    check_nothing_speculative(cycle);
    walking_ = walk_ended_ = false;
  }
  // The caches walk at their own paces, so their changes wait until all are done.
  if (walking_) return;
  for (const Addr addr : view_.changes()) {
    if (view_.locked(addr)) continue;
    if (const Broken broken = broken_invariant(config_.protocol, view_.holders(addr))) {
      throw Failure({.cycle = cycle, .addr = addr}, "invariant", std::string(*broken),
                    view_.describe(addr));
    }
  }
  view_.clear_changes();
}

// A capacity abort is justified only if a version that cannot spill meets a set full of such,
// or with overflow on, a region full of such.
void InvariantChecker::check_no_room(Cycle cycle, Addr addr) const {
  const Place place{.cycle = cycle, .addr = addr};
  const auto check_full = [&](int cache, std::uint32_t first, int count, const std::string& what) {
    for (int way = 0; way < count; ++way) {
      const CachedLine line = view_.at(cache, first + way);
      if (must_stay(line)) continue;
      throw Failure(place, "needless abort (capacity)", what + " of versions that cannot spill",
                    line.name() + " in way " + std::to_string(way));
    }
  };
  if (config_.overflows()) {
    check_full(CachedLine::kRegion, 0, config_.hmtx.overflow_lines, "an overflow region");
  } else {
    const std::uint32_t set = addr / kLineBytes % config_.l2.sets;
    check_full(CachedLine::kL2, set * config_.l2.ways, config_.l2.ways, "an L2 set");
  }
  const auto first_buffer = static_cast<std::uint32_t>(config_.l1.sets * config_.l1.ways);
  if (std::ranges::none_of(view_.holders(addr), [&](const CachedLine& line) {
        return line.in_l1() && line.slot >= first_buffer && must_stay(line);
      })) {
    throw Failure(place, "needless abort (capacity)", "a writeback of a version that cannot spill",
                  view_.describe(addr));
  }
}

// Such a version is an L1's last choice of victim: it leaves one empty way at most, among its like.
void InvariantChecker::check_last_resort(Cycle cycle, const Trace& displaced) const {
  const CachedLine victim = CachedLine::from(displaced, config_.protocol);
  if (!must_stay(victim)) return;
  const std::uint32_t set = displaced.addr / kLineBytes % config_.l1.sets;
  int empty = 0;
  for (int way = 0; way < config_.l1.ways; ++way) {
    const CachedLine line = view_.at(victim.cache, set * config_.l1.ways + way);
    if (must_stay(line) || (line.state == State::kI && ++empty == 1)) continue;
    throw Failure({cycle, victim.cache, displaced.addr}, "victim",
                  line.name() + " in way " + std::to_string(way), victim.name());
  }
}

void InvariantChecker::check_nothing_speculative(Cycle cycle) const {
  if (view_.speculative_addresses().empty()) return;
  const Addr addr = std::ranges::min(view_.speculative_addresses());
  throw Failure({.cycle = cycle, .addr = addr}, "invariant", "no speculative line after an abort",
                view_.describe(addr));
}

}  // namespace txc
