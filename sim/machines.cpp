#include "sim/machines.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

#include "tb/data_folder.hpp"
#include "tb/error.hpp"
#include "tb/text.hpp"

namespace txc {
namespace {

namespace fs = std::filesystem;

fs::path presets_folder() { return data_folder() / "sim" / "machines"; }

std::string text_of(const toml::node& node) {
  if (const auto* number = node.as_integer()) return std::to_string(number->get());
  if (const auto* text = node.as_string()) return text->get();
  std::ostringstream text;
  node.visit([&](const auto& value) { text << value; });
  return text.str();
}

void apply(const toml::table& table, const std::string& prefix, const fs::path& path,
           Config& config) {
  for (const auto& [name, node] : table) {
    const std::string key = prefix + std::string(name.str());
    if (const toml::table* inner = node.as_table()) {
      apply(*inner, key + ".", path, config);
      continue;
    }
    try {
      config.set(key, text_of(node));
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("{}:{}: {}", path.string(), node.source().begin.line, error.what()));
    }
  }
}

}  // namespace

std::vector<std::string> preset_names() {
  std::vector<std::string> names;
  for (const auto& file : fs::directory_iterator(presets_folder()))
    names.push_back(file.path().stem());
  std::ranges::sort(names);
  return names;
}

Config load_machine(const std::string& name, const fs::path& folder) {
  const std::vector<std::string> presets = preset_names();
  const bool preset = std::ranges::count(presets, lowercase(name)) != 0;
  const fs::path path = preset ? presets_folder() / (lowercase(name) + ".toml") : folder / name;
  if (!fs::exists(path)) {
    throw InputError(fmt::format("no machine '{}': it is neither a file nor one of {}", name,
                                 fmt::join(presets, ", ")));
  }
  // Only comments have any use for other than ASCII, and TOML would refuse a legacy code page
  // there.
  std::string text = read_text(path);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c >= 0x80; }, '?');
  Config config;
  try {
    apply(toml::parse(text), "", path, config);
  } catch (const toml::parse_error& error) {
    throw InputError(
        fmt::format("{}:{}: {}", path.string(), error.source().begin.line, error.description()));
  }
  return config;
}

}  // namespace txc
