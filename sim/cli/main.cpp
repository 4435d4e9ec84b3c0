// txsim's commands, each with its flags.
#include <fmt/format.h>
#include <sys/prctl.h>

#include <csignal>
#include <exception>

#include "sim/cli/flags.hpp"
#include "sim/cli/help.hpp"
#include "sim/commands/commands.hpp"
#include "sim/commands/regress.hpp"
#include "sim/commands/suite.hpp"
#include "sim/regress/regression.hpp"
#include "sim/reports/report.hpp"
#include "tb/soc/memory_map.hpp"
#include "tb/support/text.hpp"

namespace txc::cli {
namespace {

constexpr int kBadInput = 2;

// All that a command line can say.
struct Arguments {
  Options options;
  std::vector<std::string> paths;
  Scenario::SweepPoint waits;
  std::uint64_t accesses = 100'000;
  std::string workload;
  std::vector<std::string> sweeps;
  ExecOptions exec;
  SocOptions soc;
  Exploration bounds;
  std::optional<std::uint64_t> sequence;
  RegressOptions regress;
  std::string suite;
  BatchOptions suite_batch{.state = "txsim-suite"};
  bool accepts_partial = false;  // a merge may lack runs
};

// For a command that makes its runs itself.
CLI::App& add_simulation(CLI::App& app, Text name, Text help, Options& options) {
  CLI::App& command = *app.add_subcommand(name, help);
  add_machine_flags(command, options);
  add_design_flags(command, options);
  add_number(command, "--seed", "Decides all that is random (default 1)", options.seed);
  command.add_flag("--no-skip", options.no_skip,
                   "Simulate even the cycles in which all is at rest");
  add_output_flags(command, options);
  return command;
}

CLI::App& add_run(CLI::App& app, Arguments& given) {
  CLI::App& command = add_simulation(app, "run", "Run directed scenarios", given.options);
  command.add_option("FILE", given.paths, "A scenario, or a folder of .scn files")->required();
  add_flag(command, "--waits", "N,...", "Run one point of a sweep: a length for each `wait A..B`",
           [&](Text list) {
             for (const std::string_view length : split(list, ','))
               given.waits.push_back(number("--waits", length));
           });
  return command;
}

CLI::App& add_random(CLI::App& app, Arguments& given) {
  CLI::App& command =
      add_simulation(app, "random", "Run constrained-random traffic", given.options);
  add_number(command, "--accesses", "Stop once this many have completed (default 100000)",
             given.accesses, 1);
  add_path(command, "--minimize", "OUT.scn", "If it fails, write a short scenario that fails too",
           given.options.minimized);
  return command;
}

void add_sweep_flags(CLI::App& command, Options& options, std::vector<std::string>& sweeps) {
  add_flag(command, "--sweep", "KEY=V1,V2,...",
           "A run for each value of a setting, protocol, machine or seed; may repeat",
           [&](Text sweep) { sweeps.push_back(sweep); });
  add_path(command, "--csv", "FILE.csv", "Write the results as a table", options.csv);
}

CLI::App& add_bench(CLI::App& app, Arguments& given) {
  CLI::App& command =
      add_simulation(app, "bench", "Run a workload, and check its answer", given.options);
  command
      .add_option("NAME", given.workload,
                  "A workload that `txsim list` shows, or your own FILE.cpp")
      ->required();
  add_sweep_flags(command, given.options, given.sweeps);
  return command;
}

CLI::App& add_exec(CLI::App& app, Options& options, ExecOptions& exec) {
  CLI::App& command = add_simulation(app, "exec", "Run a RISC-V program", options);
  command
      .add_option("PROGRAM", exec.program,
                  "A static RV64GC executable; its own arguments follow --")
      ->required();
  command.add_flag("--fast-forward", exec.fast_forwards,
                   "Run what comes before roi_begin() without the RTL");
  add_number(command, "--max-cycles", "Fail if it has not ended by then", exec.max_cycles, 1);
  command.add_flag("--allow-write", exec.allows_writes,
                   "Let it write files below the working directory");
  add_path(command, "--stdout", "FILE", "Where its standard output goes", options.program_output);
  add_flag(command, "--env", "KEY=VALUE", "A variable of its environment; may repeat",
           [&](Text variable) { exec.environment.push_back(variable); });
  add_sweep_flags(command, options, exec.sweeps);
  return command;
}

CLI::App& add_soc(CLI::App& app, Options& options, SocOptions& soc) {
  CLI::App& command =
      add_simulation(app, "soc", "Run a program on the reference SoC's Ibex cores", options);
  command
      .add_option("PROGRAM", soc.program, "What `txcc --soc` has made; its own arguments follow --")
      ->required();
  add_number(command, "--ram", "Kilobytes of RAM, a power of two (default 16384)", soc.ram_kb, 256,
             1 << (soc::kRamBits - 10));
  add_path(command, "--stdin", "FILE", "What its UART receives", soc.input);
  add_number(command, "--max-cycles", "Fail if it has not ended by then", soc.max_cycles, 1);
  return command;
}

CLI::App& add_explore(CLI::App& app, Arguments& given) {
  CLI::App& command =
      add_simulation(app, "explore", "Run every short sequence of operations", given.options);
  add_number(command, "--depth", "The most operations in one (default 3)", given.bounds.depth, 1,
             12);
  add_number(command, "--threads", "Threads that make them (default 2)", given.bounds.threads, 1,
             3);
  add_number(command, "--lines", "Lines that they use (default 1)", given.bounds.lines, 1, 3);
  add_number(command, "--sequence", "Run only this one", given.sequence, 1);
  return command;
}

void add_regression_outputs(CLI::App& command, Options& options) {
  add_result_flags(command, options);
  add_path(command, "--junit", "FILE.xml", "Write the results as JUnit XML", options.junit);
}

CLI::App& add_regress(CLI::App& app, Options& options, RegressOptions& regress) {
  CLI::App& command =
      *app.add_subcommand("regress", "Run random traffic over seeds, protocols and machines");
  add_flag(command, "--protocol", "P", "May repeat (default all)",
           [&](Text protocol) { regress.protocols.push_back(parse_protocol(protocol)); });
  add_flag(command, "--machine", "M",
           "A preset, a TOML file or a name in verif/campaign.txt; may repeat (default all those)",
           [&](Text machine) { regress.machines.push_back(machine); });
  add_design_flags(command, options);
  add_number(command, "--seed", "The first seed (default 1)", options.seed);
  add_number(command, "--seeds", "How many (default 1)", regress.seeds, 1, Plan::kMostSeeds);
  add_number(command, "--accesses", "Of each run (default 20000)", regress.accesses, 1);
  command.add_flag("--campaign", regress.is_campaign,
                   "Share --accesses among a protocol's runs, and give each its own seed");
  add_flag(command, "--sweep", "KEY=V1,V2,...", "A machine for each value of a setting; may repeat",
           [&](Text sweep) { regress.sweeps.push_back(sweep); });
  add_batch_flags(command, regress.batch);
  add_regression_outputs(command, options);
  return command;
}

void add_suite_csv_flag(CLI::App& command, Options& options) {
  add_path(command, "--csv", "FILE.csv",
           "Where a suite's table goes (default results.csv in its state folder)", options.csv);
}

CLI::App& add_suite(CLI::App& app, Arguments& given) {
  CLI::App& command =
      *app.add_subcommand("suite", "Run RISC-V programs over protocols, thread counts and seeds");
  command.add_option("FILE", given.suite, "A TOML file that lists them")->required();
  add_rtl_flag(command, given.options);
  add_batch_flags(command, given.suite_batch);
  add_json_flag(command, given.options);
  add_suite_csv_flag(command, given.options);
  return command;
}

CLI::App& add_merge(CLI::App& app, Arguments& given) {
  CLI::App& command = *app.add_subcommand("merge", "Join the shards of a regression or a suite");
  command.add_option("DIR", given.paths, "The --state of a shard, or of several")->required();
  command.add_flag("--partial", given.accepts_partial, "Accept that some runs have no result");
  add_regression_outputs(command, given.options);
  add_suite_csv_flag(command, given.options);
  return command;
}

CLI::App& add_parameters(CLI::App& app, Options& options) {
  CLI::App& command =
      *app.add_subcommand("parameters", "Print txc_top's parameters and settings for a machine");
  add_machine_flags(command, options);
  add_setting_flags(command, options);
  command.add_flag("--json", options.json, "Print them as an object, and not as SystemVerilog");
  return command;
}

// CLI11 would take some of a RISC-V program's own arguments apart.
void take_program_arguments(std::vector<std::string>& typed, Arguments& given) {
  const auto mark = std::ranges::find(typed, "--");
  if (mark == typed.end() || (typed.front() != "exec" && typed.front() != "soc")) return;
  (typed.front() == "soc" ? given.soc.arguments : given.exec.arguments)
      .assign(mark + 1, typed.end());
  typed.erase(mark, typed.end());
}

int merge_command(const Arguments& given) {
  const bool is_suite = StateFolder(given.paths.front()).kind() == kSuiteKind;
  return (is_suite ? merge_suites : merge_regressions)(given.options, given.paths,
                                                       given.accepts_partial);
}

int run(Text program, std::vector<std::string> typed) {
  Arguments given;
  Options& options = given.options;
  options.program = program;
  if (const char* path = std::getenv("TXSIM_FAILURE_WAVE"); path != nullptr && *path != '\0')
    options.failure_wave = waveform_or_none("TXSIM_FAILURE_WAVE", path);

  CLI::App app("Simulates the txcache RTL, and checks it against a golden model.", "txsim");
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", "txsim " TXC_VERSION, "Print the version and exit");
  const CLI::App& scenarios = add_run(app, given);
  const CLI::App& random = add_random(app, given);
  const CLI::App& bench = add_bench(app, given);
  const CLI::App& exec = add_exec(app, options, given.exec);
  const CLI::App& soc = add_soc(app, options, given.soc);
  const CLI::App& explore = add_explore(app, given);
  const CLI::App& regress = add_regress(app, options, given.regress);
  const CLI::App& suite = add_suite(app, given);
  const CLI::App& merge = add_merge(app, given);
  const CLI::App& parameters = add_parameters(app, options);
  const CLI::App& list =
      *app.add_subcommand("list", "Print the protocols, machines, workloads and settings");
  add_examples(app);

  // The scripts of sim/completions/ ask this.
  if (!typed.empty() && typed.front() == "--complete") {
    for (Text word : completions(app, std::span(typed).subspan(1))) fmt::print("{}\n", word);
    return 0;
  }
  take_program_arguments(typed, given);
  check_spelling(app, typed);
  try {
    app.parse(std::vector(typed.rbegin(), typed.rend()));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  const BatchOptions& batch = suite ? given.suite_batch : given.regress.batch;
  options.check_outputs(regress || suite ? batch.state : "");
  if (scenarios) return run_command(options, given.paths, given.waits);
  if (random) return random_command(options, given.accesses);
  if (bench) return bench_command(options, given.workload, given.sweeps);
  if (exec) return exec_command(options, given.exec);
  if (soc) return soc_command(options, given.soc);
  if (explore) return explore_command(options, given.bounds, given.sequence);
  if (regress) return regress_command(options, given.regress);
  if (suite) return suite_command(options, batch, given.suite);
  if (merge) return merge_command(given);
  if (parameters) return parameters_command(options);
  if (list) return list_command();
  fmt::print(stderr, "{}", app.help());
  return kBadInput;
}

}  // namespace
}  // namespace txc::cli

int main(int argc, char** argv) {
  // A file that outgrows `ulimit -f` is then an error like a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  // If the caller has left SIGCHLD ignored, the exit status of a child would be lost.
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
  if (argv[0] == txc::kBatchJob) prctl(PR_SET_PDEATHSIG, SIGTERM);  // it ends with its batch
  try {
    const int status = txc::cli::run(argv[0], {argv + 1, argv + argc});
    txc::flush_output();
    return status;
  } catch (const std::exception& error) {
    std::cerr << "txsim: " << error.what() << '\n';
    return txc::cli::kBadInput;
  }
}
