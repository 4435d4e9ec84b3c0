#include "sim/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/bench.hpp"
#include "sim/machines.hpp"
#include "sim/report.hpp"
#include "sim/workloads/workloads.hpp"
#include "tb/random_driver.hpp"
#include "tb/scenario_driver.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

ModelBuilder make_builder(const Options& options) {
  ModelBuilder::Options builder;
  if (options.rtl) builder.rtl = *options.rtl;
  builder.announce = [](const std::string& what) {
    fmt::print(stderr, "txsim: {} (once only)\n", what);
  };
  return ModelBuilder(builder);
}

// The first run of a command writes to the path given, the second to FILE-2.EXT, and so on. All
// write to a device or a pipe.
fs::path numbered(const fs::path& path, std::size_t run) {
  if (path.empty() || run == 1 || fs::is_other(path)) return path;
  return fs::path(path).replace_filename(
      fmt::format("{}-{}{}", path.stem().string(), run, path.extension().string()));
}

RunOptions run_options(const Options& options, const Config& config, std::size_t run) {
  return {config, options.seed, numbered(options.history, run), numbered(options.wave, run)};
}

std::string as_argument(const fs::path& path) {
  return path.string().starts_with('-') ? "." / path : path;
}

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

}  // namespace

int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits) {
  const std::vector<Scenario> scenarios = load_scenarios(paths);
  const std::vector<Sweep> sweeps = plan(options, scenarios, waits);
  ModelBuilder builder = make_builder(options);

  Report report(options.json);
  for (const Scenario& scenario : scenarios) report.expect(scenario.path.stem());
  std::size_t runs = 0;
  for (const Sweep& sweep : sweeps) {
    const Scenario& scenario = *sweep.scenario;
    for (const Scenario::SweepPoint& point : sweep.points) {
      std::vector<std::string> command = {"run", as_argument(scenario.path)};
      if (!point.empty())
        command.insert(command.end(), {"--waits", fmt::format("{}", fmt::join(point, ","))});
      const RunOptions run = run_options(options, sweep.config, ++runs);
      const RunResult result =
          run_checked(builder, run, [&](Machine& machine, const CacheView& view) {
            play_scenario(scenario, point, machine, view);
          });
      report.add({scenario.path.stem(), run, point, result,
                  options.replay(command, sweep.config.protocol)});
    }
    report.end_row();
  }
  return report.finish();
}

int random_command(const Options& options, std::uint64_t accesses) {
  const Config config = options.configure("tiny", Protocol::kMoesi);
  options.check_settings_concern({&config.protocol, 1});
  ModelBuilder builder = make_builder(options);

  const std::string name = "random";
  Report report(options.json);
  const RunOptions run = run_options(options, config, 1);
  const RunResult result =
      run_checked(builder, run, [&](Machine& machine, const CacheView& /*view*/) {
        drive_random(machine, options.seed, accesses, [&](std::uint64_t done) {
          report.progress(fmt::format("{} of {} accesses", done, accesses));
        });
      });
  report.add({name,
              run,
              {},
              result,
              options.replay({name, "--accesses", std::to_string(accesses)}, config.protocol)});
  return report.finish();
}

int bench_command(const Options& options, const std::string& name) {
  const Config config =
      options.configure("small", is_loop(name) ? Protocol::kHmtx : Protocol::kDptm);
  options.check_settings_concern({&config.protocol, 1}, name);
  const bool built_in = !fs::path(name).has_extension();
  if (!built_in) options.check_not_overwritten(name);
  RunRecord record{.name = built_in ? lowercase(name) : fs::path(name).stem().string(),
                   .options = run_options(options, config, 1),
                   .waits = {},
                   .result = {},
                   .replay = options.replay({"bench", as_argument(name)}, config.protocol)};
  ModelBuilder builder = make_builder(options);
  if (is_loop(name)) {
    const std::unique_ptr<Loop> loop = make_loop(name, config, options.seed);
    record.paradigm = find_setting("bench.paradigm")
                          .values.spell(static_cast<int>(choose_paradigm(*loop, config)));
    record.result = run_bench(builder, record.options, *loop);
  } else {
    record.result = run_bench(builder, record.options, *make_program(name, config));
  }
  Report report(options.json);
  report.expect(record.name);
  report.add(record);
  return report.finish();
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
