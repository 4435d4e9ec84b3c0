// Where memory keeps the tokens of a line that is out of the L2.
#pragma once

#include "tb/config.hpp"
#include "tb/machine/memory.hpp"

namespace txc {

class TokenTable {
 public:
  explicit TokenTable(const Config& config) : entry_bytes_(config.dimensions().token_entry_bytes) {}

  [[nodiscard]] int entry_bytes() const { return entry_bytes_; }
  [[nodiscard]] bool contains(Addr addr) const { return exists() && addr >= kTokenTableBase; }
  [[nodiscard]] Addr entry_of(Addr line) const {
    return kTokenTableBase + line / kLineBytes * entry_bytes_;
  }
  // The line that an AXI transfer serves: for an address in the table, the line whose entry that
  // is.
  [[nodiscard]] Addr line_for(Addr addr) const {
    return contains(addr) ? (addr - kTokenTableBase) / entry_bytes_ * kLineBytes : addr;
  }
  // Without a table, memory keeps them in the line's AXI user bits.
  [[nodiscard]] std::uint32_t tokens_of(const Memory& memory, Addr line) const {
    return exists() ? memory.read(entry_of(line), entry_bytes_) : memory.line(line).user;
  }

 private:
  [[nodiscard]] bool exists() const { return entry_bytes_ != 0; }

  int entry_bytes_;
};

}  // namespace txc
