// txsim's commands. Each returns its exit status, or throws InputError.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/options.hpp"

namespace txc {

// With `waits`, only that point of each sweep is run.
int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits);
int random_command(const Options& options, std::uint64_t accesses);
int bench_command(const Options& options, const std::string& name);
int list_command();

}  // namespace txc
