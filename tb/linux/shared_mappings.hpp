// Files that a program has mapped with MAP_SHARED. Their data is current in the program's memory,
// and reaches the host at msync, at munmap and at the exit.
#pragma once

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {

// Fills a new mapping. A page that another mapping already has shares that mapping's frame. Any
// other gets its part of `data`.
void fill_shared(SystemCall& call, const SharedMapping& mapping, std::string_view data);
void write_back_shared(SystemCall& call, Word start, Word end);
// Zeroes what is mapped past the end of its file, and passes the result on.
SystemCall::Result after_truncation(SystemCall& call, SystemCall::Result result);
// Writes these pages back, for the last time.
void forget_shared(SystemCall& call, Word start, Word end);

// Call these after a read or a write of `bytes` on the host, at `offset` or else ending at the
// descriptor's position. A read takes any newer bytes from the mappings. A write updates the
// mappings.
void read_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                         std::string& bytes);
void write_through_shared(SystemCall& call, int file, std::optional<Word> offset,
                          std::string_view bytes);

}  // namespace txc::riscv
