// txsim's command line.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <exception>

#include "sim/commands.hpp"
#include "sim/regress.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

constexpr int kBadInput = 2;

using Text = const std::string&;

std::uint64_t number(Text flag, std::string_view text, std::uint64_t least = 0,
                     std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
  const std::optional<std::uint64_t> value = parse_number(text);
  if (!value) throw InputError(fmt::format("{} takes a whole number, not '{}'", flag, text));
  if (*value < least) throw InputError(fmt::format("{} must be at least {}", flag, least));
  if (*value > most) throw InputError(fmt::format("{} must be at most {}", flag, most));
  return *value;
}

// Like 90, 90s, 15m or 2h.
std::chrono::seconds duration(Text flag, std::string_view text) {
  constexpr std::array<std::uint64_t, 3> kSeconds = {1, 60, 3600};
  const std::size_t unit =
      text.empty() ? std::string_view::npos : std::string_view("smh").find(text.back());
  const auto count =
      parse_number(unit == std::string_view::npos ? text : text.substr(0, text.size() - 1));
  if (!count || *count > 1'000'000)
    throw InputError(fmt::format("{} takes a time such as 90s, 15m or 2h, not '{}'", flag, text));
  return std::chrono::seconds(*count * (unit == std::string_view::npos ? 1 : kSeconds.at(unit)));
}

std::string waveform(Text flag, Text path) {
  if (lowercase(path).ends_with(".fst")) return path;
  throw InputError(fmt::format("{} takes a name that ends in .fst, not '{}'", flag, path));
}

std::string waveform_or_none(Text flag, Text path) {
  return path == "none" ? "" : waveform(flag, path);
}

// Calls `take` for each use of the flag, in the order of the command line.
CLI::Option* add_flag(CLI::App& command, Text flag, Text value, Text help,
                      const std::function<void(Text)>& take) {
  return command.add_option_function<std::string>(flag, take, help)
      ->type_name(value)
      ->trigger_on_parse();
}

template <typename Number>
void add_number(CLI::App& command, Text flag, Text help, Number& into, std::uint64_t least = 0,
                std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
  add_flag(command, flag, "N", help,
           [=, &into](Text text) { into = static_cast<Number>(number(flag, text, least, most)); });
}

void add_path(CLI::App& command, Text flag, Text value, Text help, std::string& into) {
  add_flag(command, flag, value, help, [flag, &into](Text path) {
    if (path.empty()) throw InputError(flag + " takes a name");
    into = path;
  });
}

void add_result_flags(CLI::App& command, Options& options) {
  command.add_flag("--json", options.json, "Print one result object a run, and nothing else");
  add_path(command, "--coverage", "FILE.dat", "Write the coverage, in Verilator's format",
           options.coverage);
}

void add_machine_flags(CLI::App& command, Options& options) {
  add_flag(command, "--protocol", "P", "moesi, besteffort, dptm, tokentm, litetm or hmtx",
           [&](Text protocol) { options.protocol = parse_protocol(protocol); });
  add_flag(command, "--machine", "M", "A preset's name or a TOML file",
           [&](Text machine) { options.machine = machine; });
}

void add_setting_flags(CLI::App& command, Options& options) {
  add_flag(command, "--cores", "N", "Short for --set cores=N",
           [&](Text count) { options.add_setting("cores=" + count); });
  add_flag(command, "--set", "KEY=VALUE", "One setting; may repeat",
           [&](Text setting) { options.add_setting(setting); });
}

void add_design_flags(CLI::App& command, Options& options) {
  add_setting_flags(command, options);
  add_flag(command, "--rtl", "DIR", "Build from this copy of rtl/",
           [&](Text folder) { options.rtl = folder; });
  command.add_flag("--line-coverage", options.line_coverage,
                   "Add the RTL's lines and branches to the coverage");
}

