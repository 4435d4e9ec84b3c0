#include "sim/machines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "tb/data_folder.hpp"
#include "tb/files.hpp"
#include "tb/spelling.hpp"
#include "tb/text.hpp"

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

fs::path find_machine(const std::string& name, const fs::path& folder) {
  const Choices presets = preset_names();
  if (std::ranges::count(presets, lowercase(name)) != 0)
    return presets_folder() / (lowercase(name) + ".toml");
  if (fs::exists(folder / name)) return folder / name;
  throw InputError(fmt::format("no machine '{}': it is neither a file nor one of {}{}", name,
                               fmt::join(presets, ", "), suggestion(name, presets)));
}

std::string text_of(const toml::node& node) {
  if (const auto* number = node.as_integer()) return std::to_string(number->get());
  if (const auto* text = node.as_string()) return text->get();
  std::ostringstream text;
  node.visit([&](const auto& value) { text << value; });
  return text.str();
}

// Like "l1", whose table may be empty.
void check_group(const std::string& name) {
  Choices groups;
  for (const Setting& setting : settings()) {
    const std::size_t dot = setting.key.find('.');
    const std::string_view group = setting.key.substr(0, dot);
    if (dot != std::string_view::npos && std::ranges::count(groups, group) == 0)
      groups.emplace_back(group);
  }
  choose("group of settings", name, groups);
}

void apply(const toml::table& table, const std::string& prefix, const fs::path& path,
           Draft& draft) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    const std::string origin = fmt::format("{}:{}", path.string(), node.source().begin.line);
    if (const toml::table* inner = node.as_table()) {
      apply(*inner, key + ".", path, draft);
      in_context(origin, [&] { check_group(key); });
    } else if (draft.origins.contains(key)) {
      throw InputError(fmt::format("{}: {} is also set at {}", origin, key, draft.origins[key]));
    } else {
      draft.set(key, text_of(node), origin);
    }
  }
}

// TOML's own account of a bare word is that it is a misspelt number, `true` or `false`.
std::string explain(const toml::parse_error& error, std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const std::string_view line =
      lines.at(std::min<std::size_t>(error.source().begin.line, lines.size()) - 1);
  const std::vector<std::string_view> sides = split(line.substr(0, line.find('#')), '=');
  const std::string_view value = sides.size() == 2 ? sides[1] : "";
  const bool is_bare_word =
      !value.empty() && value != "true" && value != "false" &&
      value.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string_view::npos;
  if (!is_bare_word) return std::string(error.description());
  Choices all_words;
  for (const Setting& setting : settings())
    std::ranges::copy(names_of(words(setting.values.names)), std::back_inserter(all_words));
  const bool is_misspelt = std::ranges::count(all_words, value) == 0;
  return fmt::format("'{}' is no TOML value, as any word but true or false needs quotes{}", value,
                     is_misspelt ? suggestion(value, all_words) : "");
}

Draft read_machine(const fs::path& path) {
  // Every key and value may be in any letter case. Only comments have any use for other than ASCII.
  std::string text = lowercase(read_text(path, kLargestMachineMiB));
  for (const char* curly : {"\u201c", "\u201d", "\u2018", "\u2019"})
    text = replaced(text, curly, "\"");
  std::ranges::replace_if(
      text, [](unsigned char c) { return c >= 0x80; }, '?');
  Draft draft;
  try {
    apply(toml::parse(text), "", path, draft);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: {}", path.string(), error.source().begin.line, explain(error, text)));
  }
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
