// The flags that every simulating command takes, and the machine that follows from them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/options/idle_settings.hpp"
#include "tb/config.hpp"
#include "tb/scenario.hpp"
#include "verif/testbench.hpp"

namespace txc {

// The path by which a regression or a suite starts txsim for each run.
inline constexpr std::string_view kBatchJob = "/proc/self/exe";

// The path, so that it is not taken for a flag.
std::string as_argument(const std::filesystem::path& path);

// Throws InputError if the flag's file is of an input's kind, other than the one that it writes.
void check_replaces_no_input(std::string_view flag, const std::filesystem::path& path);

struct Options {
  std::string program = "txsim";
  std::optional<Protocol> protocol;
  std::optional<std::string> machine;
  Assignments settings;
  std::optional<std::uint64_t> seed;
  std::optional<std::string> rtl;

  bool json = false;
  bool blame = false;
  bool profile = false;
  bool no_skip = false;
  std::string history;
  std::string timeline;
  std::string coverage;
  std::string csv;
  std::string junit;
  std::string minimized;       // a short scenario of a failure
  std::string program_output;  // a RISC-V program's
  bool line_coverage = false;
  Wave wave;
  std::string failure_wave = "txsim-failure.fst";  // or empty, for none
  bool asks_failure_wave = false;
  std::vector<Addr> logged_lines;

  [[nodiscard]] bool is_batch_job() const { return program == kBatchJob; }
  [[nodiscard]] std::uint64_t seed_for(const Scenario& scenario = {}) const {
    return seed.value_or(scenario.seed.value_or(1));
  }

  // Takes "KEY=VALUE". Throws InputError if that is no valid setting.
  void add_setting(const std::string& assignment);
  // Throws InputError for a setting that none of these has, or that the workload lacks. Warns of
  // one that they have to no effect.
  void check_settings_concern(std::span<const Config> configs, Stimulus stimulus,
                              std::string_view workload = {}) const;

  // Throws InputError if an output cannot be written, would replace a file of an input's kind, or
  // has flags that do not go together.
  // One may go into `own_folder`, which the command makes if it is absent.
  void check_outputs(const std::filesystem::path& own_folder) const;
  // Throws InputError if an output would be written over this input.
  void check_not_overwritten(const std::filesystem::path& input) const;

  // Flags override the scenario's lines, which override the machine.
  [[nodiscard]] Config configure(Protocol chosen, const Scenario& scenario) const;
  [[nodiscard]] Config configure(const std::string& default_machine,
                                 Protocol default_protocol) const;

  // The command line that repeats one run of `command`.
  [[nodiscard]] std::string replay(const std::vector<std::string>& command,
                                   const RunOptions& run) const;
  [[nodiscard]] std::vector<std::string> replay_arguments(std::vector<std::string> command,
                                                          const RunOptions& run) const;
};

}  // namespace txc
