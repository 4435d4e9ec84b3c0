// The instructions of F and D, but for their loads and stores.
#pragma once

#include "tb/riscv/isa/registers.hpp"

namespace txc::riscv {

// Returns false, with no effect, if the instruction takes its rounding mode from `frm` and that
// holds none.
bool execute_float(const Instruction& in, RegisterFile& registers);

}  // namespace txc::riscv
