// txsim's command line.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <exception>

#include "sim/commands.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

constexpr int kBadInput = 2;

std::uint64_t number(const std::string& flag, std::string_view text) {
  const std::optional<std::uint64_t> value = parse_number(text);
  if (!value) throw InputError(fmt::format("{} takes a whole number, not '{}'", flag, text));
  return *value;
}

// Calls `take` for each use of the flag, in the order of the command line.
CLI::Option* add_flag(CLI::App& command, const std::string& flag, const std::string& value,
                      const std::string& help,
                      const std::function<void(const std::string&)>& take) {
  return command.add_option_function<std::string>(flag, take, help)
      ->type_name(value)
      ->trigger_on_parse();
}

void add_common_flags(CLI::App& command, Options& options) {
  using Text = const std::string&;
  add_flag(command, "--protocol", "P", "moesi, besteffort, dptm or hmtx",
           [&](Text name) { options.protocol = parse_protocol(name); });
  add_flag(command, "--machine", "M", "A preset's name or a TOML file",
           [&](Text name) { options.machine = name; });
  add_flag(command, "--cores", "N", "Short for --set cores=N",
           [&](Text count) { options.add_setting("cores=" + count); });
  add_flag(command, "--set", "KEY=VALUE", "One setting; may repeat",
           [&](Text setting) { options.add_setting(setting); });
  add_flag(command, "--seed", "N", "Decides all that is random (default 1)",
           [&](Text seed) { options.seed = number("--seed", seed); });
  command.add_flag("--json", options.json, "Print one result object a run, and nothing else");
  add_flag(command, "--history", "FILE", "Write the history", [&](Text path) {
    if (path.empty()) throw InputError("--history takes a file's name");
    options.history = path;
  });
  add_flag(command, "--wave", "FILE.fst", "Write a waveform, and FILE.gtkw for GTKWave",
           [&](Text path) {
             if (!lowercase(path).ends_with(".fst"))
               throw InputError("--wave takes a name that ends in .fst, not '" + path + "'");
             options.wave = path;
           });
  add_flag(command, "--rtl", "DIR", "Build from this copy of rtl/",
           [&](Text folder) { options.rtl = folder; });
}

int run(int argc, char** argv) {
  CLI::App app("Simulates the txcache RTL, and checks it against a golden model.", "txsim");
  app.require_subcommand(0, 1);
  Options options;
  options.program = argv[0];

  std::vector<std::string> paths;
  Scenario::SweepPoint waits;
  CLI::App* scenarios = app.add_subcommand("run", "Run directed scenarios");
  scenarios->add_option("FILE", paths, "A scenario, or a folder of .scn files")->required();
  add_common_flags(*scenarios, options);
  add_flag(*scenarios, "--waits", "N,...",
           "Run one point of a sweep: a length for each `wait A..B`", [&](const std::string& list) {
             for (const std::string_view length : split(list, ','))
               waits.push_back(number("--waits", length));
           });

  std::uint64_t accesses = 100'000;
  CLI::App* random = app.add_subcommand("random", "Run constrained-random traffic");
  add_flag(*random, "--accesses", "N", "Stop once this many have completed (default 100000)",
           [&](const std::string& count) {
             accesses = number("--accesses", count);
             if (accesses == 0) throw InputError("--accesses must be at least 1");
           });
  add_common_flags(*random, options);

  std::string workload;
  CLI::App* bench = app.add_subcommand("bench", "Run a workload, and check its answer");
  bench->add_option("NAME", workload, "A workload that `txsim list` shows, or your own FILE.cpp")
      ->required();
  add_common_flags(*bench, options);

  CLI::App* list =
      app.add_subcommand("list", "Print the protocols, machines, workloads and settings");

  if (argc > 1 && argv[1][0] != '-' &&
      app.get_subcommands([&](const CLI::App* command) { return command->check_name(argv[1]); })
          .empty()) {
    throw InputError(fmt::format("unknown command '{}'; `txsim --help` lists them", argv[1]));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadInput;
  }
  if (*scenarios) return run_command(options, paths, waits);
  if (*random) return random_command(options, accesses);
  if (*bench) return bench_command(options, workload);
  if (*list) return list_command();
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
