#include "tb/config.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "tb/model/pins.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr Values range(int least, int most) { return {least, most}; }
constexpr Values powers(int least, int most) { return {least, most, true}; }
constexpr Values one_of(std::string_view names) { return {.names = names}; }

constexpr Values kSchedulers = one_of("none shrink ats pool serializer");
constexpr Values kParadigms = one_of("auto sequential doall doacross dswp psdswp");

// clang-format off
constexpr std::array kSettings = {
    Setting{"cores",                   &Config::cores,          range(1, 16),             "Cores",        "cores, each with its L1"},
    Setting{"threads",                 &Config::threads,        range(0, kMaxThreads),    "",             "that share the harts; 0 is one for each"},
    Setting{"l1.sets",                 &Config::l1_sets,        powers(1, 4096),          "L1Sets",       "sets in each L1"},
    Setting{"l1.ways",                 &Config::l1_ways,        range(1, 16),             "L1Ways",       "ways in each L1"},
    Setting{"l1.mshrs",                &Config::l1_mshrs,       range(1, 16),             "L1Mshrs",      "misses outstanding in each L1"},
    Setting{"l1.writebacks",           &Config::l1_writebacks,  range(1, 16),             "L1Writebacks", "writeback buffers in each L1"},
    Setting{"l2.sets",                 &Config::l2_sets,        powers(1, 65536),         "L2Sets",       "sets in the L2"},
    Setting{"l2.ways",                 &Config::l2_ways,        range(1, 32),             "L2Ways",       "ways in the L2"},
    Setting{"l2.latency",              &Config::l2_latency,     range(0, 1023),           "",             "least cycles for an L2 hit or miss"},
    Setting{"home.trackers",           &Config::trackers,       range(1, 32),             "Trackers",     "transactions that home overlaps"},
    Setting{"axi.data_bits",           &Config::axi_data_bits,  powers(64, 256),          "AxiDataBits",  "width of the AXI data channels"},
    Setting{"memory.latency",          &Config::memory_latency, range(0, 10000),          "",             "cycles until memory answers"},
    Setting{"stalls",                  &Config::stalls,         range(0, 90),             "",             "percent of cycles that each channel stalls"},
    Setting{"hmtx.vid_bits",           &Config::vid_bits,       range(2, 8),              "VidBits",      "bits in a VID"},
    Setting{"hmtx.sla",                &Config::sla,            one_of("false true"),     "",             "a peek marks its line only when it retires"},
    Setting{"hmtx.sla_entries",        &Config::sla_entries,    range(1, 32),             "SlaEntries",   "unconfirmed peeks in each core"},
    Setting{"hmtx.overflow",           &Config::overflow,       one_of("abort memory"),   "",             "what becomes of a version that the L2 cannot keep"},
    Setting{"hmtx.overflow_lines",     &Config::overflow_lines, powers(8, 1 << 21),       "",             "versions that the overflow region holds"},
    Setting{"besteffort.write_buffer", &Config::write_buffer,   range(1, 256),            "WriteBuffer",  "words that a transaction may write; DPTM's too"},
    Setting{"besteffort.retry_delay",  &Config::retry_delay,    range(0, 255),            "",             "cycles until a denied request is made again; DPTM's too"},
    Setting{"dptm.granularity",        &Config::granularity,    powers(4, 64),            "MarkBytes",    "bytes that one read mark stands for"},
    Setting{"dptm.getx",               &Config::getx,           one_of("false true"),     "",             "a store asks for its line at once"},
    Setting{"dptm.sendsets",           &Config::send_sets,      one_of("false true"),     "",             "requests carry the read and write sets, and may be denied for them"},
    Setting{"dptm.predict",            &Config::always_predict, one_of("readset always"), "",             "which loads stale data serves"},
    Setting{"dptm.updates",            &Config::updates,        one_of("none send seer"), "",             "how stale data learns of stores"},
    Setting{"tokens.memory",           &Config::token_memory,   one_of("table user"),     "TokenMemory",  "where memory keeps tokens: in a reserved range, or in AXI's user bits"},
    Setting{"tokens.retries",          &Config::retries,        range(0, 1000),           "",             "traps of one access, before it stops the other threads"},
    Setting{"tokentm.hybrid",          &Config::hybrid,         one_of("false true"),     "",             "a transaction that spills pays the least that software would"},
    Setting{"litetm.variant",          &Config::variant,        one_of("two-bit one-bit rw"), "Variant",  "the bits of a line"},
    Setting{"litetm.busy_buffers",     &Config::busy_buffers,   range(0, 16),             "BusyBuffers",  "lazy clearings that hold up only their own line"},
    Setting{"litetm.harts",            &Config::core_harts,     range(1, 2),              "Harts",        "hardware threads of each core"},
    Setting{"scheduler",               &Config::scheduler,      kSchedulers,              "",             "what makes a transaction wait before it begins"},
    Setting{"sched.window",            &Config::sched_window,   range(2, 4),              "SchedWindow",  "Bloom filters of each thread"},
    Setting{"sched.filter_bits",       &Config::sched_filter_bits, powers(16, 4096),      "SchedFilterBits", "bits in each filter"},
    Setting{"sched.reads",             &Config::sched_reads,    range(1, 256),            "SchedReads",   "lines in a predicted read set"},
    Setting{"sched.writes",            &Config::sched_writes,   range(1, 64),             "SchedWrites",  "written lines that are remembered for each thread"},
    Setting{"sched.threshold",         &Config::sched_threshold, range(0, 257),           "",             "success rate, in 256ths, below which shrink and ats act"},
    Setting{"sched.confidence",        &Config::sched_confidence, range(0, 15),           "",             "that a line needs to be predicted"},
    Setting{"sched.c1",                &Config::sched_c1,       range(0, 15),             "",             "confidence from a read by the last transaction"},
    Setting{"sched.c2",                &Config::sched_c2,       range(0, 15),             "",             "by the one before that"},
    Setting{"sched.c3",                &Config::sched_c3,       range(0, 15),             "",             "and by the one before that"},
    Setting{"sched.ats_memory",        &Config::sched_ats_memory, range(0, 15),           "",             "sixteenths of its success rate that ats keeps at each outcome"},
    Setting{"bench.paradigm",          &Config::paradigm,       kParadigms,               "",             "how the loop is spread over the cores"},
    Setting{"bench.iterations",        &Config::iterations,     range(0, 30000),          "",             "of the loop, or of each thread; 0 is the workload's own number"},
    Setting{"bench.misspeculation",    &Config::misspeculation, range(0, 100),            "",             "percent of listwalk's nodes that reorder the list"},
    Setting{"bench.timer",             &Config::timer,          range(0, 1000000),        "",             "cycles between timer interrupts; 0 is none"},
    Setting{"bench.quantum",           &Config::quantum,        range(100, 100000000),    "",             "cycles until a thread is preempted, if there are more than harts"},
    Setting{"bench.yield",             &Config::yields,         one_of("false true"),     "",             "a thread offers its hart to others, rather than retry or wait for the lock"},
    Setting{"bench.attempts",          &Config::attempts,       range(0, 1000),           "",             "of a transaction in hardware, before it takes the lock"},
    Setting{"bench.backoff",           &Config::backoff,        range(0, 100000),         "",             "most cycles before a second attempt; it doubles up to 32 times that"},
    Setting{"bench.padded",            &Config::padded,         one_of("false true"),     "",             "each node of a set has a line to itself"},
    Setting{"bench.mix",               &Config::high_mix,       one_of("low high"),       "",             "a third of a set's operations are lookups, or none"},
};
// clang-format on

}  // namespace

