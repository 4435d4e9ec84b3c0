// txsim bench: a workload, once or over sweeps.
#include "sim/runs/bench.hpp"
#include "sim/commands/commands.hpp"
#include "sim/options/sweep.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

struct BenchRun {
  SweptRun swept;
  Config config;
  std::string paradigm{};    // of a loop
  ProgramFactory program{};  // of any other workload
};

// Finds every mistake in the input, before any model is built.
std::vector<BenchRun> plan_bench(const std::vector<SweptRun>& sweep, const std::string& name) {
  std::vector<BenchRun> runs;
  std::vector<Config> configs;
  for (const SweptRun& swept : sweep) {
    const Protocol usual = is_loop(name) ? kLoopProtocol : kProgramProtocol;
    runs.push_back({swept, swept.options.configure("small", usual)});
    configs.push_back(runs.back().config);
  }
  sweep.front().options.check_settings_concern(configs, Stimulus::kAny, name);
  const ProgramFactory factory = is_loop(name) ? nullptr : find_program(name);
  for (auto& [swept, config, paradigm, program] : runs) {
    if (is_loop(name)) {
      const std::unique_ptr<Loop> loop = make_loop(name, config, swept.options.seed_for());
      const Paradigm chosen = choose_paradigm(*loop, config);
      paradigm = find_setting("bench.paradigm").values.spell(static_cast<int>(chosen));
    } else {
      program = factory;
      program(config);
    }
  }
  return runs;
}

}  // namespace

int bench_command(const Options& options, const std::string& name,
                  const std::vector<std::string>& sweeps) {
  const std::filesystem::path path(name);
  if (path.has_extension()) options.check_not_overwritten(path);
  const std::string title = path.has_extension() ? path.stem().string() : lowercase(name);
  const std::vector<BenchRun> runs = plan_bench(expand_sweeps(options, sweeps), name);

  Runner runner(options);
  for (const BenchRun& run : runs) runner.report().expect(row_name(title, run.swept.values));
  for (const auto& [swept, config, paradigm, program] : runs) {
    RunOptions run = runner.next(config, swept.options.seed_for());
    if (run.logged_lines.empty())
      run.progress = [&](Cycle cycle) { show_progress(fmt::format("{}: cycle {}", title, cycle)); };
    RunRecord record{.name = title,
                     .options = run,
                     .replay = swept.options.replay({"bench", as_argument(name)}, run),
                     .paradigm = paradigm,
                     .swept = swept.values};
    runner.run(record, [&, make = program](const RunOptions& chosen) {
      return is_loop(name)
                 ? run_bench(runner.builder(), chosen, *make_loop(name, chosen.config, chosen.seed))
                 : run_bench(runner.builder(), chosen, *make(chosen.config));
    });
    runner.report().end_row();
  }
  return runner.finish();
}

}  // namespace txc