void add_output_flags(CLI::App& command, Options& options) {
  add_result_flags(command, options);
  add_path(command, "--history", "FILE", "Write the history", options.history);
  add_flag(command, "--wave", "FILE.fst", "Write a waveform, and FILE.gtkw for GTKWave",
           [&](Text path) { options.wave.path = waveform("--wave", path); });
  add_number(command, "--wave-from", "Its first cycle", options.wave.from);
  add_number(command, "--wave-to", "Its last cycle", options.wave.to);

  add_flag(command, "--failure-wave", "FILE.fst|none",
           "Where a failure's last cycles go (default txsim-failure.fst)",
           [&](Text path) { options.failure_wave = waveform_or_none("--failure-wave", path); });
  add_flag(command, "--log-line", "ADDR", "Tell all that happens to this line; may repeat",
           [&](Text addr) {
             options.logged_lines.push_back(
                 number("--log-line", addr, 0, std::numeric_limits<Addr>::max()));
           });
  add_path(command, "--timeline", "FILE.json", "Write transactions and stalls, for Perfetto",
           options.timeline);
  command.add_flag("--blame", options.blame, "Rank the lines that have caused aborts");
  command.add_flag("--profile", options.profile, "Time the model alone too, on the same stimulus");
}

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
  add_number(command, "--seeds", "How many (default 1)", regress.seeds, 1, 10'000);
  add_number(command, "--accesses", "Of each run (default 20000)", regress.accesses, 1);
  add_number(command, "--jobs", "Runs at once (default one for each processor)", regress.jobs, 1,
             4096);
  add_flag(command, "--budget", "TIME", "Start no run after this time, such as 90s, 15m or 2h",
           [&](Text time) { regress.budget = duration("--budget", time); });
  add_flag(command, "--shard", "I/N", "Make only the Ith of N parts, from 1", [&](Text shard) {
    const std::vector<std::string_view> sides = split(shard, '/');
    if (sides.size() != 2) throw InputError("--shard takes I/N, not '" + shard + "'");
    regress.shards = number("--shard's N", sides[1], 1, 1'000'000);
    regress.shard = number("--shard's I", sides[0], 1, regress.shards);
  });
  add_path(command, "--state", "DIR",
           "Keeps the results, to resume or merge (default txsim-regress)", regress.state);
  return command;
}

CLI::App& add_exec(CLI::App& app, Options& options, ExecOptions& exec) {
  CLI::App& command = add_simulation(app, "exec", "Run a RISC-V program", options);
  command
      .add_option("PROGRAM", exec.program,
                  "A static RV64IMAC ELF file; its own arguments follow --")
      ->required();
  command.add_flag("--fast-forward", exec.fast_forwards,
                   "Run what comes before roi_begin() without the RTL");
  add_number(command, "--max-cycles", "Fail if it has not ended by then", exec.max_cycles, 1);
  command.add_flag("--allow-write", exec.allows_writes,
                   "Let it write files below the working directory");
  add_path(command, "--stdout", "FILE", "Where its standard output goes", exec.output);
  return command;
}

// Returns how many come before the program's. CLI11 would take some of those apart.
int take_program_arguments(std::span<char*> words, std::vector<std::string>& into) {
  const auto mark = std::ranges::find(words, std::string_view("--"));
  if (mark == words.end() || words[1] != std::string_view("exec"))
    return static_cast<int>(words.size());
  into.assign(mark + 1, words.end());
  return static_cast<int>(mark - words.begin());
}

