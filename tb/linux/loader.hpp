// What execve does.
#pragma once

#include "tb/linux/process.hpp"

namespace txc::riscv {

// Maps the executable and the stack, and returns the first thread's stack pointer. Throws
// InputError if the arguments and the environment are too long.
Word load_program(Process& process);

}  // namespace txc::riscv
