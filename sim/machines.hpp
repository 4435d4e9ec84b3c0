// Machine presets and machine files, which are the same thing: TOML with the keys of --set.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tb/config.hpp"
#include "tb/scenario.hpp"

namespace txc {

std::vector<std::string> preset_names();

// These throw InputError, with the file, the line and the cause.

// The file of a preset, or else the one at that path from `folder`.
std::filesystem::path find_machine(const std::string& name, const std::filesystem::path& folder);

// A preset's name, or else a file's path.
Config load_machine(const std::string& name);

// The settings that it states, whether or not they are the defaults.
std::vector<std::string> keys_of_machine(const std::string& name);

// The machine that a scenario runs on: the one that it names, or `machine` if that is given; then
// its own settings, and then `overrides`.
Config configure(const Scenario& scenario, Protocol protocol,
                 const std::optional<std::string>& machine = {}, const Assignments& overrides = {});

}  // namespace txc
