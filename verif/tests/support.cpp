#include "verif/tests/support.hpp"

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "sim/machines.hpp"
#include "tb/support/files.hpp"
#include "tb/support/text.hpp"

namespace txc {

namespace fs = std::filesystem;

// Many tests make txsim fail, and each waveform would be a model to build.
const int kWithoutFailureWaves = setenv("TXSIM_FAILURE_WAVE", "none", 1);

Config machine(const std::string& preset, Protocol protocol, const std::string& settings) {
  Config config = load_machine(preset);
  config.protocol = protocol;
  for (const std::string_view setting : words(settings)) {
    const std::vector<std::string_view> sides = split(setting, '=');
    config.set(sides.at(0), sides.at(1));
  }
  return config;
}

fs::path tested_rtl() {
  const char* copy = std::getenv("TXC_TESTED_RTL");
  return copy != nullptr ? copy : data_folder() / "rtl";
}

RunResult drive(const Config& config, const Driver& driver, std::uint64_t seed) {
  static ModelBuilder builder({.rtl = tested_rtl()});
  RunResult result = run_checked(builder, {config, seed}, driver);
  EXPECT_EQ(result.failure, std::nullopt) << "seed " << seed;
  return result;
}

RunResult play(const Scenario& scenario, Protocol protocol, std::uint64_t seed,
               std::vector<NamedResults>* results) {
  const Config config = configure(scenario, protocol);
  RunResult sum;
  for (const Scenario::SweepPoint& point : scenario.sweep()) {
    SCOPED_TRACE("waits " + testing::PrintToString(point));
    const RunResult result = drive(
        config,
        [&](Machine& machine, const CacheView& view) {
          const NamedResults named = play_scenario(scenario, point, machine, view).named;
          if (results != nullptr) results->push_back(named);
        },
        seed);
    sum += result;
  }
  return sum;
}

fs::path scenario_path(const std::string& name, const std::string& folder) {
  return data_folder() / "verif" / folder / (name + ".scn");
}

Words scenario_names(const std::string& folder) {
  Words names;
  const fs::path root = data_folder() / "verif" / folder;
  for (const auto& file : fs::recursive_directory_iterator(root)) {
    if (file.path().extension() == ".scn")
      names.push_back(file.path().lexically_relative(root).replace_extension());
  }
  std::ranges::sort(names);
  return names;
}

std::string name_of_test(const testing::TestParamInfo<std::string>& test) {
  return replaced(replaced(replaced(test.param, "/", "_"), "-", "_"), "+", "_and_");
}

std::vector<Protocol> protocols_where(const std::function<bool(const Traits&)>& holds) {
  std::vector<Protocol> protocols;
  for (const ProtocolInfo& info : kProtocols) {
    if (holds(info.traits)) protocols.push_back(info.protocol);
  }
  return protocols;
}

RunResult play_file(const std::string& name, Protocol protocol) {
  return play(load_scenario(scenario_path(name)), protocol);
}

RunResult play_text(const std::string& text, Protocol protocol) {
  SCOPED_TRACE(text);
  return play(parse_scenario(text, "text"), protocol);
}

Operation perform(Machine& machine, int core, const Request& request) {
  machine.settle();
  const Responses responses(machine);
  machine.issue(core, request);
  machine.settle();
  return responses.all.at(0);
}

TempFolder::TempFolder() {
  std::string pattern = fs::temp_directory_path() / "txcache test XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TempFolder::write(const std::string& name, const std::string& text) const {
  write_file(path(name), text);
  return path(name);
}

std::string broken_rtl(const TempFolder& folder, const Edit& edit) {
  const fs::path copy = folder.path("rtl");
  fs::copy(data_folder() / "rtl", copy, fs::copy_options::recursive);
  std::string text = read_file(copy / edit.file);
  const std::size_t at = text.find(edit.from);
  if (at == std::string::npos || at != text.rfind(edit.from)) {
    throw std::runtime_error(edit.file + " must have just one `" + edit.from + "`");
  }
  write_file(copy / edit.file, text.replace(at, edit.from.size(), edit.to));
  return copy;
}

ProcessResult txsim(Words arguments) {
  arguments.insert(arguments.begin(), TXSIM_PATH);
  return run_process(arguments);
}

ProcessResult Broken::txsim_broken(Words arguments) const {
  arguments.insert(arguments.begin(), {"env", "TXSIM_OPTIMIZE=-O0", TXSIM_PATH});
  arguments.insert(arguments.end(),
                   {"--protocol", "moesi", "--machine", "tiny", "--cores", "2", "--rtl", rtl});
  return run_process(arguments);
}

std::vector<nlohmann::json> json_lines(const std::string& text) {
  std::vector<nlohmann::json> objects;
  for (const std::string_view line : split(trim(text), '\n'))
    objects.push_back(nlohmann::json::parse(line));
  return objects;
}

}  // namespace txc
