// Runs a program's threads. A transaction is tried in hardware, with a random back-off between
// attempts. With tokens that goes on until it commits; else it may end under the fallback lock.
#pragma once

#include "tb/machine/machine.hpp"
#include "tb/runtime/program.hpp"

namespace txc {

// Kept up to date as the program runs, for the report only.
struct ProgramFigures {
  std::uint64_t fallbacks = 0;
  Cycle longest = 0;  // of one transaction, with all its attempts and waits
};

// Prepares memory, warms the L2, and runs every thread to its end. Throws Failure if a checker
// objects.
void run_program(Machine& machine, Program& program, std::uint64_t seed, ProgramFigures& figures);

}  // namespace txc
