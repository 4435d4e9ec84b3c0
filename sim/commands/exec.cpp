// txsim exec: a RISC-V program.
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "sim/commands/commands.hpp"
#include "sim/options/sweep.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "sim/suite/program_inputs.hpp"
#include "tb/machine/counter_names.hpp"
#include "tb/protocols/software.hpp"
#include "tb/riscv/exec.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

constexpr int kUsualTimer = 10'000;

bool sets(const Options& options, std::string_view key) {
  return std::ranges::any_of(options.settings,
                             [&](const auto& setting) { return setting.first == key; });
}

// In a sweep, a setting need only concern one of the runs.
void check_exec_settings(Options options, std::span<const Config> configs) {
  std::erase_if(options.settings, [&](const auto& setting) {
    const std::string& key = setting.first;
    const bool is_heeded = std::ranges::any_of(
        configs, [&](const Config& config) { return exec_has_setting(key, config.protocol); });
    if (!is_heeded && key.starts_with("bench.")) {
      throw InputError(fmt::format("--set {}: a program on {} has no such setting", key,
                                   name_of(configs.front().protocol)));
    }
    return is_heeded;
  });
  options.check_settings_concern(configs, Stimulus::kAny);
}

// Adapts the machine that the user has described to what a RISC-V program needs.
Config for_exec(Config config, const Options& options) {
  if (!config.traits().keeps_versions) {
    config.bench.timer = 0;
  } else if (config.bench.timer == 0 && !sets(options, "bench.timer")) {
    config.bench.timer = kUsualTimer;
  }
  // The main thread often only waits for the others, so it does not count towards `threads`.
  if (config.threads != 0) {
    config.threads = std::min(config.threads + 1, kMaxThreads);
  } else {
    config.threads = config.schedules() ? config.scheduled_threads() : kMaxThreads;
  }
  software_of(config.protocol).adapt_to_exec(config);
  return config;
}

std::string replay_of(const Options& options, const ExecOptions& exec, const RunOptions& run) {
  std::vector<std::string> command = {"exec", as_argument(exec.program)};
  if (exec.fast_forwards) command.emplace_back("--fast-forward");
  if (exec.allows_writes) command.emplace_back("--allow-write");
  for (const std::string& variable : exec.environment)
    command.insert(command.end(), {"--env", variable});
  if (exec.max_cycles)
    command.insert(command.end(), {"--max-cycles", std::to_string(*exec.max_cycles)});
  std::string line = options.replay(command, run) + (exec.arguments.empty() ? "" : " --");
  for (const std::string& argument : exec.arguments) line += " " + shell_quote(argument);
  return line;
}

void add_figures(const riscv::ExecFigures& figures, RunRecord& record) {
  RunResult& result = record.result;
  record.exit_status = figures.exit_status;
  if (!result.failure) result.failure = figures.failure;
  result.is_partial = result.is_partial || figures.has_hit_limit;
  result.threads = result.threads.value_or(ThreadFigures{});
  const riscv::ExecCounts& counts = figures.counts;
  result.totals.fallbacks = counts.fallbacks;
  result.blame.aborts_by_pc = counts.aborts;
  result.counters.insert({{counter::kExecInstructions, counts.instructions},
                          {counter::kExecFastForwarded, figures.fast_forwarded},
                          {counter::kExecThreads, counts.threads},
                          {counter::kExecSwitches, counts.switches},
                          {counter::kExecSystemCalls, counts.system_calls},
                          {counter::kExecFailedScs, counts.failed_scs},
                          {counter::kExecInterrupts, counts.interrupts},
                          {counter::kExecWrongPathLoads, counts.wrong_path_loads}});
}

using OwnedFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

OwnedFile create_output(const std::string& path) {
  OwnedFile file(path.empty() ? nullptr : std::fopen(path.c_str(), "w"), std::fclose);
  if (file || path.empty()) return file;
  throw InputError(
      fmt::format("{}: cannot write: {}", path, std::generic_category().message(errno)));
}

// The program's console. What it prints and the progress line may share a terminal, and neither may
// overwrite the other.
class SharedConsole {
 public:
  SharedConsole(std::FILE* output, bool precedes_table)
      : output_(output), precedes_table_(precedes_table) {
    console.output = fileno(output);
    console.before_writing = [this](int descriptor, std::string_view text) {
      if (std::exchange(shows_progress_, false)) txc::show_progress("");
      if (!text.empty() && isatty(descriptor) != 0) terminal_is_in_line_ = !text.ends_with('\n');
    };
  }

