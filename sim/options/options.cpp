#include "sim/options/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sim/machines.hpp"
#include "sim/options/input_kinds.hpp"
#include "sim/runs/bench.hpp"
#include "sim/runs/progress.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

struct OutputFile {
  std::string_view flag;
  std::filesystem::path path;
  bool is_for_each_run = false;
  void (*check)(const std::filesystem::path&) = check_writable;
};

// A layout that the user has saved is left alone, and so need not be writable.
void check_layout(const std::filesystem::path& path) {
  if (!is_users_own(path)) check_writable(path);
}

std::vector<OutputFile> outputs_of(const Options& options) {
  const Wave failure{options.asks_failure_wave ? options.failure_wave : ""};
  std::vector<OutputFile> outputs = {
      {"--history", options.history, true},
      {"--timeline", options.timeline, true},
      {"--wave", options.wave.path, true},
      {"--wave", options.wave.path.empty() ? "" : options.wave.layout(), true, check_layout},
      {"--failure-wave", failure.path},
      {"--failure-wave", failure.path.empty() ? "" : failure.layout(), false, check_layout},
      {"--stdout", options.program_output},
      {"--junit", options.junit},
      {"--coverage", options.coverage, false, check_replaceable},
      {"--csv", options.csv, false, check_replaceable},
      {"--minimize", options.minimized, false, check_replaceable}};
  std::erase_if(outputs, [](const OutputFile& output) { return output.path.empty(); });
  return outputs;
}

// Whether `other` is the output's file, or that of a later run, like FILE-2.EXT. Neither need
// exist.
bool may_write(const OutputFile& output, const std::filesystem::path& other) {
  std::error_code absent;
  if (equivalent(output.path, other, absent)) return true;
  const std::filesystem::path own = weakly_canonical(absolute(output.path), absent);
  std::filesystem::path first = weakly_canonical(absolute(other), absent);
  if (first == own) return !absent;
  const std::string stem = first.stem();
  const std::size_t dash = stem.rfind('-');
  if (!output.is_for_each_run || dash == std::string::npos ||
      parse_number(stem.substr(dash + 1)).value_or(0) < 2)
    return false;
  return first.replace_filename(stem.substr(0, dash) + first.extension().string()) == own;
}

// Whether the output's folder is this one, and is still to be made.
bool awaits(const OutputFile& output, const std::filesystem::path& folder) {
  return !folder.empty() && !exists(folder) && may_write(output, folder / output.path.filename());
}

}  // namespace

std::string as_argument(const std::filesystem::path& path) {
  return path.string().starts_with('-') ? "." / path : path;
}

void check_replaces_no_input(std::string_view flag, const std::filesystem::path& path) {
  const std::string_view kind = input_kind_of(path);
  if (kind.empty() || (flag == "--coverage" && kind == kCoverageFile) ||
      (flag.ends_with("-wave") && kind == kLayoutFile && path.extension() == ".gtkw") ||
      (flag == "--minimize" && !is_users_own(path)))
    return;
  throw InputError(
      fmt::format("{}: {} would overwrite this input, {}; choose another name, or remove it",
                  path.string(), flag, kind));
}

void Options::add_setting(const std::string& assignment) {
  const std::vector<std::string_view> sides = split(assignment, '=');
  if (sides.size() != 2)
    throw InputError(fmt::format("--set takes KEY=VALUE, not '{}'", assignment));
  Config{}.set(sides[0], sides[1]);
  const std::string_view key = find_setting(sides[0]).key;
  for (const auto& [earlier, value] : settings) {
    if (earlier == key && value != sides[1])
      warn(fmt::format("{}={} overrides {}", key, sides[1], value));
  }
  settings.emplace_back(key, sides[1]);
}

void Options::check_settings_concern(std::span<const Config> configs, Stimulus stimulus,
                                     std::string_view workload) const {
  for (const auto& setting : settings) {
    if (setting.first.starts_with("bench.") && workload.empty()) {
      throw InputError(fmt::format(
          "--set {}: only `txsim bench` and `txsim exec` have such settings", setting.first));
    }
    if (!workload.empty() && !has_setting(workload, setting.first)) {
      throw InputError(fmt::format("--set {}: {} has no such setting", setting.first, workload));
    }
    const auto has_it = [&](const Config& config) {
      if (setting.first == "bench.attempts") return config.traits().buffers_writes;
      if (setting.first == "bench.backoff") return config.traits().thread_transactions;
      return concerns(setting.first, config.protocol);
    };
    if (std::ranges::none_of(configs, has_it)) {
      throw InputError(
          fmt::format("--set {}: no protocol in this run has that setting", setting.first));
    }
    if (setting.first.starts_with("sched.") && std::ranges::none_of(configs, &Config::schedules))
      throw InputError(fmt::format("--set {}: this run has no scheduler", setting.first));
    warn_if_idle("--set", setting.first, configs, stimulus);
  }
}

void Options::check_outputs(const std::filesystem::path& own_folder) const {
  if (wave.path.empty() && (wave.from != Wave{}.from || wave.to != Wave{}.to))
    throw InputError("--wave-from and --wave-to need --wave");
  if (asks_failure_wave && !failure_wave.empty() && !wave.path.empty())
    throw InputError("--wave shows a failure too, and so excludes --failure-wave");
  if (profile && (line_coverage || !wave.path.empty()))
    throw InputError("--profile times a plain model, and so excludes --wave and --line-coverage");
  if (line_coverage && coverage.empty()) throw InputError("--line-coverage needs --coverage");
  if (wave.from > wave.to) throw InputError("--wave-from must not come after --wave-to");

  const std::vector<OutputFile> outputs = outputs_of(*this);
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (!awaits(*output, own_folder)) output->check(output->path);
    if (!is_batch_job()) check_replaces_no_input(output->flag, output->path);
    for (auto other = outputs.begin(); other != output; ++other) {
      if (may_write(*other, output->path) || may_write(*output, other->path))
        throw InputError(fmt::format("{} and {} need a file each", other->flag, output->flag));
    }
  }
}

void Options::check_not_overwritten(const std::filesystem::path& input) const {
  if (std::error_code absent; !is_regular_file(input, absent)) return;
  for (const OutputFile& output : outputs_of(*this)) {
    if (may_write(output, input))
      throw InputError(
          fmt::format("{}: {} would overwrite this input", input.string(), output.flag));
  }
}

Config Options::configure(Protocol chosen, const Scenario& scenario) const {
  if (machine) check_not_overwritten(*machine);
  if (scenario.machine)
    check_not_overwritten(scenario.path.parent_path() / scenario.machine->value);
  return txc::configure(scenario, chosen, machine, settings);
}

Config Options::configure(const std::string& default_machine, Protocol default_protocol) const {
  if (machine) check_not_overwritten(*machine);
  return txc::configure({}, protocol.value_or(default_protocol), machine.value_or(default_machine),
                        settings);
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
