// The kinds of file that people write or keep for txsim to read, and that no output may replace.
#pragma once

#include <filesystem>
#include <string_view>

namespace txc {

inline constexpr std::string_view kScenarioFile = "a scenario";
inline constexpr std::string_view kCoverageFile = "a coverage file";
inline constexpr std::string_view kLayoutFile = "a GTKWave save file";

// Tells a file's kind from its name or its contents. Gives "" for any other file, or an absent or
// empty one.
std::string_view input_kind_of(const std::filesystem::path& path);

}  // namespace txc
