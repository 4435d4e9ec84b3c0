#pragma once

#include "tb/riscv/process.hpp"

namespace txc::riscv {

// Does what the thread's registers ask for, and leaves the result in a0. The kernel reaches the
// program's memory through `bus`, as the program does.
void make_system_call(Process& process, Thread& thread, Bus& bus);

}  // namespace txc::riscv
