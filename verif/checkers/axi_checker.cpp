#include "verif/checkers/axi_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace txc {
namespace {

std::string describe(const AxiAddress& a) {
  if (!a.valid) return "VALID low";
  return fmt::format("ID {}, address {:#x}, LEN {}, SIZE {}, BURST {}, CACHE {:#06b}", a.id, a.addr,
                     a.len, a.size, a.burst, a.cache);
}

void check_error(Cycle cycle, const char* pin, std::optional<Addr> expected, bool raised,
                 Addr addr) {
  const std::optional<Addr> seen = raised ? std::optional(addr) : std::nullopt;
  const auto spell = [](std::optional<Addr> error) {
    return error ? fmt::format("1, with the address {:#x}", *error) : "0";
  };
  if (seen != expected) throw Failure({cycle}, pin, spell(expected), spell(seen));
}

// Returns the burst's address.
Addr retire(AxiChecker::Traffic& traffic, std::uint8_t id) {
  const auto oldest = std::ranges::find(traffic.outstanding, id, &AxiAddress::id);
  const Addr addr = oldest->addr;
  traffic.outstanding.erase(oldest);
  return addr;
}

}  // namespace

void AxiChecker::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  const AxiInputs& in = inputs.axi;
  const AxiOutputs& out = outputs.axi;
  check_address(cycle, "AXI AW", out.aw, in.aw_ready, stalled_aw_, writes_);
  check_address(cycle, "AXI AR", out.ar, in.ar_ready, stalled_ar_, reads_);
  check_write_data(cycle, out.w, in.w_ready);

  check_error(cycle, "write_error_o", write_error_, outputs.write_error, outputs.write_error_addr);
  check_error(cycle, "read_error_o", read_error_, outputs.read_error, outputs.read_error_addr);
  if (in.r.valid && out.r_ready) follow_read_data(in.r);
  if (in.b.valid && out.b_ready) {
    const Addr addr = retire(writes_, in.b.id);
    if (in.b.error && !write_error_) write_error_ = addr;
  }
}

void AxiChecker::follow_read_data(const AxiReadData& beat) {
  constexpr int kTries = 8;
  const bool is_regions = beat.id >= first_region_id_;
  if (is_regions) region_reads_[beat.id].fails |= beat.error;
  if (!beat.last) return;
  const Addr addr = retire(reads_, beat.id);
  if (!is_regions) return;
  RegionRead& read = region_reads_[beat.id];
  read.failures = std::exchange(read.fails, false) ? read.failures + 1 : 0;
  if (read.failures == kTries && !read_error_) read_error_ = addr;
}

// A burst counts as outstanding from the cycle in which it is first offered.
void AxiChecker::check_address(Cycle cycle, const char* channel, const AxiAddress& address,
                               bool ready, AxiAddress& stalled, Traffic& traffic) {
  const AxiAddress held = std::exchange(stalled, ready ? AxiAddress{} : address);
  if (held.valid && address != held) {
    throw Failure({.cycle = cycle, .addr = held.addr}, channel,
                  describe(held) + " held while stalled", describe(address));
  }
  if (held.valid || !address.valid) return;

  const Place place{.cycle = cycle, .addr = address.addr};
  constexpr int kIncrementing = 1;
  const bool is_entry = table_.contains(address.addr);
  const int beats = is_entry ? 1 : beats_per_line();
  const int bytes = is_entry ? table_.entry_bytes() : beat_bytes_;
  if (address.addr % (beats * bytes) != 0 || address.len + 1 != beats ||
      1 << address.size != bytes || address.burst != kIncrementing) {
    throw Failure(
        place, channel,
        is_entry ? "one entry of the token table" : "an incrementing burst of one whole line",
        describe(address));
  }
  // Only then does the response to a write say that memory has the data, or has refused it.
  constexpr int kNormalNonBufferable = 0b0010;
  if (address.cache != kNormalNonBufferable)
    throw Failure(place, channel, "a transfer that is neither buffered nor cached",
                  describe(address));
  // AXI orders neither reads against writes nor different IDs, so the manager must.
  const auto overlaps = [&](const Traffic& other) {
    return std::ranges::count(other.outstanding, address.addr, &AxiAddress::addr) != 0;
  };
  if (overlaps(writes_) || (&traffic == &writes_ && overlaps(reads_))) {
    throw Failure(place, channel, "the line's earlier burst to finish first", describe(address));
  }
  traffic.outstanding.push_back(address);
  if (&traffic == &writes_) unwritten_.push_back(address);
  ++traffic.bursts;
  traffic.entries += is_entry ? 1 : 0;
  traffic.most_outstanding =
      std::max<std::uint64_t>(traffic.most_outstanding, traffic.outstanding.size());
}

void AxiChecker::check_write_data(Cycle cycle, const AxiWriteData& beat, bool ready) {
  const AxiWriteData held = std::exchange(stalled_w_, ready ? AxiWriteData{} : beat);
  if (held.valid && beat != held) {
    throw Failure({cycle}, "AXI W", "the beat to be held while stalled",
                  beat.valid ? "other data" : "VALID low");
  }
  if (beat.valid && !held.valid) early_beats_.push_back(beat);
  for (; !early_beats_.empty() && !unwritten_.empty(); early_beats_.pop_front())
    check_beat(cycle, early_beats_.front(), unwritten_.front());
}

void AxiChecker::check_beat(Cycle cycle, const AxiWriteData& beat, const AxiAddress& burst) {
  const bool last = beat_ == burst.len;
  const std::uint64_t strobes = ((std::uint64_t{1} << (1 << burst.size)) - 1)
                                << burst.addr % beat_bytes_;
  if (beat.last != last || beat.strobes != strobes) {
    throw Failure({cycle}, fmt::format("AXI W beat {}", beat_),
                  fmt::format("LAST {:d}, STRB {:#x}", last, strobes),
                  fmt::format("LAST {:d}, STRB {:#x}", beat.last, beat.strobes));
  }
  beat_ = last ? 0 : beat_ + 1;
  if (last) unwritten_.pop_front();
}

}  // namespace txc
