#include "tb/machine/cache_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "tb/protocols/software.hpp"

namespace txc {
namespace {

// A kLine trace's value is a line_t.
struct LineBits {
  // [[[cog cpp.bit_fields("txc_coherence_pkg::line_t", "state meta") ]]]
  static constexpr BitField kState{0, 3};
  static constexpr BitField kMeta{3, 21};
  // [[[end]]]
};

// The same line_t, where the protocol keeps versions.
struct VersionBits {
  // [[[cog cpp.bit_fields("txc_trace_pkg::line_view_t", "state high mod") ]]]
  static constexpr BitField kState{0, 4};
  static constexpr BitField kHigh{4, 8};
  static constexpr BitField kMod{12, 8};
  // [[[end]]]
};

auto in_slot(int cache, std::uint32_t slot) {
  return [=](const CachedLine& line) { return line.cache == cache && line.slot == slot; };
}

}  // namespace

CachedLine CachedLine::from(const Trace& trace, Protocol protocol) {
  const std::uint64_t bits = trace.value;
  CachedLine line{.cache = trace.unit,
                  .slot = trace.slot,
                  .state = static_cast<State>(LineBits::kState.of(bits)),
                  .sharers = trace.sharers};
  if (line.state < State::kS) {
    line.state = State::kI;  // a stale copy is no copy, as far as coherence goes
  } else if (traits_of(protocol).keeps_versions) {
    line.state = static_cast<State>(VersionBits::kState.of(bits));
  }
  if (traits_of(protocol).keeps_versions) {
    line.mod = VersionBits::kMod.of(bits);
    line.high = VersionBits::kHigh.of(bits);
  }
  if (traits_of(protocol).has_tokens) {
    line.tokens = line.in_l2() ? Tokens::at_home(LineBits::kMeta.of(bits))
                               : software_of(protocol).l1_tokens(bits);
  }
  return line;
}

std::string CachedLine::name() const {
  return speculative() ? fmt::format("{}({},{})", name_of(state), mod, high)
                       : std::string(name_of(state));
}

void CacheView::on_trace(Cycle /*cycle*/, const Trace& trace) {
  if (trace.kind == Trace::Kind::kLine) {
    CachedLine line = CachedLine::from(trace, protocol_);
    apply_commits(line);
    place(trace.addr, line);
    if (line.tokens.harts != 0 && line.slot < first_buffer_)
      token_slots_.at(line.cache).insert(line.slot);
  } else if (trace.kind == Trace::Kind::kFlash) {
    flash(trace);
  } else if (trace.kind == Trace::Kind::kLcvid) {
    lcvid_ = static_cast<int>(trace.value);
    commit_everywhere();
  } else if (trace.kind == Trace::Kind::kLock && trace.value != 0) {
    locks_.insert(trace.addr);
  } else if (trace.kind == Trace::Kind::kLock) {
    if (const auto lock = locks_.find(trace.addr); lock != locks_.end()) locks_.erase(lock);
    changes_.push_back(trace.addr);
  }
}

const CacheView::Lines& CacheView::holders(Addr addr) const {
  const auto found = holders_.find(line_of(addr));
  return found == holders_.end() ? none_ : found->second;
}

std::string CacheView::describe(Addr addr) const {
  std::vector<std::string> parts;
  for (const CachedLine& line : holders(addr)) {
    if (line.cache == CachedLine::kRegion) {
      parts.push_back(line.name() + " in the overflow region");
    } else if (line.in_l1()) {
      parts.push_back(fmt::format("{} in L1 {}", line.name(), line.cache));
    } else if (line.sharers == 0) {
      parts.push_back(line.name() + " in the L2");
    } else {
      parts.push_back(fmt::format("{} in the L2 with sharers {:#b}", line.name(), line.sharers));
    }
  }
  return parts.empty() ? "no copy" : fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<Addr> CacheView::cached_addresses() const {
  std::vector<Addr> addresses;
  addresses.reserve(holders_.size());
  for (const auto& [addr, lines] : holders_) addresses.push_back(addr);
  std::ranges::sort(addresses);
  return addresses;
}

CachedLine CacheView::at(int cache, std::uint32_t slot) const {
  const auto found = slots_.find(key(cache, slot));
  if (found == slots_.end()) return {.cache = cache, .slot = slot};
  return *std::ranges::find_if(holders(found->second), in_slot(cache, slot));
}

// Puts the line in its slot, in place of whatever was there. A line in state I empties the slot.
void CacheView::place(Addr addr, const CachedLine& line) {
  if (const auto slot = slots_.find(key(line.cache, line.slot)); slot != slots_.end()) {
    const Addr old_addr = slot->second;
    Lines& lines = holders_.at(old_addr);
    const auto old = std::ranges::find_if(lines, in_slot(line.cache, line.slot));
    if (old_addr == addr && *old == line) return;
    lines.erase(old);
    slots_.erase(slot);
    note_change(old_addr);
  }
  if (line.state == State::kI) return;
  slots_.emplace(key(line.cache, line.slot), addr);
  holders_[addr].push_back(line);
  note_change(addr);
}

// A committed VID reads as 0. Once all of a line's VIDs have committed, the latest version becomes
// a plain M or E line, and an older version or an S-S copy becomes invalid.
void CacheView::apply_commits(CachedLine& line) const {
  if (!line.speculative()) return;
  if (line.mod <= lcvid_) line.mod = 0;
  if (line.high > lcvid_) return;
  line.high = 0;
  line.state = line.state == State::kSM   ? State::kM
               : line.state == State::kSE ? State::kE
                                          : State::kI;
}

void CacheView::commit_everywhere() {
  std::vector<Addr> addresses(speculative_.begin(), speculative_.end());
  std::ranges::sort(addresses);
  for (const Addr addr : addresses) {
    for (CachedLine line : Lines(holders(addr))) {  // a copy, as place() changes the list
      apply_commits(line);
      place(addr, line);
    }
  }
}

// An L1 changes all of its lines at once, and sends one trace for them. It does a flash-OR for the
// harts in `value`, or else clears the tokens of those in `slot`.
void CacheView::flash(const Trace& trace) {
  for (const std::uint32_t slot : std::exchange(token_slots_.at(trace.unit), {})) {
    CachedLine line = at(trace.unit, slot);
    if (line.tokens.harts == 0) continue;
    trace.value != 0 ? line.tokens.flash_or(trace.value) : line.tokens.flash_clear(trace.slot);
    place(slots_.at(key(trace.unit, slot)), line);
    if (line.tokens.harts != 0) token_slots_.at(trace.unit).insert(slot);
  }
}

void CacheView::note_change(Addr addr) {
  const Lines& lines = holders(addr);
  if (std::ranges::any_of(lines, &CachedLine::speculative)) {
    speculative_.insert(addr);
  } else {
    speculative_.erase(addr);
  }
  if (lines.empty()) holders_.erase(addr);
  changes_.push_back(addr);
}

}  // namespace txc
