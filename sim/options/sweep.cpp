#include "sim/options/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr std::size_t kMostSweptRuns = 100'000;

bool is_given(const Options& options, const std::string& key) {
  if (key == "protocol") return options.protocol.has_value();
  if (key == "machine") return options.machine.has_value();
  if (key == "seed") return options.seed.has_value();
  return std::ranges::count(options.settings, key, &Assignments::value_type::first) != 0;
}

SweptRun with_value(SweptRun run, const std::string& key, std::string_view value) {
  if (key == "protocol") {
    run.options.protocol = parse_protocol(value);
  } else if (key == "machine") {
    run.options.machine = value;
  } else if (key == "seed") {
    run.options.seed = parse_number(value);
    if (!run.options.seed)
      throw InputError(fmt::format("--sweep seed takes whole numbers, not '{}'", value));
  } else {
    run.options.add_setting(fmt::format("{}={}", key, value));
  }
  run.values.emplace_back(key, value);
  return run;
}

}  // namespace

std::vector<SweptRun> expand_sweeps(const Options& options,
                                    const std::vector<std::string>& sweeps) {
  std::vector<SweptRun> runs = {{options, {}}};
  for (const std::string& sweep : sweeps) {
    const std::vector<std::string_view> sides = split(sweep, '=');
    const std::vector<std::string_view> values = split(sides.back(), ',');
    if (sides.size() != 2 || std::ranges::count(values, "") != 0)
      throw InputError(fmt::format("--sweep takes KEY=V1,V2,..., not '{}'", sweep));
    const std::string key = lowercase(sides.front());
    Choices keys = names_of(settings(), &Setting::key);
    keys.insert(keys.end(), {"protocol", "machine", "seed"});
    choose("setting", key, keys, "`txsim list` shows them all");
    if (is_given(runs.front().options, key))
      throw InputError(fmt::format("--sweep {}: another flag gives that too", key));
    if (runs.size() * values.size() > kMostSweptRuns)
      throw InputError(fmt::format("the sweeps make more than {} runs", kMostSweptRuns));

    std::vector<SweptRun> longer;
    for (const SweptRun& run : runs) {
      for (const std::string_view value : values) longer.push_back(with_value(run, key, value));
    }
    runs = std::move(longer);
  }
  return runs;
}

}  // namespace txc
