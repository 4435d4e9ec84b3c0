// txsim soc: a program on the reference SoC.
#include "tb/soc/soc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "sim/commands/commands.hpp"
#include "sim/runs/progress.hpp"
#include "sim/runs/runner.hpp"
#include "tb/soc/image.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

Config soc_machine(Options options, const SocOptions& soc) {
  if (!std::has_single_bit(soc.ram_kb))
    throw InputError(fmt::format("--ram {}: it must be a power of two", soc.ram_kb));
  const auto sets_cores = [](const auto& setting) { return setting.first == "cores"; };
  // The examples have four threads beside main.
  if (!options.machine && std::ranges::none_of(options.settings, sets_cores))
    options.add_setting("cores=5");
  const Config config = options.configure("small", kProgramProtocol);
  options.check_settings_concern({&config, 1}, Stimulus::kAny);
  return soc::configure(config, soc.ram_kb << 10);
}

std::string soc_replay(const Options& options, const SocOptions& soc, const RunOptions& run) {
  std::vector<std::string> command = {"soc", as_argument(soc.program), "--ram",
                                      std::to_string(soc.ram_kb)};
  if (!soc.input.empty()) command.insert(command.end(), {"--stdin", soc.input});
  if (soc.max_cycles)
    command.insert(command.end(), {"--max-cycles", std::to_string(*soc.max_cycles)});
  std::string line = options.replay(command, run) + (soc.arguments.empty() ? "" : " --");
  for (const std::string& argument : soc.arguments) line += " " + shell_quote(argument);
  return line;
}

}  // namespace

int soc_command(const Options& options, const SocOptions& soc) {
  options.check_not_overwritten(soc.program);
  if (!soc.input.empty()) options.check_not_overwritten(soc.input);
  const Config config = soc_machine(options, soc);
  const std::filesystem::path path(soc.program);
  std::vector<std::string> arguments = soc.arguments;
  arguments.insert(arguments.begin(), path.filename());

  // Whole lines are printed, so that the progress line overwrites none.
  std::string line;
  const auto print_line = [&] {
    std::FILE* output = options.json ? stderr : stdout;
    show_progress("");
    fmt::print(output, "{}\n", std::exchange(line, {}));
    flush_output();
  };
  soc::Invocation invocation{
      .image = soc::load_image(path, arguments, config.soc_ram_bytes),
      .input = soc.input.empty() ? "" : read_file(soc.input),
      .print = [&](char byte) { byte == '\n' ? print_line() : line.push_back(byte); },
      .max_cycles = soc.max_cycles};

  Runner runner(options);
  soc::Outcome outcome;
  const auto run_program = [&](const RunOptions& chosen) {
    return run_checked(runner.builder(), chosen, [&](Machine& machine, const CacheView& /*view*/) {
      soc::run(machine, invocation, outcome);
    });
  };
  RunOptions run = runner.next(config, options.seed_for());
  if (run.logged_lines.empty()) {
    run.progress = [&](Cycle cycle) {
      show_progress(fmt::format("{}: cycle {}", path.stem().string(), cycle));
    };
  }
  RunRecord record{.name = path.stem(),
                   .options = run,
                   .replay = soc_replay(options, soc, run),
                   .result = run_program(run)};
  if (!line.empty()) print_line();
  invocation.print = [](char /*byte*/) {};

  // Only a checker's failure is replayed for a waveform.
  RunResult& result = record.result;
  const Runner::Run replay = result.failure && !outcome.has_hung ? run_program : Runner::Run();
  if (!result.failure) result.failure = outcome.failure;
  result.is_partial = result.is_partial || outcome.has_hung;
  result.totals.fallbacks = outcome.fallbacks;
  record.exit_status = outcome.exit_status;
  runner.report().expect(record.name);
  runner.add(record, replay);
  runner.report().end_row();
  return runner.finish();
}

}  // namespace txc
