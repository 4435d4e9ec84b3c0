// The instructions that have been decoded, by their physical addresses.
#pragma once

#include <array>

#include "tb/riscv/isa/instruction.hpp"
#include "tb/riscv/isa/page_table.hpp"

namespace txc::riscv {

class CodeCache {
 public:
  // Its kind is kUndecoded until a hart fills it in.
  Instruction& operator[](Addr addr) { return pages_[addr][addr % kPageBytes / 2]; }

  // The code may have changed, as at a FENCE.I.
  void clear() {
    pages_.clear();
    ++generation_;
  }
  // How often it has been cleared.
  [[nodiscard]] std::uint64_t generation() const { return generation_; }

 private:
  PageTable<std::array<Instruction, kPageBytes / 2>> pages_;
  std::uint64_t generation_ = 0;
};

}  // namespace txc::riscv