std::string_view name_of(Protocol protocol) {
  return std::ranges::find(kProtocols, protocol, &ProtocolInfo::protocol)->name;
}

Protocol parse_protocol(std::string_view name) {
  return kProtocols[choose("protocol", name, names_of(kProtocols, &ProtocolInfo::name))].protocol;
}

std::optional<int> Values::parse(std::string_view text) const {
  if (!names.empty()) {
    const std::vector<std::string_view> all = words(names);
    const auto found = std::ranges::find(all, lowercase(text));
    return found == all.end() ? std::nullopt : std::optional<int>(found - all.begin());
  }
  const std::optional<std::uint64_t> number = parse_number(text);
  if (!number || std::cmp_less(*number, least) || std::cmp_greater(*number, most) ||
      (power_of_two && !std::has_single_bit(*number))) {
    return std::nullopt;
  }
  return static_cast<int>(*number);
}

std::string Values::spell(int value) const {
  return names.empty() ? std::to_string(value) : std::string(words(names).at(value));
}

std::string Values::describe() const {
  if (names.empty())
    return fmt::format("{}{} to {}", power_of_two ? "a power of two from " : "", least, most);
  const std::vector<std::string_view> all = words(names);
  return fmt::format("{} or {}", fmt::join(all.begin(), all.end() - 1, ", "), all.back());
}

