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

#include "tb/support/error.hpp"

namespace txc {

// The numbers are txc_pkg's.
enum class Protocol : std::uint8_t { kMoesi, kHmtx, kBestEffort, kDptm, kTokenTm, kLiteTm };
enum class Variant : std::uint8_t { kTwoBit, kOneBit, kRw };
enum class Scheduler : std::uint8_t { kNone, kShrink, kAts, kPool, kSerializer };

inline constexpr int kMaxThreads = 64;

struct ProtocolInfo {
  Protocol protocol;
  std::string_view name;
  std::string_view summary;
};

inline constexpr std::array kProtocols = {
    ProtocolInfo{Protocol::kMoesi, "moesi", "coherence alone, with a directory"},
    ProtocolInfo{Protocol::kHmtx, "hmtx", "hardware multithreaded transactions"},
    ProtocolInfo{Protocol::kBestEffort, "besteffort", "a conventional best-effort HTM"},
    ProtocolInfo{Protocol::kDptm, "dptm", "the same, but only a changed value is a conflict"},
    ProtocolInfo{Protocol::kTokenTm, "tokentm",
                 "unbounded transactions, with 16 bits a line or more"},
    ProtocolInfo{Protocol::kLiteTm, "litetm", "the same with two bits, and log-walks for the rest"},
};

// The baseline, or DPTM, which extends it.
constexpr bool is_best_effort(Protocol protocol) {
  return protocol == Protocol::kBestEffort || protocol == Protocol::kDptm;
}

constexpr bool has_tokens(Protocol protocol) {
  return protocol == Protocol::kTokenTm || protocol == Protocol::kLiteTm;
}

// Its transactions each belong to one thread.
constexpr bool is_single_threaded(Protocol protocol) {
  return is_best_effort(protocol) || has_tokens(protocol);
}

std::string_view name_of(Protocol protocol);
Protocol parse_protocol(std::string_view name);

// A setting or a counter such as hmtx.vid_bits concerns only the protocol that it names, and any
// that extends it. Those under `tokens` concern TokenTM and LiteTM, and those under `sched` all
// with single-thread transactions.
bool concerns(std::string_view key, Protocol protocol);

// A setting that does not go with the others.
struct Clash : InputError {
  Clash(std::string_view its_key, const std::string& cause) : InputError(cause), key(its_key) {}
  std::string_view key;
};

// The defaults are the `small` machine.
struct Config {
  Protocol protocol = Protocol::kMoesi;
  int cores = 4;
  int l1_sets = 32;
  int l1_ways = 4;
  int l1_mshrs = 4;
  int l1_writebacks = 2;
  int l2_sets = 256;
  int l2_ways = 8;
  int l2_latency = 8;
  int trackers = 8;
  int axi_data_bits = 128;
  int memory_latency = 40;
  int stalls = 0;
  int vid_bits = 6;
  int sla = 1;
  int sla_entries = 8;
  int overflow = 0;
  int overflow_lines = 1 << 21;
  int write_buffer = 32;
  int retry_delay = 16;
  int granularity = 4;
  int getx = 0;
  int send_sets = 0;
  int always_predict = 0;
  int updates = 0;
  int variant = 0;
  int busy_buffers = 4;
  int core_harts = 1;
  int token_memory = 0;
  int retries = 16;
  int hybrid = 0;
  int threads = 0;
  int most_readers = (1 << 14) - 1;  // that TokenTM counts; no setting, as the RTL has none

  // Of the scheduler
  int scheduler = 0;
  int sched_window = 4;
  int sched_filter_bits = 512;
  int sched_reads = 32;
  int sched_writes = 16;
  int sched_threshold = 128;
  int sched_confidence = 3;
  int sched_c1 = 3;
  int sched_c2 = 2;
  int sched_c3 = 1;
  int sched_ats_memory = 11;

  // Of a workload
  int paradigm = 0;
  int iterations = 0;
  int misspeculation = 1;
  int timer = 0;
  int quantum = 20'000;
  int yields = 0;
  int attempts = 32;
  int backoff = 256;
  int padded = 0;
  int high_mix = 0;

  // Of all cores. The second hart of core c is number `cores` + c.
  [[nodiscard]] int harts() const {
    return protocol == Protocol::kLiteTm ? cores * core_harts : cores;
  }
  [[nodiscard]] int hart_of(int core, int hart) const { return core + hart * cores; }
  [[nodiscard]] int program_threads() const { return threads == 0 ? harts() : threads; }
  // Each hart starts with a thread, whether or not a program uses it.
  [[nodiscard]] int software_threads() const { return std::max(threads, harts()); }
  [[nodiscard]] bool is(Variant wanted) const {
    return protocol == Protocol::kLiteTm && variant == static_cast<int>(wanted);
  }
  [[nodiscard]] bool is(Scheduler wanted) const { return scheduler == static_cast<int>(wanted); }
  [[nodiscard]] bool schedules() const { return !is(Scheduler::kNone); }
  // That the scheduler is built for. There is room to spare, so that one model serves a sweep.
  [[nodiscard]] int scheduled_threads() const {
    return schedules() ? std::max(threads, 4 * harts()) : 0;
  }
  [[nodiscard]] int last_vid() const { return (1 << vid_bits) - 1; }
  [[nodiscard]] bool overflows() const { return protocol == Protocol::kHmtx && overflow != 0; }
  [[nodiscard]] bool has_token_table() const { return has_tokens(protocol) && token_memory == 0; }
  [[nodiscard]] bool has_seer() const { return updates == 2; }
  [[nodiscard]] int axi_beat_bytes() const { return axi_data_bits / 8; }
  // More cycles than any one operation can need, queued behind all others at their slowest,
  // once `parked` slots of the overflow region have been used.
  [[nodiscard]] std::uint64_t longest_wait(std::uint64_t parked) const;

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
  int Config::*field;
  Values values;
  std::string_view parameter;  // of txc_top; empty if a change needs no new model
  std::string_view help;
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
