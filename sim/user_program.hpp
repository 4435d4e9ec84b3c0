// A workload in a user's own C++ file, compiled the first time that it is asked for.
#pragma once

#include <filesystem>
#include <memory>

#include "tb/runtime/program.hpp"

namespace txc {

// Throws InputError, with the compiler's words, if the file does not build.
std::unique_ptr<Program> load_program(const std::filesystem::path& source, const Setup& setup);

}  // namespace txc
