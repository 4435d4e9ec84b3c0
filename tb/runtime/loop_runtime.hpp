// Runs a loop on the machine: as it is written, or with each iteration as one multithreaded
// transaction.
#pragma once

#include "tb/machine/machine.hpp"
#include "tb/runtime/loop.hpp"

namespace txc {

// In the order of the setting bench.paradigm.

// The paradigm that `config` asks for. Throws InputError, with the reason, if it does not suit the
// loop or the machine.
Paradigm choose_paradigm(const Loop& loop, const Config& config);

// Kept up to date as the loop runs, for the report only.
struct LoopFigures {
  Position end;
  std::uint64_t fallbacks = 0;  // iterations run again with no transaction
  Cycle flight_waits = 0;       // summed over the threads
};

// Presets memory, and runs the loop to its end. Throws Failure if a checker objects.
void run_loop(Machine& machine, const Loop& loop, Paradigm paradigm, LoopFigures& figures);

}  // namespace txc