int run(int argc, char** argv) {
  CLI::App app("Simulates the txcache RTL, and checks it against a golden model.", "txsim");
  app.require_subcommand(0, 1);
  Options options;
  options.program = argv[0];
  if (const char* path = std::getenv("TXSIM_FAILURE_WAVE"); path != nullptr && *path != '\0')
    options.failure_wave = waveform_or_none("TXSIM_FAILURE_WAVE", path);

  std::vector<std::string> paths;
  Scenario::SweepPoint waits;
  CLI::App& scenarios = add_simulation(app, "run", "Run directed scenarios", options);
  scenarios.add_option("FILE", paths, "A scenario, or a folder of .scn files")->required();
  add_flag(scenarios, "--waits", "N,...", "Run one point of a sweep: a length for each `wait A..B`",
           [&](Text list) {
             for (const std::string_view length : split(list, ','))
               waits.push_back(number("--waits", length));
           });

  std::uint64_t accesses = 100'000;
  std::string minimized;
  CLI::App& random = add_simulation(app, "random", "Run constrained-random traffic", options);
  add_number(random, "--accesses", "Stop once this many have completed (default 100000)", accesses,
             1);
  add_path(random, "--minimize", "OUT.scn", "If it fails, write a short scenario that fails too",
           minimized);

  std::string workload;
  CLI::App& bench = add_simulation(app, "bench", "Run a workload, and check its answer", options);
  bench.add_option("NAME", workload, "A workload that `txsim list` shows, or your own FILE.cpp")
      ->required();
  std::vector<std::string> sweeps;
  add_flag(bench, "--sweep", "KEY=V1,V2,...",
           "A run for each value of a setting, protocol, machine or seed; may repeat",
           [&](Text sweep) { sweeps.push_back(sweep); });
  add_path(bench, "--csv", "FILE.csv", "Write the results as a table", options.csv);

  ExecOptions program;
  const CLI::App& exec = add_exec(app, options, program);

  Exploration bounds;
  std::optional<std::uint64_t> sequence;
  CLI::App& explore =
      add_simulation(app, "explore", "Run every short sequence of operations", options);
  add_number(explore, "--depth", "The most operations in one (default 3)", bounds.depth, 1, 12);
  add_number(explore, "--threads", "Threads that make them (default 2)", bounds.threads, 1, 3);
  add_number(explore, "--lines", "Lines that they use (default 1)", bounds.lines, 1, 3);
  add_number(explore, "--sequence", "Run only this one", sequence, 1);

  RegressOptions regression;
  CLI::App& regress = add_regress(app, options, regression);
  CLI::App& merge = *app.add_subcommand("merge", "Join the results of a regression's shards");
  merge.add_option("DIR", paths, "The --state of a shard, or of several")->required();
  merge.add_flag("--partial", regression.partial, "Accept that some runs have no result");
  for (CLI::App* command : {&regress, &merge}) {
    add_result_flags(*command, options);
    add_path(*command, "--junit", "FILE.xml", "Write the results as JUnit XML", regression.junit);
  }

  CLI::App& parameters =
      *app.add_subcommand("parameters", "Print txc_top's parameters and settings for a machine");
  add_machine_flags(parameters, options);
  add_setting_flags(parameters, options);
  parameters.add_flag("--json", options.json, "Print them as an object, and not as SystemVerilog");

  const CLI::App& list =
      *app.add_subcommand("list", "Print the protocols, machines, workloads and settings");

  if (argc > 1 && argv[1][0] != '-' &&
      app.get_subcommands([&](const CLI::App* command) { return command->check_name(argv[1]); })
          .empty()) {
    throw InputError(fmt::format("unknown command '{}'; `txsim --help` lists them", argv[1]));
  }
  try {
    app.parse(take_program_arguments({argv, argv + argc}, program.arguments), argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  options.check_outputs();
  if (scenarios) return run_command(options, paths, waits);
  if (random) return random_command(options, accesses, minimized);
  if (bench) return bench_command(options, workload, sweeps);
  if (exec) return exec_command(options, program);
  if (explore) return explore_command(options, bounds, sequence);
  if (regress) return regress_command(options, regression);
  if (merge) return merge_command(options, regression, paths);
  if (parameters) return parameters_command(options);
  if (list) return list_command();
  fmt::print(stderr, "{}", app.help());
  return kBadInput;
}

}  // namespace
}  // namespace txc

int main(int argc, char** argv) {
  try {
    return txc::run(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "txsim: " << error.what() << '\n';
    return txc::kBadInput;
  }
}
