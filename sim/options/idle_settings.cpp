#include "sim/options/idle_settings.hpp"

#include <fmt/format.h>

#include "sim/runs/progress.hpp"
#include "tb/protocols/software.hpp"

namespace txc {
namespace {

bool heeds_threads(const Config& config, Stimulus stimulus) {
  if (stimulus == Stimulus::kAny || config.schedules()) return true;
  if (stimulus == Stimulus::kRandom && config.traits().thread_transactions) return true;
  // The token handlers keep a log for each thread, whether or not it runs.
  if (config.traits().has_tokens && config.threads > config.harts()) return true;
  return config.program_threads() == config.harts();
}

// What the setting needs in order to have an effect, if the run lacks that; or else "".
std::string_view lack_of(std::string_view key, const Config& config, Stimulus stimulus) {
  const bool shrinks = config.is(Scheduler::kShrink);
  const bool has_ats = config.is(Scheduler::kAts);
  if (key == "sched.threshold" && !shrinks && !has_ats) return "scheduler=shrink or ats";
  if (key == "sched.ats_memory" && !has_ats) return "scheduler=ats";
  if (key.starts_with("sched.c") && !shrinks) return "scheduler=shrink";
  if (key == "bench.quantum" && config.threads <= config.harts()) return "more threads than harts";
  if (key == "threads" && !heeds_threads(config, stimulus)) return "a program or a scheduler";
  return software_of(config.protocol).prerequisite(key, config);
}

}  // namespace

void warn_if_idle(std::string_view origin, std::string_view key, std::span<const Config> configs,
                  Stimulus stimulus) {
  std::string_view lack;
  for (const Config& config : configs) {
    if (!concerns(key, config.protocol)) continue;
    lack = lack_of(key, config, stimulus);
    if (lack.empty()) return;
  }
  if (!lack.empty()) warn(fmt::format("{} {} has no effect without {}", origin, key, lack));
}

}  // namespace txc
