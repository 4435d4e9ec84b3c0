#include "tb/config.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "tb/error.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

// clang-format off
constexpr std::array kSettings = {
    Setting{"cores",          &Config::cores,          1,  16,    false, "Cores",        "cores, each with its L1"},
    Setting{"l1.sets",        &Config::l1_sets,        1,  4096,  true,  "L1Sets",       "sets in each L1"},
    Setting{"l1.ways",        &Config::l1_ways,        1,  16,    false, "L1Ways",       "ways in each L1"},
    Setting{"l1.mshrs",       &Config::l1_mshrs,       1,  16,    false, "L1Mshrs",      "misses outstanding in each L1"},
    Setting{"l1.writebacks",  &Config::l1_writebacks,  1,  16,    false, "L1Writebacks", "writeback buffers in each L1"},
    Setting{"l2.sets",        &Config::l2_sets,        1,  65536, true,  "L2Sets",       "sets in the L2"},
    Setting{"l2.ways",        &Config::l2_ways,        1,  32,    false, "L2Ways",       "ways in the L2"},
    Setting{"l2.latency",     &Config::l2_latency,     0,  1023,  false, "",             "least cycles for an L2 hit or miss"},
    Setting{"home.trackers",  &Config::trackers,       1,  32,    false, "Trackers",     "transactions that home overlaps"},
    Setting{"axi.data_bits",  &Config::axi_data_bits,  64, 256,   true,  "AxiDataBits",  "width of the AXI data channels"},
    Setting{"memory.latency", &Config::memory_latency, 0,  10000, false, "",             "cycles until memory answers"},
    Setting{"stalls",         &Config::stalls,         0,  90,    false, "",             "percent of cycles that each channel stalls"},
    Setting{"hmtx.vid_bits",  &Config::vid_bits,       2,  8,     false, "VidBits",      "bits in a VID"},
};
// clang-format on

}  // namespace

std::string_view name_of(Protocol protocol) {
  return kProtocols.at(static_cast<std::size_t>(protocol)).name;
}

Protocol parse_protocol(std::string_view name) {
  const std::string wanted = lowercase(name);
  std::vector<std::string_view> names;
  for (const ProtocolInfo& info : kProtocols) {
    if (info.name == wanted) return info.protocol;
    names.push_back(info.name);
  }
  throw InputError(
      fmt::format("unknown protocol '{}'; there are {}", name, fmt::join(names, ", ")));
}

std::string Setting::limits() const {
  return fmt::format("{}{} to {}", power_of_two ? "a power of two from " : "", least, most);
}

bool concerns(std::string_view key, Protocol protocol) {
  return std::ranges::none_of(kProtocols, [&](const ProtocolInfo& other) {
    return other.protocol != protocol && key.substr(0, key.find('.')) == other.name;
  });
}

std::span<const Setting> settings() { return kSettings; }

const Setting& find_setting(std::string_view key) {
  const auto* found = std::ranges::find(kSettings, lowercase(key), &Setting::key);
  if (found == kSettings.end()) {
    throw InputError(fmt::format("unknown setting '{}'; `txsim list` shows them all", key));
  }
  return *found;
}

std::uint64_t Config::longest_wait() const {
  const std::uint64_t transaction = 30 + l2_latency + 2 * memory_latency;
  const std::uint64_t queued = std::uint64_t{4} * cores * (l1_mshrs + l1_writebacks + 4);
  const std::uint64_t walk = std::uint64_t{3} * (l1_sets + l2_sets);
  return (10'000 + queued * transaction) * 100 / (100 - stalls) + walk;
}

void Config::set(std::string_view key, std::string_view value) {
  const Setting& setting = find_setting(key);
  const std::optional<std::uint64_t> number = parse_number(value);
  if (!number || std::cmp_less(*number, setting.least) || std::cmp_greater(*number, setting.most) ||
      (setting.power_of_two && !std::has_single_bit(*number))) {
    throw InputError(fmt::format("{} must be {}, not '{}'", setting.key, setting.limits(), value));
  }
  this->*setting.field = static_cast<int>(*number);
}

}  // namespace txc
