// Reads a suite's TOML file.
#pragma once

#include "sim/suite/suite.hpp"

namespace txc {

// All of the suite but its RTL. Throws InputError, with the file, the line and the cause, for a
// mistake or for an input that one of the outputs of `options` would overwrite.
Suite read_suite(const std::filesystem::path& path, const Options& options);

}  // namespace txc
