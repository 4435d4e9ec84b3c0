#include "sim/suite/suite.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "sim/commands/commands.hpp"
#include "tb/model/pins.hpp"
#include "tb/support/checksum.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

using Json = nlohmann::ordered_json;

std::string with_placeholders_filled(std::string text, const Suite::Run& run) {
  const std::array<std::string, kPlaceholders.size()> values = {
      std::to_string(run.point.threads), std::to_string(run.seed),
      std::string(name_of(run.point.protocol))};
  for (std::size_t i = 0; i < values.size(); ++i)
    text = replaced(text, kPlaceholders[i], values[i]);
  return text;
}

template <typename Item>
void append_new(std::vector<Item>& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    if (std::ranges::find(items, item) == items.end()) items.push_back(item);
  }
}

}  // namespace

Suite Suite::load(const StateFolder& state) {
  Suite suite;
  state.read_plan(kSuiteKind, [&](const Json& plan) {
    plan.at("rtl").get_to(suite.rtl);
    suite.testbench = plan.value("testbench", "");
    for (const Json& name : plan.at("protocols"))
      suite.protocols.push_back(parse_protocol(name.get<std::string>()));
    plan.at("threads").get_to(suite.threads);
    plan.at("seeds").get_to(suite.seeds);
    plan.at("settings").get_to(suite.settings);
    plan.at("fast_forward").get_to(suite.fast_forwards);
    plan.at("allow_write").get_to(suite.allows_writes);
    plan.at("max_cycles").get_to(suite.max_cycles);
    for (const Json& program : plan.at("programs")) {
      suite.programs.push_back({program.at("name"), program.at("path"), program.at("checksum"),
                                program.at("folder"), program.at("args"), program.at("env")});
    }
    if (suite.size() == 0 || suite.threads.empty()) throw InputError("it has no runs");
  });
  return suite;
}

void Suite::save(const StateFolder& state) const {
  Json plan = {{"rtl", rtl},
               {"testbench", testbench},
               {"protocols", names_of(protocols, [](Protocol each) { return name_of(each); })},
               {"threads", threads},
               {"seeds", seeds},
               {"settings", settings},
               {"fast_forward", fast_forwards},
               {"allow_write", allows_writes},
               {"max_cycles", max_cycles}};
  for (const SuiteProgram& program : programs) {
    plan["programs"].push_back({{"name", program.name},
                                {"path", program.path},
                                {"checksum", program.checksum},
                                {"folder", program.folder},
                                {"args", program.arguments},
                                {"env", program.environment}});
  }
  state.save_plan(kSuiteKind, plan);
}

std::vector<SuitePoint> Suite::points() const {
  std::vector<SuitePoint> all = {kBaselinePoint};
  for (const Protocol protocol : protocols) {
    for (const int count : threads) {
      if (const SuitePoint point{protocol, count}; point != kBaselinePoint) all.push_back(point);
    }
  }
  return all;
}

Suite::Run Suite::run(std::uint64_t index) const {
  const std::vector<SuitePoint> all = points();
  return {programs.at(index / all.size() % programs.size()), all.at(index % all.size()),
          seeds.at(index / all.size() / programs.size())};
}

bool Suite::passes_on(const std::string& key, Protocol protocol) const {
  if (key == "scheduler") return traits_of(protocol).thread_transactions;
  if (key.starts_with("bench.")) return exec_has_setting(key, protocol);
  const bool schedules = settings.contains("scheduler") && settings.at("scheduler") != "none";
  return concerns(key, protocol) && (schedules || !key.starts_with("sched."));
}

Assignments Suite::settings_at(SuitePoint point) const {
  std::map<std::string, std::string> chosen = settings;
  chosen["threads"] = std::to_string(point.threads);
  std::erase_if(chosen, [&](const auto& each) { return !passes_on(each.first, point.protocol); });
  Config config{.protocol = point.protocol};
  for (const auto& [key, value] : chosen) config.set(key, value);
  const int harts = config.dimensions().harts_per_core;
  chosen.emplace("cores", std::to_string(std::min<int>(point.threads, kMaxCores / harts)));
  return {chosen.begin(), chosen.end()};
}

Config Suite::config_at(SuitePoint point) const {
  Config config{.protocol = point.protocol};
  for (const auto& [key, value] : settings_at(point)) config.set(key, value);
  config.check();
  return config;
}

std::vector<std::string> Suite::arguments_of(const Run& run, const Options& common) const {
  std::vector<std::string> command = {"exec", run.program.path};
  if (fast_forwards) command.emplace_back("--fast-forward");
  if (allows_writes) command.emplace_back("--allow-write");
  if (max_cycles != 0) command.insert(command.end(), {"--max-cycles", std::to_string(max_cycles)});
  for (const std::string& variable : run.program.environment)
    command.insert(command.end(), {"--env", with_placeholders_filled(variable, run)});

  Options options = common;
  options.settings = settings_at(run.point);
  command = options.replay_arguments(command, {{.protocol = run.point.protocol}, run.seed});
  if (!run.program.arguments.empty()) command.emplace_back("--");
  for (const std::string& argument : run.program.arguments)
    command.push_back(with_placeholders_filled(argument, run));
  return command;
}

std::string Suite::name_of_run(std::uint64_t index) const {
  const Run run = this->run(index);
  std::vector<std::string> inputs = arguments_of(run, {});
  inputs.insert(inputs.end(),
                {rtl + testbench, run.program.name, run.program.checksum, run.program.folder});
  return fmt::format("{}-{}-{}-{}-{}", replaced(run.program.name, "/", "_"),
                     name_of(run.point.protocol), run.point.threads, run.seed,
                     checksum_of(fmt::format("{}", fmt::join(inputs, std::string_view("\0", 1)))));
}

std::string Suite::difference(const Suite& other) const {
  if (rtl != other.rtl) return "other RTL";
  if (testbench != other.testbench) return "another txsim";
  if (settings != other.settings) return "other settings";
  if (fast_forwards != other.fast_forwards) return "another fast_forward";
  if (allows_writes != other.allows_writes) return "another allow_write";
  if (max_cycles != other.max_cycles) return "another max_cycles";
  for (const SuiteProgram& program : programs) {
    const auto twin = std::ranges::find(other.programs, program.name, &SuiteProgram::name);
    if (twin == other.programs.end() || *twin == program) continue;
    const bool is_rebuilt = twin->checksum != program.checksum;
    return fmt::format("{} for {}",
                       is_rebuilt ? "another executable" : "another path, folder, args or env",
                       program.name);
  }
  return "";
}

void Suite::extend(const Suite& other) {
  append_new(programs, other.programs);
  append_new(protocols, other.protocols);
  append_new(threads, other.threads);
  append_new(seeds, other.seeds);
  std::ranges::sort(threads);
}

}  // namespace txc