bool concerns(std::string_view key, Protocol protocol) {
  if (key.starts_with("besteffort.")) return is_best_effort(protocol);
  if (key.starts_with("tokens.")) return has_tokens(protocol);
  if (key.starts_with("sched.")) return is_single_threaded(protocol);
  if (key == "threads") return protocol != Protocol::kHmtx;
  return std::ranges::none_of(kProtocols, [&](const ProtocolInfo& other) {
    return other.protocol != protocol && key.substr(0, key.find('.')) == other.name;
  });
}

std::span<const Setting> settings() { return kSettings; }

Assignments differences(const Config& config, const Config& base) {
  Assignments changed;
  for (const Setting& setting : kSettings) {
    if (config.*setting.field != base.*setting.field)
      changed.emplace_back(setting.key, setting.values.spell(config.*setting.field));
  }
  return changed;
}

std::vector<std::pair<std::string_view, int>> parameters_of(const Config& config) {
  std::vector<std::pair<std::string_view, int>> parameters = {
      {"Protocol", static_cast<int>(config.protocol)},
      {"SchedThreads", config.scheduled_threads()}};
  for (const Setting& setting : kSettings) {
    if (!setting.parameter.empty() && concerns(setting.key, config.protocol))
      parameters.emplace_back(setting.parameter, config.*setting.field);
  }
  return parameters;
}

const Setting& find_setting(std::string_view key) {
  return kSettings[choose("setting", key, names_of(kSettings, &Setting::key),
                          "`txsim list` shows them all")];
}

std::uint64_t Config::longest_wait(std::uint64_t parked) const {
  // A request may scan every bucket of the region, and a drain moves every line.
  const std::uint64_t trips = overflows() ? 5 + parked / 8 : 1;
  const std::uint64_t transaction = trips * (30 + l2_latency + 2 * memory_latency);
  // Another core may have home to itself for so many accesses, to end its starvation.
  const std::uint64_t turn = cores > 1 ? 255 : 0;
  const std::uint64_t queued = std::uint64_t{4} * cores * (l1_mshrs + l1_writebacks + 4) + turn;
  const std::uint64_t walk = std::uint64_t{3} * (l1_sets + l2_sets);
  return (10'000 + queued * transaction) * 100 / (100 - stalls) + walk;
}

void Config::check() const {
  if (schedules() && !is_single_threaded(protocol)) {
    throw Clash("scheduler", fmt::format("scheduler={} does not work with {}: {}",
                                         kSchedulers.spell(scheduler), name_of(protocol),
                                         protocol == Protocol::kHmtx
                                             ? "its transactions span threads and commit in the "
                                               "order of their VIDs, so one that "
                                               "waited for a later one would wait for ever"
                                             : "it has no transactions to schedule"));
  }
  if (harts() > kMaxCores) {
    throw Clash("litetm.harts", fmt::format("litetm.harts=2 allows {} cores at most, not {}",
                                            kMaxCores / 2, cores));
  }
}

void Config::set(std::string_view key, std::string_view value) {
  const Setting& setting = find_setting(key);
  const std::optional<int> parsed = setting.values.parse(value);
  if (!parsed) {
    throw InputError(fmt::format("{} must be {}, not '{}'{}", setting.key,
                                 setting.values.describe(), value,
                                 suggestion(value, names_of(words(setting.values.names)))));
  }
  this->*setting.field = *parsed;
}

}  // namespace txc
