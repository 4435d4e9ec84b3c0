// How a thread enters a signal's handler, and comes back.
#pragma once

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {

// Takes the signal that is due. Returns false if that must wait for the end of a transaction.
bool deliver_signal(Process& process, Thread& thread, Bus& bus);
// Returns false if the program has no handler that can take the fault's signal.
bool signal_fault(Process& process, Thread& thread, Bus& bus, const Fault& fault);
// rt_sigreturn
SystemCall::Result return_from_signal(SystemCall& call);

}  // namespace txc::riscv
