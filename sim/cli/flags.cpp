#include "sim/cli/flags.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/runs/progress.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc::cli {
namespace {

std::string waveform(Text flag, Text path) {
  if (lowercase(path).ends_with(".fst")) return path;
  throw InputError(fmt::format("{} takes a name that ends in .fst, not '{}'", flag, path));
}

}  // namespace

std::uint64_t number(Text flag, std::string_view text, std::uint64_t least, std::uint64_t most) {
  const std::optional<std::uint64_t> value = parse_number(text);
  if (!value) throw InputError(fmt::format("{} takes a whole number, not '{}'", flag, text));
  if (*value < least) throw InputError(fmt::format("{} must be at least {}", flag, least));
  if (*value > most) throw InputError(fmt::format("{} must be at most {}", flag, most));
  return *value;
}

std::chrono::seconds duration(Text flag, std::string_view text) {
  constexpr std::array<std::uint64_t, 3> kSeconds = {1, 60, 3600};
  const std::size_t unit =
      text.empty() ? std::string_view::npos : std::string_view("smh").find(lowercase(text).back());
  const auto count =
      parse_number(unit == std::string_view::npos ? text : text.substr(0, text.size() - 1));
  if (!count || *count > 1'000'000)
    throw InputError(fmt::format("{} takes a time such as 90s, 15m or 2h, not '{}'", flag, text));
  return std::chrono::seconds(*count * (unit == std::string_view::npos ? 1 : kSeconds.at(unit)));
}

std::string waveform_or_none(Text flag, Text path) {
  return lowercase(path) == "none" ? "" : waveform(flag, path);
}

void add_flag(CLI::App& command, Text flag, Text value, Text help,
              const std::function<void(Text)>& take) {
  const bool repeats = lowercase(help).find("may repeat") != std::string::npos;
  const auto take_each = [=, last = std::optional<std::string>()](Text given) mutable {
    if (!repeats && last && *last != given)
      warn(fmt::format("{} {} overrides {}", flag, given, *last));
    last = given;
    take(given);
  };
  command.add_option_function<std::string>(flag, take_each, help)
      ->type_name(value)
      ->trigger_on_parse();
}

void add_path(CLI::App& command, Text flag, Text value, Text help, std::string& into) {
  add_flag(command, flag, value, help, [flag, &into](Text path) {
    if (path.empty()) throw InputError(flag + " takes a name");
    into = path;
  });
}

void add_json_flag(CLI::App& command, Options& options) {
  command.add_flag("--json", options.json, "Print one result object a run, and nothing else");
}

void add_result_flags(CLI::App& command, Options& options) {
  add_json_flag(command, options);
  add_path(command, "--coverage", "FILE.dat", "Write the coverage, in Verilator's format",
           options.coverage);
}

void add_machine_flags(CLI::App& command, Options& options) {
  add_flag(command, "--protocol", "P",
           fmt::format("One of {}", fmt::join(names_of(kProtocols, &ProtocolInfo::name), ", ")),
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

void add_rtl_flag(CLI::App& command, Options& options) {
  add_flag(command, "--rtl", "DIR", "Build from this copy of rtl/",
           [&](Text folder) { options.rtl = folder; });
}

void add_design_flags(CLI::App& command, Options& options) {
  add_setting_flags(command, options);
  add_rtl_flag(command, options);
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
           "Where a failure's last cycles go (default txsim-failure.fst)", [&](Text path) {
             options.failure_wave = waveform_or_none("--failure-wave", path);
             options.asks_failure_wave = true;
           });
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

void add_batch_flags(CLI::App& command, BatchOptions& batch) {
  add_number(command, "--jobs", "Runs at once (default one for each processor)", batch.jobs, 1,
             4096);
  add_flag(command, "--budget", "TIME", "Start no run after this time, such as 90s, 15m or 2h",
           [&](Text time) { batch.budget = duration("--budget", time); });
  add_flag(command, "--shard", "I/N", "Make only the Ith of N parts, from 1", [&](Text shard) {
    const std::vector<std::string_view> sides = split(shard, '/');
    if (sides.size() != 2) throw InputError("--shard takes I/N, not '" + shard + "'");
    batch.shards = number("--shard's N", sides[1], 1, 1'000'000);
    batch.shard = number("--shard's I", sides[0], 1, batch.shards);
  });
  add_path(command, "--state", "DIR",
           fmt::format("Keeps the results, to resume or merge (default {})", batch.state),
           batch.state);
}

}  // namespace txc::cli
