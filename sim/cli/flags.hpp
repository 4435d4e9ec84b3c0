// The kinds of flag, and the flags that several commands share. A bad value throws InputError.
#pragma once

#include <CLI/CLI.hpp>
#include <chrono>
#include <limits>

#include "sim/options/options.hpp"
#include "sim/regress/batch.hpp"

namespace txc::cli {

using Text = const std::string&;

inline constexpr std::uint64_t kAnyNumber = std::numeric_limits<std::uint64_t>::max();

std::uint64_t number(Text flag, std::string_view text, std::uint64_t least = 0,
                     std::uint64_t most = kAnyNumber);
// Like 90, 90s, 15m or 2h.
std::chrono::seconds duration(Text flag, std::string_view text);
// Empty for `none`.
std::string waveform_or_none(Text flag, Text path);

// Calls `take` for each use of the flag, in the order of the command line. Unless its help says
// "may repeat", a second use overrides the first, with a warning.
void add_flag(CLI::App& command, Text flag, Text value, Text help,
              const std::function<void(Text)>& take);
void add_path(CLI::App& command, Text flag, Text value, Text help, std::string& into);

template <typename Number>
void add_number(CLI::App& command, Text flag, Text help, Number& into, std::uint64_t least = 0,
                std::uint64_t most = kAnyNumber) {
  add_flag(command, flag, "N", help,
           [=, &into](Text text) { into = static_cast<Number>(number(flag, text, least, most)); });
}

void add_machine_flags(CLI::App& command, Options& options);
void add_setting_flags(CLI::App& command, Options& options);
void add_rtl_flag(CLI::App& command, Options& options);
// Adds those, and the flags that choose how a model is built.
void add_design_flags(CLI::App& command, Options& options);
void add_json_flag(CLI::App& command, Options& options);
void add_result_flags(CLI::App& command, Options& options);
// Adds all of those, and the flags that record a run.
void add_output_flags(CLI::App& command, Options& options);
// How the runs of a regression or a suite are shared out and kept.
void add_batch_flags(CLI::App& command, BatchOptions& batch);

}  // namespace txc::cli
