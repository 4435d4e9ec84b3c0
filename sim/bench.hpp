// One run of a workload, with its answer checked.
#pragma once

#include <memory>

#include "tb/runtime/loop_runtime.hpp"
#include "verif/testbench.hpp"

namespace txc {

// Throws InputError for an unknown name.
std::unique_ptr<Loop> make_workload(std::string_view name, const Config& config,
                                    std::uint64_t seed);

// The run fails unless the output that it leaves in memory equals that of the loop run in order on
// the host, and the loop has no objection to it.
RunResult run_bench(ModelBuilder& builder, const RunOptions& options, const Loop& loop);

}  // namespace txc
