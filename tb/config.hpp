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
#include "tb/machine/tokens.hpp"
#include "tb/protocols/protocols.hpp"
#include "tb/support/error.hpp"

namespace txc {

inline constexpr int kMaxThreads = 64;

// A setting that does not go with the others.
struct Clash : InputError {
  Clash(std::string_view its_key, const std::string& cause) : InputError(cause), key(its_key) {}
  std::string key;
};

// A field of txc_top's `settings_i`, and the value to which a machine ties it.
struct TiedInput {
  std::string_view path;
  std::string_view type;  // in txc_pkg; empty for a plain vector
  std::uint32_t value;
};

// What a protocol's own settings mean to the rest of the testbench.
struct Dimensions {
  int harts_per_core = 1;
  int last_vid = 0;
  int overflow_lines = 0;     // versions that the overflow region holds, or 0 if there is none
  int token_entry_bytes = 0;  // of each line in the token table, or 0 if there is none
  int retry_delay = 0;        // cycles until a denied request is made again
};

// The defaults are the `small` machine.
struct Config {
  Protocol protocol = kPlainProtocol;
  // [[[cog cpp.config_fields() ]]]
  int cores = 4;
  int threads = 0;
  int stalls = 0;
  Scheduler scheduler = Scheduler::kNone;
  L1Settings l1{};
  L2Settings l2{};
  HomeSettings home{};
  AxiSettings axi{};
  IoSettings io{};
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
  // The most readers that a line's tokens count. Only a test of altered RTL changes it.
  int most_readers = (1 << kThreadIdBits) - 1;
  // If this is not 0, the reference SoC's cores drive the ports, and have this much RAM.
  std::uint32_t soc_ram_bytes = 0;

  [[nodiscard]] bool has_soc() const { return soc_ram_bytes != 0; }
  [[nodiscard]] const Traits& traits() const { return traits_of(protocol); }
  [[nodiscard]] Dimensions dimensions() const;

  // Of all cores. The second hart of core c is number `cores` + c.
  [[nodiscard]] int harts() const {
    return traits().shares_l1 ? cores * dimensions().harts_per_core : cores;
  }
  [[nodiscard]] int hart_of(int core, int hart) const { return core + hart * cores; }
  // Fetch misses and DMA share an L1, whose core port comes after those of the cores.
  [[nodiscard]] bool has_io_l1() const { return io.fetch_lines != 0 || io.dma != 0; }
  [[nodiscard]] bool has_io_ports() const { return has_io_l1() || io.device_ranges != 0; }
  [[nodiscard]] int io_port() const { return cores; }
  [[nodiscard]] int l1s() const { return cores + (has_io_l1() ? 1 : 0); }
  [[nodiscard]] int lines_in_l1(int l1_number) const {
    return l1_number < cores ? l1.sets * l1.ways : 2;
  }
  // The harts, and the I/O L1's port.
  [[nodiscard]] int requesters() const { return harts() + l1s() - cores; }
  [[nodiscard]] int program_threads() const { return threads == 0 ? harts() : threads; }
  // Each hart starts with a thread, whether or not a program uses it.
  [[nodiscard]] int software_threads() const { return std::max(threads, harts()); }
  [[nodiscard]] bool is(Scheduler wanted) const { return scheduler == wanted; }
  [[nodiscard]] bool schedules() const { return !is(Scheduler::kNone); }
  // The threads that the scheduler is built for: more than needed, so that one model serves a
  // sweep.
  [[nodiscard]] int scheduled_threads() const {
    return schedules() ? std::clamp(4 * harts(), threads, kMaxThreads) : 0;
  }
  [[nodiscard]] int last_vid() const { return dimensions().last_vid; }
  [[nodiscard]] bool overflows() const { return dimensions().overflow_lines != 0; }
  [[nodiscard]] bool has_token_table() const { return dimensions().token_entry_bytes != 0; }
  [[nodiscard]] int axi_beat_bytes() const { return axi.data_bits / 8; }
  // An upper bound on the cycles of one operation, even if it queues behind all the others.
  // `parked` is the number of slots of the overflow region that have been used.
  [[nodiscard]] std::uint64_t longest_wait(std::uint64_t parked) const;

  [[nodiscard]] std::vector<TiedInput> tied_inputs() const;

  // Throws InputError for an unknown key or a value out of range.
  void set(std::string_view key, std::string_view value);
  // Throws Clash for settings that do not go together.
  void check() const;
};

// What a setting may be: a number within limits, or a name, whose value is its place in `names`.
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
  std::string_view parameter;  // of txc_top, or a macro; empty if a change needs no new model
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

// The parameters of txc_top that concern the protocol, with their values.
std::vector<std::pair<std::string_view, int>> parameters_of(const Config& config);
// The macros that must be defined, as their settings differ from the defaults.
std::vector<std::pair<std::string_view, int>> macros_of(const Config& config);

std::span<const Setting> settings();
const Setting& find_setting(std::string_view key);

}  // namespace txc
