// What every cache holds, rebuilt from the monitors' reports. The design applies a commit to a
// line's versions lazily; this view applies it at once.
#pragma once

#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/tokens.hpp"
#include "tb/observer.hpp"

namespace txc {

enum class State : std::uint8_t {
  // [[[cog cpp.members("txc_trace_pkg::state_name_e") ]]]
  kI = 0,
  kStale = 1,
  kS = 4,
  kO = 5,
  kE = 6,
  kM = 7,
  kSS = 12,
  kSO = 13,
  kSE = 14,
  kSM = 15,
  // [[[end]]]
};

inline constexpr auto kStateNames = std::to_array<std::string_view>({
    // [[[cog cpp.state_names() ]]]
    "I", "Stale", "", "", "S", "O", "E", "M", "", "", "", "", "S-S", "S-O", "S-E", "S-M",
    // [[[end]]]
});

constexpr std::string_view name_of(State state) {
  return kStateNames.at(static_cast<std::size_t>(state));
}

// One way, one writeback buffer, or one slot of the overflow region.
struct CachedLine {
  static constexpr int kL2 = kMaxCores;
  static constexpr int kRegion = kL2 + 1;

  int cache = 0;  // a core's number, kL2 or kRegion
  std::uint32_t slot = 0;
  State state = State::kI;
  int mod = 0;   // the VID that wrote this version
  int high = 0;  // the highest VID that has accessed it
  std::uint64_t sharers = 0;
  Tokens tokens{};

  [[nodiscard]] bool in_l1() const { return cache < kL2; }
  [[nodiscard]] bool in_l2() const { return cache == kL2; }
  [[nodiscard]] bool speculative() const { return state >= State::kSS; }
  // S-M, S-O or S-E. An S-S line is only a copy of a version.
  [[nodiscard]] bool is_version() const { return state > State::kSS; }
  [[nodiscard]] bool is_latest() const { return state >= State::kSE; }
  // Like "O" or "S-M(1,2)".
  [[nodiscard]] std::string name() const;

  // Decodes the line that a monitor's report carries.
  static CachedLine from(const Trace& trace, Protocol protocol);

  bool operator==(const CachedLine&) const = default;
};

class CacheView final : public Observer {
 public:
  using Lines = std::vector<CachedLine>;

  explicit CacheView(const Config& config)
      : protocol_(config.protocol), first_buffer_(config.l1.sets * config.l1.ways) {}

  void on_trace(Cycle cycle, const Trace& trace) override;

  // The valid lines that hold this address, in any cache.
  [[nodiscard]] const Lines& holders(Addr addr) const;
  // Like "S-O(0,2) in L1 0, S-M(2,2) in the L2".
  [[nodiscard]] std::string describe(Addr addr) const;
  [[nodiscard]] std::vector<Addr> cached_addresses() const;
  // The line in one slot; its state is I if there is none.
  [[nodiscard]] CachedLine at(int cache, std::uint32_t slot) const;
  [[nodiscard]] const std::unordered_set<Addr>& speculative_addresses() const {
    return speculative_;
  }

  // Home is at work on the line, so some of it may be on its way between caches.
  [[nodiscard]] bool locked(Addr addr) const { return locks_.contains(line_of(addr)); }

  // The addresses that have changed or been unlocked since the last clear_changes(). The invariant
  // checker calls that, so any other reader must be attached ahead of it.
  [[nodiscard]] const std::vector<Addr>& changes() const { return changes_; }
  void clear_changes() { changes_.clear(); }

 private:
  static std::uint64_t key(int cache, std::uint32_t slot) {
    return static_cast<std::uint64_t>(cache) << 32 | slot;
  }

  void place(Addr addr, const CachedLine& line);
  void apply_commits(CachedLine& line) const;
  void commit_everywhere();
  void flash(const Trace& trace);
  void note_change(Addr addr);

  Protocol protocol_;
  std::uint32_t first_buffer_;  // an L1's slots are its ways, and then its writeback buffers

  std::unordered_map<Addr, Lines> holders_;
  std::unordered_map<std::uint64_t, Addr> slots_;
  std::unordered_set<Addr> speculative_;
  // In each L1, the slots that may have a hart's own token.
  std::array<std::set<std::uint32_t>, kMaxCores> token_slots_;
  std::unordered_multiset<Addr> locks_;
  std::vector<Addr> changes_;
  Lines none_;
  int lcvid_ = 0;  // the last committed VID
};

}  // namespace txc
