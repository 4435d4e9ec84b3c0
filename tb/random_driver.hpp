// Drives a machine with constrained-random traffic.
#pragma once

#include <functional>

#include "tb/machine/machine.hpp"

namespace txc {

using Progress = std::function<void(std::uint64_t accesses_done)>;

// Runs until at least `accesses` loads, stores and atomics have completed, and leaves no
// transaction open. Throws Failure if a checker objects, or if accesses stop completing.
void drive_random(Machine& machine, std::uint64_t seed, std::uint64_t accesses,
                  const Progress& progress = {});

}  // namespace txc
