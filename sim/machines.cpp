#include "sim/machines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "sim/options/toml_text.hpp"
#include "tb/support/data_folder.hpp"
#include "tb/support/encoding.hpp"
#include "tb/support/files.hpp"
#include "tb/support/spelling.hpp"
#include "tb/support/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t kLargestMachineMiB = 1;

// A machine in the making, which remembers the "file:line" of each setting that has one.
struct Draft {
  Config config;
  std::map<std::string, std::string, std::less<>> origins;

  void set(const std::string& key, const std::string& value, const std::string& origin) {
    in_context(origin, [&] { config.set(key, value); });
    origins[key] = origin;
  }
};

fs::path presets_folder() { return data_folder() / "sim" / "machines"; }

Draft read_machine(const fs::path& path) {
  // Keys and values take any letter case, and none of them needs more than ASCII.
  const std::string text = lowercase(as_ascii(read_text(path, kLargestMachineMiB)));
  Draft draft;
  for_each_setting(parse_toml(text, path), [&](const auto& key, const auto& value,
                                               const auto& origin) {
    if (draft.origins.contains(key))
      throw InputError(fmt::format("{}: {} is also set at {}", origin, key, draft.origins[key]));
    draft.set(key, value, origin);
  });
  return draft;
}

fs::path machine_of(const Scenario& scenario) {
  if (!scenario.machine) return find_machine("small", {});
  return in_context(scenario.where(scenario.machine->line), [&] {
    return find_machine(scenario.machine->value, scenario.path.parent_path());
  });
}

}  // namespace

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const auto& file : fs::directory_iterator(presets_folder())) {
    if (file.path().extension() == ".toml") names.push_back(file.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

fs::path find_machine(const std::string& name, const fs::path& folder) {
  const Choices presets = preset_names();
  if (std::ranges::count(presets, lowercase(name)) != 0)
    return presets_folder() / (lowercase(name) + ".toml");
  if (fs::exists(folder / name)) return folder / name;
  throw InputError(fmt::format("no machine '{}': it is neither a file nor one of {}{}", name,
                               fmt::join(presets, ", "), suggestion(name, presets)));
}

Config load_machine(const std::string& name) { return read_machine(find_machine(name, {})).config; }

std::vector<std::string> keys_of_machine(const std::string& name) {
  return names_of(read_machine(find_machine(name, {})).origins,
                  [](const auto& origin) { return origin.first; });
}

Config configure(const Scenario& scenario, Protocol protocol,
                 const std::optional<std::string>& machine, const Assignments& overrides) {
  Draft draft = read_machine(machine ? find_machine(*machine, {}) : machine_of(scenario));
  draft.config.protocol = protocol;
  for (const Scenario::Header& setting : scenario.settings)
    draft.set(setting.key, setting.value, scenario.where(setting.line));
  for (const auto& [key, value] : overrides) {
    draft.config.set(key, value);
    draft.origins.erase(key);
  }
  try {
    draft.config.check();
  } catch (const Clash& clash) {
    const auto origin = draft.origins.find(clash.key);
    if (origin == draft.origins.end()) throw;
    throw InputError(origin->second + ": " + clash.what());
  }
  scenario.check(draft.config);
  return draft.config;
}

}  // namespace txc
