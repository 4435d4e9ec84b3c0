// Machine presets and machine files, which are the same thing: TOML with the keys of --set.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tb/config.hpp"

namespace txc {

std::vector<std::string> preset_names();

// A preset's name, or else a file's path, relative to `folder`. Throws InputError.
Config load_machine(const std::string& name, const std::filesystem::path& folder = {});

}  // namespace txc
