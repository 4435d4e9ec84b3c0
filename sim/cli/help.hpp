// Helps a user to type a command: with examples, with completion, and after a slip.
#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "tb/support/spelling.hpp"

namespace txc::cli {

// Ends the help of txsim, and of each of its commands.
void add_examples(CLI::App& app);

// What the last of `typed` may become. They follow the program's name. With none, a shell offers
// files.
Choices completions(const CLI::App& app, std::span<const std::string> typed);

// Throws InputError if the first of `typed` is no command, or another looks like a flag and is
// none.
void check_spelling(const CLI::App& app, std::span<const std::string> typed);

}  // namespace txc::cli
