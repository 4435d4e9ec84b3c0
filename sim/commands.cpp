#include "sim/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/machines.hpp"
#include "sim/progress.hpp"
#include "sim/runner.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/random_driver.hpp"
#include "tb/text.hpp"
#include "verif/minimizer.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

std::vector<Scenario> load_scenarios(const std::vector<std::string>& paths) {
  std::vector<Scenario> scenarios;
  for (const std::string& path : paths) {
    std::vector<fs::path> files;
    if (fs::is_directory(path)) {
      for (const auto& entry : fs::recursive_directory_iterator(path)) {
        if (entry.path().extension() == ".scn" && !entry.is_directory())
          files.push_back(entry.path());
      }
      if (files.empty()) throw InputError(path + ": no .scn file in this folder");
      std::ranges::sort(files);
    } else {
      files.emplace_back(path);
    }
    for (const fs::path& file : files) scenarios.push_back(load_scenario(file));
  }
  return scenarios;
}

// One scenario on one protocol: a row of the table.
struct Sweep {
  const Scenario* scenario;
  Config config;
  std::vector<Scenario::SweepPoint> points;
};

// Finds every mistake in the input, before any model is built.
std::vector<Sweep> plan(const Options& options, const std::vector<Scenario>& scenarios,
                        const Scenario::SweepPoint& waits) {
  std::vector<Sweep> sweeps;
  std::vector<Protocol> used;
  for (const Scenario& scenario : scenarios) {
    options.check_not_overwritten(scenario.path);
    std::vector<Scenario::SweepPoint> points = scenario.sweep();
    if (!waits.empty()) {
      if (std::ranges::count(points, waits) == 0) {
        throw InputError(scenario.path.string() +
                         ": --waits needs one length within each `wait A..B`");
      }
      points = {waits};
    }
    std::vector<Protocol> protocols = scenario.protocols;
    if (options.protocol || protocols.empty())
      protocols = {options.protocol.value_or(Protocol::kMoesi)};
    for (const Protocol protocol : protocols) {
      sweeps.push_back({&scenario, options.configure(protocol, scenario), points});
      scenario.check(sweeps.back().config);
      used.push_back(protocol);
    }
  }
  options.check_settings_concern(used);
  return sweeps;
}

// On the preset that it differs least from, so that the file stands alone.
std::string scenario_file(const Reduction& reduction, const std::string& origin) {
  const auto changes = [&](const std::string& preset) {
    return differences(reduction.config, load_machine(preset));
  };
  const std::string preset = std::ranges::min(
      preset_names(), {}, [&](const std::string& name) { return changes(name).size(); });
  std::string text = fmt::format("# Reduced from: {}\n# Fails in {}\nprotocol {}\nmachine {}\n",
                                 origin, replaced(reduction.failure, "\n", " "),
                                 name_of(reduction.config.protocol), preset);
  for (const auto& [key, value] : changes(preset)) text += fmt::format("set {} {}\n", key, value);
  return text + fmt::format("seed {}\n\n", reduction.seed) + to_scenario(reduction.steps);
}

// Each better reduction is written at once, so that an impatient user keeps it.
void write_minimized(ModelBuilder& builder, const RunRecord& failed, const Tape& tape,
                     const fs::path& path) {
  const auto reduction = minimize(builder, failed.options, tape, [&](const Reduction& better) {
    replace_file(path, scenario_file(better, failed.replay));
    show_progress(fmt::format("minimizing: {} steps", better.steps.size()));
  });
  show_progress("");
  if (!reduction)
    return fmt::print(stderr, "  not minimized: no part of the run fails as a scenario\n");
  fmt::print(stderr, "  minimized to {} steps: {}\n", load_scenario(path).statements.size(),
             path.string());
}

}  // namespace

int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits) {
  const std::vector<Scenario> scenarios = load_scenarios(paths);
  const std::vector<Sweep> sweeps = plan(options, scenarios, waits);

  Runner runner(options);
  for (const Scenario& scenario : scenarios) runner.report().expect(scenario.path.stem());
  for (const Sweep& sweep : sweeps) {
    const Scenario& scenario = *sweep.scenario;
    for (const Scenario::SweepPoint& point : sweep.points) {
      std::vector<std::string> command = {"run", as_argument(scenario.path)};
      if (!point.empty())
        command.insert(command.end(), {"--waits", fmt::format("{}", fmt::join(point, ","))});
      const RunOptions run = runner.next(sweep.config, options.seed_for(scenario));
      RunRecord record{scenario.path.stem(), run, options.replay(command, run), point};
      runner.run(record, [&](const RunOptions& chosen) {
        return run_scenario(runner.builder(), chosen, scenario, point);
      });
    }
    runner.report().end_row();
  }
  return runner.finish();
}

int random_command(const Options& options, std::uint64_t accesses, const std::string& minimized) {
  const Config config = options.configure("tiny", Protocol::kMoesi);
  options.check_settings_concern({&config.protocol, 1});
  if (!minimized.empty()) check_replaceable(minimized);

  Runner runner(options);
  const RunOptions run = runner.next(config, options.seed_for());
  RunRecord record{"random", run,
                   options.replay({"random", "--accesses", std::to_string(accesses)}, run)};
  Tape tape;
  runner.run(record, [&](const RunOptions& chosen) {
    return run_checked(runner.builder(), chosen, [&](Machine& machine, const CacheView& /*view*/) {
      std::optional<TapeRecorder> recorder;
      if (!minimized.empty() && tape.steps.empty()) recorder.emplace(machine, tape);
      drive_random(machine, chosen.seed, accesses, [&](std::uint64_t done) {
        if (chosen.logged_lines.empty()) show_progress(progress_bar(done, accesses, "accesses"));
      });
    });
  });
  runner.report().end_row();
  if (record.result.failure && !minimized.empty())
    write_minimized(runner.builder(), record, tape, minimized);
  return runner.finish();
}

int list_command() {
  fmt::print("Protocols\n");
  for (const ProtocolInfo& info : kProtocols) fmt::print("  {:<15} {}\n", info.name, info.summary);

  constexpr const char* kMachineRow = "{:<17} {:>5}  {:>14}  {:>14}  {:>10}  {:>14}  {:>6}\n";
  fmt::print("\n");
  fmt::print(kMachineRow, "Machines", "cores", "L1 sets x ways", "L2 sets x ways", "L2 latency",
             "memory latency", "stalls");
  for (const std::string& name : preset_names()) {
    const Config m = load_machine(name);
    fmt::print(kMachineRow, "  " + name, m.cores, fmt::format("{} x {}", m.l1_sets, m.l1_ways),
               fmt::format("{} x {}", m.l2_sets, m.l2_ways), m.l2_latency, m.memory_latency,
               fmt::format("{}%", m.stalls));
  }

  fmt::print("\nWorkloads\n");
  for (const LoopWorkload& workload : kLoops) {
    fmt::print("  {:<15} {} ({} iterations)\n", workload.name, workload.summary,
               workload.iterations);
  }
  for (const ProgramWorkload& workload : kPrograms) {
    fmt::print("  {:<15} {} ({} iterations a thread)\n", workload.name, workload.summary,
               workload.iterations);
  }
  fmt::print("\n");

  constexpr const char* kSettingRow = "{:<26} {:>10}  {:<33} {}\n";
  fmt::print(kSettingRow, "Settings", "default", "limits", "meaning");
  const Config defaults;
  for (const Setting& setting : settings()) {
    fmt::print(kSettingRow, fmt::format("  {}", setting.key),
               setting.values.spell(defaults.*setting.field), setting.values.describe(),
               setting.help);
  }
  return 0;
}

}  // namespace txc
