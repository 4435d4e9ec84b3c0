// txsim random: constrained-random traffic, and a short scenario of a failure.
#include <fmt/format.h>

#include <algorithm>

#include "sim/commands/commands.hpp"
#include "sim/machines.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "tb/random_driver.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"
#include "verif/debug/minimizer.hpp"

namespace txc {
namespace {

std::string on_one_line(std::string_view text) {
  return replaced(replaced(text, "\n", " "), "\r", " ");
}

// The scenario names the nearest preset and sets the differences, so that it needs no other file.
std::string scenario_file(const Reduction& reduction, const std::string& origin) {
  const auto changes = [&](const std::string& preset) {
    Assignments changed = differences(reduction.config, load_machine(preset));
    std::erase_if(changed, [&](const auto& setting) {
      return setting.first.starts_with("bench.") ||
             !concerns(setting.first, reduction.config.protocol);
    });
    return changed;
  };
  const std::string preset = std::ranges::min(
      preset_names(), {}, [&](const std::string& name) { return changes(name).size(); });
  std::string text = fmt::format("# Reduced from: {}\n# Fails in {}\nprotocol {}\nmachine {}\n",
                                 on_one_line(origin), on_one_line(reduction.failure),
                                 name_of(reduction.config.protocol), preset);
  for (const auto& [key, value] : changes(preset)) text += fmt::format("set {} {}\n", key, value);
  return text + fmt::format("seed {}\n\n", reduction.seed) + to_scenario(reduction.steps);
}

// Each better reduction is written at once, so that an impatient user keeps it.
void write_minimized(ModelBuilder& builder, const RunRecord& failed, const Recording& recording,
                     const std::filesystem::path& path) {
  ModelBuilder own_rtl = make_builder({});
  ModelBuilder* reference = own_rtl.fingerprint() == builder.fingerprint() ? nullptr : &own_rtl;
  const auto reduction =
      minimize(builder, reference, failed.options, recording, [&](const Reduction& better) {
        replace_file(path, with_checksum(scenario_file(better, failed.replay), "#"));
        show_progress(fmt::format("minimizing: {} steps", better.steps.size()));
      });
  show_progress("");
  if (!reduction)
    return fmt::print(stderr, "  not minimized: no part of the run fails as a scenario\n");
  fmt::print(stderr, "  minimized to {} steps: {}\n", load_scenario(path).statements.size(),
             path.string());
}

}  // namespace

int random_command(const Options& options, std::uint64_t accesses) {
  const Config config = options.configure("tiny", kPlainProtocol);
  options.check_settings_concern({&config, 1}, Stimulus::kRandom);

  Runner runner(options);
  const RunOptions run = runner.next(config, options.seed_for());
  RunRecord record{"random", run,
                   options.replay({"random", "--accesses", std::to_string(accesses)}, run)};
  Recording recording;
  runner.run(record, [&](const RunOptions& chosen) {
    return run_checked(runner.builder(), chosen, [&](Machine& machine, const CacheView& /*view*/) {
      std::optional<TrafficRecorder> recorder;
      if (!options.minimized.empty() && recording.steps.empty())
        recorder.emplace(machine, recording);
      drive_random(machine, chosen.seed, accesses, [&](std::uint64_t done) {
        if (chosen.logged_lines.empty()) show_progress(progress_bar(done, accesses, "accesses"));
      });
    });
  });
  runner.report().end_row();
  if (record.result.failure && !options.minimized.empty())
    write_minimized(runner.builder(), record, recording, options.minimized);
  return runner.finish();
}

}  // namespace txc
