// A workload in a user's own C++ file, compiled the first time that it is asked for.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "tb/runtime/program.hpp"

namespace txc {

using ProgramMaker = std::function<std::unique_ptr<Program>(const Setup&)>;

// Throws InputError, with the compiler's words, if the file does not build.
ProgramMaker compile_workload(const std::filesystem::path& source);

}  // namespace txc
