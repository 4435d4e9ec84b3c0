// Short loops of load-reserved and store-conditional, with other traffic that could starve them.
#pragma once

#include "tb/machine/machine.hpp"
#include "tb/support/rng.hpp"

namespace txc {

// In each round some harts loop until they have stored once, and the others hinder them without a
// store to their lines. No transaction may be open.
void drive_reservation_loops(Machine& machine, Rng& rng, std::uint64_t rounds);

}  // namespace txc
