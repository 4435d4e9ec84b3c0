#include "sim/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/bench.hpp"
#include "sim/machines.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

Config machine_of(const Scenario& scenario) {
  if (!scenario.machine) return load_machine("small");
  try {
    return load_machine(scenario.machine->value, scenario.path.parent_path());
  } catch (const InputError& error) {
    throw InputError(scenario.where(scenario.machine->line) + ": " + error.what());
  }
}

}  // namespace

std::string as_argument(const std::filesystem::path& path) {
  return path.string().starts_with('-') ? "." / path : path;
}

void Options::add_setting(const std::string& assignment) {
  const std::vector<std::string_view> sides = split(assignment, '=');
  if (sides.size() != 2)
    throw InputError(fmt::format("--set takes KEY=VALUE, not '{}'", assignment));
  Config{}.set(sides[0], sides[1]);
  settings.emplace_back(find_setting(sides[0]).key, sides[1]);
}

void Options::check_settings_concern(std::span<const Protocol> protocols,
                                     std::string_view workload) const {
  for (const auto& setting : settings) {
    if (setting.first.starts_with("bench.") && workload.empty()) {
      throw InputError(fmt::format(
          "--set {}: only `txsim bench` and `txsim exec` have such settings", setting.first));
    }
    if (!workload.empty() && !has_setting(workload, setting.first)) {
      throw InputError(fmt::format("--set {}: {} has no such setting", setting.first, workload));
    }
    if (std::ranges::none_of(protocols, [&](Protocol p) { return concerns(setting.first, p); })) {
      throw InputError(
          fmt::format("--set {}: no protocol in this run has that setting", setting.first));
    }
  }
}

void Options::check_outputs() const {
  if (wave.path.empty() && (wave.from != Wave{}.from || wave.to != Wave{}.to))
    throw InputError("--wave-from and --wave-to need --wave");
  if (profile && (line_coverage || !wave.path.empty()))
    throw InputError("--profile times a plain model, and so excludes --wave and --line-coverage");
  if (line_coverage && coverage.empty()) throw InputError("--line-coverage needs --coverage");
  if (!coverage.empty()) check_replaceable(coverage);
  if (wave.from > wave.to) throw InputError("--wave-from must not come after --wave-to");
  if (!history.empty() && history == timeline)
    throw InputError("--history and --timeline need a file each");
  if (csv.empty()) return;
  if (csv == history || csv == timeline || csv == coverage)
    throw InputError("--csv needs a file of its own");
  check_replaceable(csv);
}

void Options::check_not_overwritten(const std::filesystem::path& input) const {
  std::error_code absent;
  for (const auto& [flag, output] :
       {std::pair("--history", history), std::pair("--timeline", timeline),
        std::pair("--coverage", coverage), std::pair("--csv", csv)}) {
    if (std::filesystem::equivalent(input, output, absent))
      throw InputError(fmt::format("{}: {} would overwrite this input", input.string(), flag));
  }
}

Config Options::configure(Protocol chosen, const Scenario& scenario) const {
  if (machine) check_not_overwritten(*machine);
  Config config = machine ? load_machine(*machine) : machine_of(scenario);
  config.protocol = chosen;
  for (const Scenario::Header& setting : scenario.settings) config.set(setting.key, setting.value);
  for (const auto& [key, value] : settings) config.set(key, value);
  config.check();
  return config;
}

Config Options::configure(const std::string& default_machine, Protocol default_protocol) const {
  Options resolved = *this;
  resolved.machine = machine.value_or(default_machine);
  return resolved.configure(protocol.value_or(default_protocol), {});
}

std::string Options::replay(const std::vector<std::string>& command, const RunOptions& run) const {
  std::vector<std::string> arguments = replay_arguments(command, run);
  for (std::string& word : arguments) word = shell_quote(word);
  return fmt::format("{}", fmt::join(arguments, " "));
}

std::vector<std::string> Options::replay_arguments(std::vector<std::string> command,
                                                   const RunOptions& run) const {
  const Protocol chosen = run.config.protocol;
  command.insert(command.begin(), program);
  command.insert(command.end(), {"--protocol", std::string(name_of(chosen))});
  if (machine) command.insert(command.end(), {"--machine", *machine});
  for (const auto& [key, value] : settings) {
    if (concerns(key, chosen))
      command.insert(command.end(), {"--set", fmt::format("{}={}", key, value)});
  }
  command.insert(command.end(), {"--seed", std::to_string(run.seed)});
  if (no_skip) command.emplace_back("--no-skip");
  if (rtl) command.insert(command.end(), {"--rtl", *rtl});
  return command;
}

}  // namespace txc
