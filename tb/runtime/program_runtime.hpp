// Runs a program's threads. A transaction is tried in hardware, with a random back-off between
// attempts. Under a token protocol the attempts go on until one commits. Under any other, the
// transaction may fall back to the global lock.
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
