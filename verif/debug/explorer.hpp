// Every sequence of operations that a few threads can make on a few lines.
#pragma once

#include <functional>
#include <string>

#include "tb/config.hpp"

namespace txc {

struct Exploration {
  int depth = 3;  // entering a transaction or a VID adds nothing to it
  int threads = 2;
  int lines = 1;
};

// Gives each sequence to `visit` as a scenario, shortest first, until that returns false. It skips
// those that only rename the threads or lines of an earlier one.
void each_sequence(const Exploration& bounds, const Config& config,
                   const std::function<bool(const std::string& scenario)>& visit);

}  // namespace txc
