// `txsim parameters`: a simulated machine, as the parameters and the settings of txc_top.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <nlohmann/json.hpp>

#include "sim/commands/commands.hpp"
#include "tb/machine/memory.hpp"

namespace txc {
namespace {

// The fields of an assignment pattern for settings_t.
std::vector<std::string> tie_off(const Config& c) {
  return {
      fmt::format("l2_latency: {}", c.l2_latency),
      fmt::format("sla: {}", c.sla),
      fmt::format("overflow: {:d}", c.overflows()),
      fmt::format("overflow_base: line_of(32'h{:x})", kOverflowBase),
      fmt::format("overflow_size: {}", std::countr_zero(static_cast<unsigned>(c.overflow_lines))),
      fmt::format("retry_delay: {}", c.retry_delay),
      fmt::format("dptm: '{{getx: {}, send_sets: {}, always_predict: {}, updates: updates_e'({})}}",
                  c.getx, c.send_sets, c.always_predict, c.updates),
      fmt::format("sched: '{{policy: scheduler_e'({}), threads: {}, threshold: {}, confidence: {}, "
                  "weights: 12'h{:x}{:x}{:x}, ats_memory: {}}}",
                  c.scheduler, c.program_threads(), c.sched_threshold, c.sched_confidence,
                  c.sched_c3, c.sched_c2, c.sched_c1, c.sched_ats_memory)};
}

}  // namespace

int parameters_command(const Options& options) {
  const Config config = options.configure("small", Protocol::kMoesi);
  options.check_settings_concern({&config, 1}, Stimulus::kAny);
  const std::vector<std::string> fields = tie_off(config);

  if (options.json) {
    nlohmann::ordered_json object = {{"format", 1}};
    for (const auto& [name, value] : parameters_of(config))
      object["parameters"][std::string(name)] = value;
    object["settings"] = fmt::format("'{{{}}}", fmt::join(fields, ", "));
    fmt::print("{}\n", object.dump());
    return 0;
  }
  for (const auto& [name, value] : parameters_of(config))
    fmt::print("localparam int {} = {};\n", name, value);
  fmt::print("localparam settings_t Settings = '{{\n  {}\n}};\n", fmt::join(fields, ",\n  "));
  return 0;
}

}  // namespace txc
