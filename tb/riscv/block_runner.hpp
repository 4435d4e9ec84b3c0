// The fast part of fast-forwarding. It decodes each block of code once, into a row of functions
// that each call the next, and reaches memory through a TLB of host addresses. It leaves to the
// hart whatever is rare or may trap.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "tb/riscv/hart.hpp"

namespace txc::riscv {

class BlockRunner {
 public:
  // It uses `hart` only to decode instructions.
  BlockRunner(Process& process, Hart& hart) : process_(process), hart_(hart) {}

  // Runs about `most` instructions, or stops at one that only the hart can run. Returns how many.
  std::uint64_t run(Thread& thread, std::uint64_t most);

 private:
  struct Step;
  // Runs its block from this step on, sets the PC, and returns the first step that it has not run.
  using Handler = const Step* (*)(const Step*, Thread&, BlockRunner&);
  struct Step {
    Handler handler;
    Word pc;
    Instruction in;
  };
  struct Handlers;

  static constexpr Word kNoAddress = ~Word{0};
  static constexpr std::size_t kJumps = 1 << 14;
  struct Jump {
    Word pc = kNoAddress;
    const Step* block = nullptr;
  };
  struct TlbEntry {
    Word page = kNoAddress;
    char* bytes = nullptr;
  };
  using Tlb = std::array<TlbEntry, 1024>;

  void forget_what_has_changed();
  const Step* block_at(Word pc);
  bool fill_tlb(Word addr, Right right);
  TlbEntry& tlb_entry(Word addr, Right right) {
    Tlb& tlb = right == kWrite ? write_tlb_ : read_tlb_;
    return tlb[addr / kPageBytes % tlb.size()];
  }

  Process& process_;
  Hart& hart_;
  std::unordered_map<Word, std::vector<Step>> blocks_;
  std::vector<Jump> jumps_{kJumps};  // a cache of those
  Tlb read_tlb_;
  Tlb write_tlb_;
  std::uint64_t code_generation_ = 0;
  std::uint64_t space_generation_ = 0;
};

}  // namespace txc::riscv
