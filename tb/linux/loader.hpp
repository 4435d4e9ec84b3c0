// Loads a RISC-V program into a simulated process, as Linux's execve would.
#pragma once

#include "tb/linux/process.hpp"

namespace txc::riscv {

// Loads `process.executable`, puts the arguments and the environment on a new stack, and returns
// the first thread's stack pointer. A bare executable goes straight into physical memory, with no
// mappings. Throws InputError if the arguments and the environment are too long.
Word load_program(Process& process);

}  // namespace txc::riscv
