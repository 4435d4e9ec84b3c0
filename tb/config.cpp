#include "tb/config.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "tb/model/pins.hpp"
#include "tb/protocols/software.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr int kMostTrackers = 128;  // of all banks; each may need two AXI IDs

bool is_macro(const Setting& setting) { return setting.parameter.starts_with("TXC_"); }

}  // namespace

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

Assignments differences(const Config& config, const Config& base) {
  Assignments changed;
  for (const Setting& setting : settings()) {
    if (setting.get(config) != setting.get(base))
      changed.emplace_back(setting.key, setting.spelled_in(config));
  }
  return changed;
}

std::vector<std::pair<std::string_view, int>> parameters_of(const Config& config) {
  std::vector<std::pair<std::string_view, int>> parameters = {
      {"Protocol", static_cast<int>(config.protocol)},
      {"SchedThreads", config.scheduled_threads()}};
  for (const Setting& setting : settings()) {
    if (!setting.parameter.empty() && !is_macro(setting) && concerns(setting.key, config.protocol))
      parameters.emplace_back(setting.parameter, setting.get(config));
  }
  return parameters;
}

std::vector<std::pair<std::string_view, int>> macros_of(const Config& config) {
  std::vector<std::pair<std::string_view, int>> macros;
  for (const Setting& setting : settings()) {
    if (is_macro(setting) && setting.get(config) != setting.get({}))
      macros.emplace_back(setting.parameter, setting.get(config));
  }
  if (config.has_soc()) macros.emplace_back("TXC_SOC_RAM_BYTES", config.soc_ram_bytes);
  return macros;
}

const Setting& find_setting(std::string_view key) {
  return settings()[choose("setting", key, names_of(settings(), &Setting::key),
                           "`txsim list` shows them all")];
}

Dimensions Config::dimensions() const { return software_of(protocol).dimensions(*this); }

std::uint64_t Config::longest_wait(std::uint64_t parked) const {
  // A request may scan every bucket of the region, and a drain moves every line.
  const std::uint64_t trips = overflows() ? 5 + parked / 8 : 1;
  const std::uint64_t transaction = trips * (30 + l2.latency + 2 * memory.latency);
  // Another core may have home to itself for so many accesses, to end its starvation.
  const std::uint64_t turn = l1s() > 1 ? 255 : 0;
  const std::uint64_t queued = std::uint64_t{4} * l1s() * (l1.mshrs + l1.writebacks + 4) + turn;
  const std::uint64_t walk = std::uint64_t{3} * (l1.sets + l2.sets);
  return (10'000 + queued * transaction) * 100 / (100 - stalls) + walk;
}

void Config::check() const {
  if (schedules() && !traits().thread_transactions) {
    throw Clash(
        "scheduler",
        fmt::format("scheduler={} does not work with {}: {}",
                    find_setting("scheduler").spelled_in(*this), name_of(protocol),
                    traits().keeps_versions ? "its transactions span threads and commit in the "
                                              "order of their VIDs, so one that "
                                              "waited for a later one would wait for ever"
                                            : "it has no transactions to schedule"));
  }
  if (io.fetch_lines != 0 && !std::has_single_bit(static_cast<unsigned>(io.fetch_lines)))
    throw Clash("io.fetch_lines", "io.fetch_lines must be 0, or a power of two");
  if (has_io_l1() && (cores == kMaxCores || harts() != cores)) {
    throw Clash(io.dma != 0 ? "io.dma" : "io.fetch_lines",
                "io.fetch_lines and io.dma allow 63 cores at most, with one hart each");
  }
  if (home.banks > l2.sets)
    throw Clash("home.banks", fmt::format("home.banks must be at most l2.sets, {}", l2.sets));
  if (home.banks * home.trackers > kMostTrackers) {
    throw Clash("home.banks",
                fmt::format("home.banks times home.trackers must be at most {}", kMostTrackers));
  }
  software_of(protocol).check(*this);
}

void Config::set(std::string_view key, std::string_view value) {
  const Setting& setting = find_setting(key);
  const std::optional<int> parsed = setting.values.parse(value);
  if (!parsed) {
    throw InputError(fmt::format("{} must be {}, not '{}'{}", setting.key,
                                 setting.values.describe(), value,
                                 suggestion(value, names_of(words(setting.values.names)))));
  }
  setting.put(*this, *parsed);
}

}  // namespace txc
