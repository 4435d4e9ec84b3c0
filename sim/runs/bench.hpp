// One run of a workload, with its answer checked.
#pragma once

#include <memory>

#include "tb/runtime/loop_runtime.hpp"
#include "tb/runtime/program.hpp"
#include "tb/support/spelling.hpp"
#include "verif/testbench.hpp"

namespace txc {

Choices workload_names();

// `name` is a built-in workload's, or a program's C++ file. Each throws InputError if it is
// neither.
bool is_loop(std::string_view name);
bool has_setting(std::string_view name, std::string_view key);
std::unique_ptr<Loop> make_loop(std::string_view name, const Config& config, std::uint64_t seed);
// A file is read once, so that each run of a sweep has the same program.
using ProgramFactory = std::function<std::unique_ptr<Program>(const Config&)>;
ProgramFactory find_program(std::string_view name);
inline std::unique_ptr<Program> make_program(std::string_view name, const Config& config) {
  return find_program(name)(config);
}

// The run fails unless the output that it leaves in memory equals that of the loop run in order on
// the host, and the loop has no objection to it.
RunResult run_bench(ModelBuilder& builder, const RunOptions& options, const Loop& loop);
// The run fails if the program objects to the memory that it leaves.
RunResult run_bench(ModelBuilder& builder, const RunOptions& options, Program& program);

}  // namespace txc
