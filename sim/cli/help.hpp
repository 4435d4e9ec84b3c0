// Helps a user to type a command: with examples, with completion, and after a slip.
#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "tb/support/spelling.hpp"

namespace txc::cli {

// Ends the help of txsim, and of each of its commands.
void add_examples(CLI::App& app);

// The completions of the last word of `typed`, which are the words after the program's name. If
// there are none, a shell offers files.
Choices completions(const CLI::App& app, std::span<const std::string> typed);

// Throws InputError for an unknown command or flag, with the nearest spelling.
void check_spelling(const CLI::App& app, std::span<const std::string> typed);

}  // namespace txc::cli
