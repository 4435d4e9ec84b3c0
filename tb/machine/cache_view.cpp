#include "tb/machine/cache_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace txc {
namespace {

auto in_slot(int cache, std::uint32_t slot) {
  return [=](const CachedLine& line) { return line.cache == cache && line.slot == slot; };
}

}  // namespace

std::string_view name_of(State state) {
  constexpr std::array<std::string_view, 16> kNames = {"I", "", "", "", "S",   "O",   "E",   "M",
                                                       "",  "", "", "", "S-S", "S-O", "S-E", "S-M"};
  return kNames.at(static_cast<std::size_t>(state));
}

CachedLine CachedLine::from(const Trace& trace, Protocol protocol) {
  const auto field = [&](int lsb, int bits) {
    return static_cast<int>(trace.value >> lsb & ((1U << bits) - 1));
  };
  const bool versioned = protocol == Protocol::kHmtx;
  CachedLine line{
      .cache = trace.unit,
      .slot = trace.slot,
      .state = field(2, 1) == 0 ? State::kI : static_cast<State>(field(0, versioned ? 4 : 3)),
      .mod = versioned ? field(12, 8) : 0,
      .high = versioned ? field(4, 8) : 0,
      .sharers = static_cast<std::uint32_t>(field(22, 16))};
  if (traits_of(protocol).has_tokens) {
    line.tokens = line.in_l2()                     ? Tokens::at_home(field(3, 19))
                  : protocol == Protocol::kTokenTm ? Tokens::in_tokentm_l1(field(3, 19))
                                                   : Tokens::in_litetm_l1(field(3, 19));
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
      tokened_.at(line.cache).insert(line.slot);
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

// Section 4.5.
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
    for (CachedLine line : Lines(holders(addr))) {
      apply_commits(line);
      place(addr, line);
    }
  }
}

void CacheView::flash(const Trace& trace) {
  for (const std::uint32_t slot : std::exchange(tokened_.at(trace.unit), {})) {
    CachedLine line = at(trace.unit, slot);
    if (line.tokens.harts == 0) continue;
    trace.value != 0 ? line.tokens.flash_or() : line.tokens.flash_clear(trace.slot);
    place(slots_.at(key(trace.unit, slot)), line);
    if (line.tokens.harts != 0) tokened_.at(trace.unit).insert(slot);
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
