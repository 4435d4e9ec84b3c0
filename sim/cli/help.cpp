#include "sim/cli/help.hpp"

#include <fmt/format.h>

#include <map>

#include "sim/machines.hpp"
#include "sim/regress/regression.hpp"
#include "sim/runs/bench.hpp"
#include "tb/support/data_folder.hpp"
#include "tb/support/text.hpp"

namespace txc::cli {
namespace {

// By command. {0} stands for the data folder.
const std::map<std::string, std::string_view> kExamples = {
    // [[[cog cpp.help_examples() ]]]
    {"txsim", R"(
      txsim random --protocol hmtx --accesses 20000
      txsim bench redblack --protocol dptm
      txsim run --help)"},
    {"run", R"(
      txsim run {0}/verif/scenarios/moesi-states.scn --protocol moesi
      txsim run {0}/verif/scenarios/hmtx-figure-4-3.scn --wave figure.fst)"},
    {"random", R"(
      txsim random --protocol dptm --accesses 20000 --seed 7 --set dptm.getx=true
      txsim random --protocol hmtx --accesses 5000 --history run.jsonl --minimize bug.scn)"},
    {"bench", R"(
      txsim bench spell --set bench.paradigm=psdswp
      txsim bench hash --sweep protocol=besteffort,dptm --csv hash.csv
      txsim bench {0}/examples/bank.cpp --protocol dptm)"},
    {"exec", R"(
      txcc {0}/examples/riscv/bank.c -o bank.elf
      txsim exec bank.elf --protocol dptm --blame -- -t 4)"},
    {"soc", R"(
      txcc --soc {0}/examples/riscv/bank.c -o bank-soc.elf
      txsim soc bank-soc.elf --protocol besteffort --ram 256 -- -t 4 -n 100)"},
    {"explore", R"(
      txsim explore --protocol hmtx --threads 2 --depth 3)"},
    {"regress", R"(
      txsim regress --protocol moesi --machine tiny --seeds 4 --shard 1/2 --state first
      txsim regress --protocol moesi --machine tiny --seeds 4 --shard 2/2 --state second)"},
    {"suite", R"(
      txcc {0}/examples/riscv/bank.c -o bank.elf
      sed 's|../../build/programs/||' {0}/examples/riscv/suite.toml > suite.toml
      txsim suite suite.toml --budget 2h --csv bank.csv)"},
    {"merge", R"(
      txsim merge first second --junit results.xml)"},
    {"parameters", R"(
      txsim parameters --protocol litetm --machine litetm-paper)"},
    {"list", R"(
      txsim list)"},
    // [[[end]]]
};

void add_examples_of(CLI::App& command) {
  command.footer([examples = kExamples.at(command.get_name())] {
    return "Examples:" + fmt::format(fmt::runtime(examples), shell_quote(data_folder().string()));
  });
}

Choices commands_of(const CLI::App& app) {
  return names_of(app.get_subcommands({}), &CLI::App::get_name);
}

Choices flags_of(const CLI::App& command) {
  Choices flags;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) flags.push_back("--" + name);
  }
  return flags;
}

// KEY= for each key; or once one is typed, KEY=VALUE for each of its named values.
Choices assignments(std::string_view typed) {
  Choices found;
  for (const Setting& setting : settings()) {
    const std::string start = fmt::format("{}=", setting.key);
    if (!typed.starts_with(start)) {
      found.push_back(start);
      continue;
    }
    for (const std::string_view value : words(setting.values.names))
      found.push_back(start + std::string(value));
  }
  return found;
}

Choices values_of(const CLI::App& command, std::string_view flag, std::string_view typed) {
  if (flag == "--protocol") return names_of(kProtocols, &ProtocolInfo::name);
  if (flag == "--machine")
    return command.get_name() == "regress" ? regression_machine_names() : preset_names();
  if (flag != "--set" && flag != "--sweep") return {};
  Choices found = assignments(typed);
  if (flag == "--sweep") found.insert(found.end(), {"protocol=", "machine=", "seed="});
  return found;
}

Choices candidates(const CLI::App& app, std::span<const std::string> typed) {
  const std::string& last = typed.back();
  if (typed.size() == 1) return last.starts_with('-') ? flags_of(app) : commands_of(app);
  if (std::ranges::count(commands_of(app), typed.front()) == 0 ||
      std::ranges::count(typed.first(typed.size() - 1), "--") != 0)
    return {};

  const CLI::App& command = *app.get_subcommand(typed.front());
  const std::string& before = typed[typed.size() - 2];
  const CLI::Option* flag =
      before.starts_with("--") ? command.get_option_no_throw(before) : nullptr;
  if (flag != nullptr && flag->get_expected_min() > 0) return values_of(command, before, last);
  if (const std::size_t equals = last.find('=');
      last.starts_with("--") && equals != std::string::npos) {
    return names_of(values_of(command, last.substr(0, equals), last.substr(equals + 1)),
                    [&](const std::string& value) { return last.substr(0, equals + 1) + value; });
  }
  if (last.starts_with('-')) return flags_of(command);
  return command.get_name() == "bench" ? workload_names() : Choices{};
}

}  // namespace

void add_examples(CLI::App& app) {
  add_examples_of(app);
  for (CLI::App* command : app.get_subcommands({})) add_examples_of(*command);
}

Choices completions(const CLI::App& app, std::span<const std::string> typed) {
  if (typed.empty()) return {};
  Choices found = candidates(app, typed);
  std::erase_if(found, [&](const std::string& word) { return !word.starts_with(typed.back()); });
  return found;
}

void check_spelling(const CLI::App& app, std::span<const std::string> typed) {
  const CLI::App* command = &app;
  if (!typed.empty() && !typed.front().starts_with('-')) {
    if (std::ranges::count(commands_of(app), typed.front()) == 0)
      throw unknown("command", typed.front(), commands_of(app));
    command = app.get_subcommand(typed.front());
  }
  const Choices flags = flags_of(*command);
  for (const std::string& word : typed) {
    if (word == "--") return;
    const std::string flag = word.substr(0, word.find('='));
    if (!flag.starts_with("--") || std::ranges::count(flags, flag) != 0) continue;
    Choices names = flags;  // without the dashes, which would make any two look alike
    for (std::string& name : names) name.erase(0, 2);
    const std::string help = replaced(suggestion(flag.substr(2), names), " '", " '--");
    throw InputError(
        fmt::format("unknown flag '{}'{}", flag, help.empty() ? "; --help lists them" : help));
  }
}

}  // namespace txc::cli
