// txsim's commands. Each returns its exit status, or throws InputError.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/options/options.hpp"
#include "verif/debug/explorer.hpp"

namespace txc {

struct ExecOptions {
  std::string program;
  std::vector<std::string> arguments;
  std::vector<std::string> sweeps, environment;
  bool fast_forwards = false;
  bool allows_writes = false;
  std::optional<Cycle> max_cycles;
};

// With `waits`, only that point of each sweep is run.
int run_command(const Options& options, const std::vector<std::string>& paths,
                const Scenario::SweepPoint& waits);
int random_command(const Options& options, std::uint64_t accesses);
int bench_command(const Options& options, const std::string& name,
                  const std::vector<std::string>& sweeps);
int exec_command(const Options& options, const ExecOptions& exec);
// Whether `txsim exec` heeds this `bench.` setting on that protocol.
bool exec_has_setting(std::string_view key, Protocol protocol);
// With `sequence`, only that one is run; the first is 1.
int explore_command(Options options, const Exploration& bounds,
                    std::optional<std::uint64_t> sequence);
int parameters_command(const Options& options);
int list_command();

}  // namespace txc
