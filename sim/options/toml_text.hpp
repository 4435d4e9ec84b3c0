// What machine files and suite files share: TOML, with mistakes told by file and line.
#pragma once

#include <toml++/toml.h>

#include <filesystem>
#include <functional>
#include <string>

namespace txc {

// These throw InputError.

toml::table parse_toml(const std::string& saved, const std::filesystem::path& path);

// Gives `take` each setting's key, in lower case, its value as --set spells it, and its origin.
using SettingTaker =
    std::function<void(const std::string&, const std::string&, const std::string&)>;
void for_each_setting(const toml::table& table, const SettingTaker& take,
                      const std::string& prefix = "");

// Like "file:line".
std::string origin_of(const toml::node& node);

}  // namespace txc