  void show_progress(const std::string& text) {
    if (std::exchange(terminal_is_in_line_, false) && isatty(STDERR_FILENO) != 0) {
      fmt::print(stderr, "\n");
      console.is_in_line = console.is_in_line && isatty(console.output) == 0;
    }
    txc::show_progress(text);
    shows_progress_ = true;
  }

  void end_run() {
    if (std::exchange(console.is_in_line, false) && precedes_table_) fmt::print(output_, "\n");
    terminal_is_in_line_ = false;
  }

  riscv::Console console;

 private:
  std::FILE* output_;
  bool precedes_table_;
  bool shows_progress_ = false;
  bool terminal_is_in_line_ = false;
};

}  // namespace

bool exec_has_setting(std::string_view key, Protocol protocol) {
  return key == "bench.quantum" || key == "bench.backoff" ||
         (key == "bench.attempts" && traits_of(protocol).buffers_writes) ||
         (key == "bench.timer" && traits_of(protocol).keeps_versions);
}

int exec_command(const Options& options, const ExecOptions& exec) {
  options.check_not_overwritten(exec.program);
  options.check_not_overwritten("/dev/stdin");
  for (const std::string& argument : exec.arguments) options.check_not_overwritten(argument);
  const riscv::Executable executable = riscv::Executable::load(exec.program);
  const std::vector<SweptRun> sweep = expand_sweeps(options, exec.sweeps);
  std::vector<Config> configs;
  configs.reserve(sweep.size());
  for (const SweptRun& swept : sweep)
    configs.push_back(swept.options.configure("small", kProgramProtocol));
  check_exec_settings(sweep.front().options, configs);

  const OwnedFile output = create_output(options.program_output);
  SharedConsole screen(output ? output.get() : options.json ? stderr : stdout, !output);
  InputRecorder inputs;
  if (options.is_batch_job())
    screen.console.on_path = std::bind_front(&InputRecorder::note, &inputs);
  // The path would move the stack, and so make the cycles depend on where the file lies.
  const std::filesystem::path path(exec.program);
  const std::string name = path.stem();
  std::vector<std::string> arguments = exec.arguments;
  arguments.insert(arguments.begin(), path.filename());

  Runner runner(options);
  for (const SweptRun& swept : sweep) runner.report().expect(row_name(name, swept.values));
  for (std::size_t index = 0; index < sweep.size(); ++index) {
    const Options& own = sweep[index].options;
    const Config& config = configs[index];
    const auto files = std::make_shared<riscv::HostFiles>(screen.console, exec.allows_writes);
    const riscv::Invocation invocation{
        .executable = executable,
        .files = *files,
        .arguments = arguments,
        .environment = exec.environment,
        .seed = own.seed_for(),
        .threads = config.threads != 0 ? std::optional(config.threads) : std::nullopt,
        .fast_forwards = exec.fast_forwards,
        .max_cycles = exec.max_cycles,
        .progress = [&](std::uint64_t done) {
          screen.show_progress(
              fmt::format("{}: {} million instructions fast-forwarded", name, done / 1'000'000));
        }};
    const auto run_program = [&runner, invocation, files](const RunOptions& chosen,
                                                          riscv::ExecFigures& figures) {
      RunResult result =
          run_checked(runner.builder(), chosen, [&](Machine& machine, const CacheView& view) {
            riscv::exec(machine, view, invocation, figures);
          });
      files->replay();
      return result;
    };

    riscv::ExecFigures figures;
    RunOptions run = runner.next(for_exec(config, own), invocation.seed);
    run.blames_code = options.blame;
    if (run.logged_lines.empty()) {
      run.progress = [&](Cycle cycle) {
        screen.show_progress(fmt::format("{}: cycle {}, {} instructions measured", name, cycle,
                                         figures.counts.instructions));
      };
    }
    RunRecord record{.name = name,
                     .options = run,
                     .replay = replay_of(own, exec, run),
                     .swept = sweep[index].values,
                     .executable = &executable,
                     .result = run_program(run, figures)};
    // A waveform tells nothing of a program's own failure.
    Runner::Run replay;
    if (record.result.failure) {
      replay = [run_program](const RunOptions& chosen) {
        riscv::ExecFigures unused;
        return run_program(chosen, unused);
      };
    }
    add_figures(figures, record);
    record.inputs = inputs.checksums();
    screen.end_run();
    runner.add(record, replay);
    runner.report().end_row();
  }
  return runner.finish();
}

}  // namespace txc
