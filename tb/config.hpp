// One machine: its protocol, and the settings that --set, machine files and scenarios change.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tb/machine/setting_groups.hpp"
#include "tb/protocols/protocols.hpp"
#include "tb/support/error.hpp"

namespace txc {

inline constexpr int kMaxThreads = 64;

// A setting that does not go with the others.
struct Clash : InputError {
  Clash(std::string_view its_key, const std::string& cause) : InputError(cause), key(its_key) {}
  std::string_view key;
};

// A field of txc_top's `settings_i`, and the value to which a machine ties it.
struct TiedInput {
  std::string_view path;
  std::string_view type;  // in txc_pkg; empty for a plain vector
  std::uint32_t value;
};

// The defaults are the `small` machine.
struct Config {
  // [[[cog cpp.config_fields() ]]]
  Protocol protocol = Protocol::kMoesi;
  int cores = 4;
  int threads = 0;
  int stalls = 0;
  Scheduler scheduler = Scheduler::kNone;
  L1Settings l1{};
  L2Settings l2{};
  HomeSettings home{};
  AxiSettings axi{};
  MemorySettings memory{};
  HmtxSettings hmtx{};
  BesteffortSettings besteffort{};
  DptmSettings dptm{};
  TokensSettings tokens{};
  TokentmSettings tokentm{};
  LitetmSettings litetm{};
  SchedSettings sched{};
  BenchSettings bench{};
  // [[[end]]]
  int most_readers = (1 << 14) - 1;  // that TokenTM counts; no setting, as the RTL has none

  [[nodiscard]] const Traits& traits() const { return traits_of(protocol); }

  // Of all cores. The second hart of core c is number `cores` + c.
  [[nodiscard]] int harts() const { return traits().shares_l1 ? cores * litetm.harts : cores; }
  [[nodiscard]] int hart_of(int core, int hart) const { return core + hart * cores; }
  [[nodiscard]] int program_threads() const { return threads == 0 ? harts() : threads; }
  // Each hart starts with a thread, whether or not a program uses it.
  [[nodiscard]] int software_threads() const { return std::max(threads, harts()); }
  [[nodiscard]] bool is(Variant wanted) const {
    return protocol == Protocol::kLiteTm && litetm.variant == wanted;
  }
  [[nodiscard]] bool is(Scheduler wanted) const { return scheduler == wanted; }
  [[nodiscard]] bool schedules() const { return !is(Scheduler::kNone); }
  // That the scheduler is built for. There is room to spare, so that one model serves a sweep.
  [[nodiscard]] int scheduled_threads() const {
    return schedules() ? std::max(threads, 4 * harts()) : 0;
  }
  [[nodiscard]] int last_vid() const { return (1 << hmtx.vid_bits) - 1; }
  [[nodiscard]] bool overflows() const {
    return traits().keeps_versions && hmtx.overflow == Overflow::kMemory;
  }
  [[nodiscard]] bool has_token_table() const {
    return traits().has_tokens && tokens.memory == TokenMemory::kTable;
  }
  [[nodiscard]] bool has_seer() const { return dptm.updates == Updates::kSeer; }
  [[nodiscard]] int axi_beat_bytes() const { return axi.data_bits / 8; }
  // More cycles than any one operation can need, queued behind all others at their slowest,
  // once `parked` slots of the overflow region have been used.
  [[nodiscard]] std::uint64_t longest_wait(std::uint64_t parked) const;

  [[nodiscard]] std::vector<TiedInput> tied_inputs() const;

  // Throws InputError for an unknown key or a value out of range.
  void set(std::string_view key, std::string_view value);
  // Throws Clash for settings that do not go together.
  void check() const;
};

// Numbers within limits; or names, which stand for their places in the list.
struct Values {
  int least = 0;
  int most = 0;
  bool power_of_two = false;
  std::string_view names{};  // separated by blanks

  [[nodiscard]] std::optional<int> parse(std::string_view text) const;
  [[nodiscard]] std::string spell(int value) const;
  [[nodiscard]] std::string describe() const;
};

struct Setting {
  std::string_view key;
  Values values;
  std::string_view parameter;  // of txc_top; empty if a change needs no new model
  std::string_view help;
  int (*get)(const Config& config);
  void (*put)(Config& config, int value);

  [[nodiscard]] std::string spelled_in(const Config& config) const {
    return values.spell(get(config));
  }
};

// Keys, with their values.
using Assignments = std::vector<std::pair<std::string, std::string>>;

// The settings in which `config` differs from `base`.
Assignments differences(const Config& config, const Config& base);

// Those of txc_top that concern the protocol, by name.
std::vector<std::pair<std::string_view, int>> parameters_of(const Config& config);

std::span<const Setting> settings();
const Setting& find_setting(std::string_view key);

}  // namespace txc
