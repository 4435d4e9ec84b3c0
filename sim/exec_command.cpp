// txsim exec: a RISC-V program.
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <memory>

#include "sim/commands.hpp"
#include "sim/runner.hpp"
#include "tb/riscv/exec.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

constexpr int kUsualTimer = 10'000;

bool sets(const Options& options, std::string_view key) {
  return std::ranges::any_of(options.settings,
                             [&](const auto& setting) { return setting.first == key; });
}

void check_exec_settings(Options options, const Config& config) {
  const Protocol protocol = config.protocol;
  std::erase_if(options.settings, [&](const auto& setting) {
    const std::string& key = setting.first;
    const bool is_heeded = key == "bench.quantum" || key == "bench.backoff" ||
                           (key == "bench.attempts" && is_best_effort(protocol)) ||
                           (key == "bench.timer" && protocol == Protocol::kHmtx);
    if (!is_heeded && key.starts_with("bench."))
      throw InputError(
          fmt::format("--set {}: a program on {} has no such setting", key, name_of(protocol)));
    return is_heeded;
  });
  options.check_settings_concern({&config, 1}, Stimulus::kAny);
}

Config configure_exec(const Options& options) {
  Config config = options.configure("small", Protocol::kDptm);
  check_exec_settings(options, config);
  if (config.protocol != Protocol::kHmtx) {
    config.timer = 0;
  } else if (config.timer == 0 && !sets(options, "bench.timer")) {
    config.timer = kUsualTimer;
  }
  // The first thread often only waits for the others, so it comes on top.
  if (config.threads != 0) {
    config.threads = std::min(config.threads + 1, kMaxThreads);
  } else {
    config.threads = config.schedules() ? config.scheduled_threads() : kMaxThreads;
  }
  return config;
}

std::string replay_of(const Options& options, const ExecOptions& exec, const RunOptions& run) {
  std::vector<std::string> command = {"exec", as_argument(exec.program)};
  if (exec.fast_forwards) command.emplace_back("--fast-forward");
  if (exec.allows_writes) command.emplace_back("--allow-write");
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
  result.cycles = figures.measured_cycles.value_or(result.cycles);
  result.totals.fallbacks = figures.fallbacks;
  result.blame.aborts_by_pc = figures.aborts;
  result.counters.insert({{"exec.instructions", figures.instructions},
                          {"exec.fast_forwarded", figures.fast_forwarded},
                          {"exec.threads", figures.threads},
                          {"exec.switches", figures.switches},
                          {"exec.system_calls", figures.system_calls},
                          {"exec.failed_scs", figures.failed_scs},
                          {"exec.interrupts", figures.interrupts},
                          {"exec.wrong_path_loads", figures.wrong_path_loads}});
}

using OwnedFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

OwnedFile create_output(const std::string& path) {
  OwnedFile file(path.empty() ? nullptr : std::fopen(path.c_str(), "w"), std::fclose);
  if (file || path.empty()) return file;
  throw InputError(
      fmt::format("{}: cannot write: {}", path, std::generic_category().message(errno)));
}

}  // namespace

int exec_command(Options options, const ExecOptions& exec) {
  options.check_not_overwritten(exec.program);
  const riscv::Executable executable = riscv::Executable::load(exec.program);
  const Config config = configure_exec(options);
  const OwnedFile output = create_output(options.program_output);
  std::FILE* const usual_output = options.json ? stderr : stdout;
  riscv::HostFiles files(fileno(output ? output.get() : usual_output), exec.allows_writes);

  // The path would move the stack, and so make the cycles depend on where the file lies.
  const std::filesystem::path path(exec.program);
  riscv::Invocation invocation{executable,         files,
                               {path.filename()},  options.seed_for(),
                               exec.fast_forwards, exec.max_cycles};
  invocation.arguments.insert(invocation.arguments.end(), exec.arguments.begin(),
                              exec.arguments.end());

  Runner runner(options);
  RunOptions run = runner.next(config, invocation.seed);
  run.blames_code = options.blame;
  RunRecord record{.name = path.stem(),
                   .options = run,
                   .replay = replay_of(options, exec, run),
                   .executable = &executable};
  riscv::ExecFigures figures;
  const Runner::Run run_program = [&](const RunOptions& chosen) {
    RunResult result =
        run_checked(runner.builder(), chosen, [&](Machine& machine, const CacheView& /*view*/) {
          riscv::exec(machine, invocation, figures);
        });
    files.replay();
    return result;
  };
  record.result = run_program(run);
  // A waveform tells nothing of a program's own failure.
  if (!record.result.failure) options.failure_wave.clear();
  add_figures(figures, record);
  figures = {};

  if (!output && !files.output_ends_a_line()) fmt::print(usual_output, "\n");
  runner.report().expect(record.name);
  runner.add(record, run_program);
  return runner.finish();
}

}  // namespace txc
