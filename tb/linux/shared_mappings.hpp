// Files that a program has mapped with MAP_SHARED. Their data is current in the program's memory,
// and reaches the host at msync, at munmap and at the exit.
#pragma once

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {

// The mapping has been made, and its pages have no frames yet. Those that another mapping has get
// its frames, and the others their part of `data`.
void fill_shared(SystemCall& call, const SharedMapping& mapping, std::string_view data);
void write_back_shared(SystemCall& call, Word start, Word end);
// Zeroes what is mapped past the end of its file, and passes the result on.
SystemCall::Result after_truncation(SystemCall& call, SystemCall::Result result);
// Writes these pages back, for the last time.
void forget_shared(SystemCall& call, Word start, Word end);

// A read or a write has just moved `bytes` on the host: at `offset`, or else up to the descriptor's
// position. The first corrects them from the mappings, and the second the mappings from them.
void read_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                         std::string& bytes);
void write_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                          std::string_view bytes);

}  // namespace txc::riscv
