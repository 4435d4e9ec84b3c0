// txsim's commands. Each returns its exit status, or throws InputError.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/options/options.hpp"
#include "verif/debug/explorer.hpp"

namespace txc {

// For `txsim exec`, which runs a RISC-V executable.
struct ExecOptions {
  std::string program;
  std::vector<std::string> arguments;
  std::vector<std::string> sweeps, environment;  // each KEY=V1,V2,... and each KEY=VALUE
  bool fast_forwards = false;                    // runs without the RTL until roi_begin()
  bool allows_writes = false;                    // to the host's files, below the working directory
  std::optional<Cycle> max_cycles;
};

// For `txsim soc`, which runs one on the reference SoC.
struct SocOptions {
  std::string program;
  std::vector<std::string> arguments;
  std::string input;  // a file, for the UART
  std::uint32_t ram_kb = 16 << 10;
  std::optional<Cycle> max_cycles;
};

// Runs scenario files, each with every length of its `wait A..B` steps. If `waits` is not empty, it
// gives one length for each such step, and only that combination is run.
int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits);
int random_command(const Options& options, std::uint64_t accesses);
// Runs a built-in workload or a C++ source file, once for each combination of the `sweeps` values.
int bench_command(const Options& options, const std::string& name,
                  const std::vector<std::string>& sweeps);
int exec_command(const Options& options, const ExecOptions& exec);
int soc_command(const Options& options, const SocOptions& soc);
// Whether `txsim exec` heeds this `bench.` setting on that protocol.
bool exec_has_setting(std::string_view key, Protocol protocol);
// Runs every sequence of operations within `bounds`, or only number `sequence`, counted from 1.
int explore_command(Options options, const Exploration& bounds,
                    std::optional<std::uint64_t> sequence);
// Prints txc_top's parameters and settings for the chosen machine.
int parameters_command(const Options& options);
int list_command();

}  // namespace txc
