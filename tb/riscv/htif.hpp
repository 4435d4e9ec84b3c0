// The host-target interface (HTIF), through which a bare program prints and exits.
#pragma once

#include "tb/linux/process.hpp"

namespace txc::riscv {

// Does what the thread has asked for by storing `command` to `tohost`.
void serve_htif(Process& process, Thread& thread, Bus& bus, Word command);

}  // namespace txc::riscv
