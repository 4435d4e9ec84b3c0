// txsim run: directed scenarios.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "sim/commands/commands.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

std::vector<Scenario> load_scenarios(const std::vector<std::string>& paths) {
  std::vector<Scenario> scenarios;
  for (const std::string& path : paths) {
    std::vector<fs::path> files;
    if (fs::is_directory(path)) {
      for (const auto& entry : fs::recursive_directory_iterator(path)) {
        if (lowercase(entry.path().extension().string()) == ".scn" && !entry.is_directory())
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

// A `set` line must concern the chosen protocol, or one of those that the scenario names.
void check_settings_concern(const Scenario& scenario, Protocol chosen) {
  for (const Scenario::Header& setting : scenario.settings) {
    const auto has_it = [&](Protocol protocol) { return concerns(setting.key, protocol); };
    if (has_it(chosen) || std::ranges::any_of(scenario.protocols, has_it)) continue;
    throw InputError(fmt::format("{}: no protocol in this run has the setting {}",
                                 scenario.where(setting.line), setting.key));
  }
}

// Finds every mistake in the input, before any model is built.
std::vector<Sweep> plan(const Options& options, const std::vector<Scenario>& scenarios,
                        const Scenario::SweepPoint& waits) {
  std::vector<Sweep> sweeps;
  std::vector<Config> used;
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
      protocols = {options.protocol.value_or(kPlainProtocol)};
    check_settings_concern(scenario, protocols.front());
    for (const Protocol protocol : protocols) {
      sweeps.push_back({&scenario, options.configure(protocol, scenario), points});
      used.push_back(sweeps.back().config);
    }
    for (const Scenario::Header& setting : scenario.settings) {
      warn_if_idle(scenario.where(setting.line) + ":", setting.key,
                   std::span(used).last(protocols.size()), Stimulus::kSteps);
    }
  }
  options.check_settings_concern(used, Stimulus::kSteps);
  return sweeps;
}

void run_sweep(const Options& options, const Sweep& sweep, Runner& runner) {
  const Scenario& scenario = *sweep.scenario;
  std::map<int, std::size_t> runs_unmet;  // by the line of a `fail`
  for (const Scenario::SweepPoint& point : sweep.points) {
    std::vector<std::string> command = {"run", as_argument(scenario.path)};
    if (!point.empty())
      command.insert(command.end(), {"--waits", fmt::format("{}", fmt::join(point, ","))});
    const RunOptions run = runner.next(sweep.config, options.seed_for(scenario));
    RunRecord record{scenario.path.stem(), run, options.replay(command, run), point};
    runner.run(record, [&](const RunOptions& chosen) {
      return run_scenario(runner.builder(), chosen, scenario, point);
    });
    for (const int line : record.result.unmet_faults) ++runs_unmet[line];
  }
  runner.report().end_row();
  for (const auto& [line, runs] : runs_unmet) {
    if (runs < sweep.points.size()) continue;
    warn(fmt::format("{}: on {}, no step has met this `fail`", scenario.where(line),
                     name_of(sweep.config.protocol)));
  }
}

}  // namespace

int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits) {
  const std::vector<Scenario> scenarios = load_scenarios(paths);
  const std::vector<Sweep> sweeps = plan(options, scenarios, waits);

  Runner runner(options);
  for (const Scenario& scenario : scenarios) runner.report().expect(scenario.path.stem());
  for (const Sweep& sweep : sweeps) run_sweep(options, sweep, runner);
  return runner.finish();
}

}  // namespace txc
