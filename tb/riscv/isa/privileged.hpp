// The privileged architecture, for bare programs: machine, supervisor and user mode, with traps,
// Sv39 and one PMP entry. There are no interrupts. A Linux program stays in machine mode.
#pragma once

#include <optional>
#include <unordered_map>

#include "tb/riscv/bus.hpp"
#include "tb/riscv/isa/fault.hpp"
#include "tb/riscv/isa/instruction.hpp"

namespace txc::riscv {

class Privileged {
 public:
  enum Mode : std::uint8_t { kUser = 0, kSupervisor = 1, kMachine = 3 };

  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] bool has_float() const { return (status_ & kFs) != 0; }
  [[nodiscard]] bool has_handler() const { return machine_.vector != 0; }
  // Each address is physical, and no access is refused.
  [[nodiscard]] bool is_transparent() const {
    return mode_ == kMachine && (status_ & kMprv) == 0 && (pmp_config_ & kPmpLocked) == 0;
  }

  // Whether the present mode may use the CSR, or run the MRET, SRET, SFENCE.VMA or WFI.
  [[nodiscard]] bool allows_csr(int number) const;
  [[nodiscard]] bool allows(const Instruction& in) const;
  // Returns nothing if the CSR is not a privileged one.
  [[nodiscard]] std::optional<Word> read_csr(int number) const;
  void write_csr(int number, Word value);

  // These return the next PC. enter_trap() returns nothing if there is no handler, or if the
  // handler itself traps.
  std::optional<Word> enter_trap(const Fault& fault, Word pc);
  Word leave_trap(Mode from);

  // Walks the page table through `bus` if need be. Throws Fault.
  Word translate(Word addr, int size, Right right, Bus& bus);
  void forget_translations() { tlb_.clear(); }

 private:
  // The fields of mstatus. FS is either off or dirty.
  static constexpr Word kSie = 1 << 1;
  static constexpr Word kMie = 1 << 3;
  static constexpr Word kSpie = 1 << 5;
  static constexpr Word kMpie = 1 << 7;
  static constexpr Word kSpp = 1 << 8;
  static constexpr Word kMpp = 3 << 11;
  static constexpr Word kFs = 3 << 13;
  static constexpr Word kMprv = 1 << 17;
  static constexpr Word kSum = 1 << 18;
  static constexpr Word kMxr = 1 << 19;
  static constexpr Word kTvm = 1 << 20;
  static constexpr Word kTw = 1 << 21;
  static constexpr Word kTsr = 1 << 22;
  static constexpr Word kSupervisorFields = kSie | kSpie | kSpp | kFs | kSum | kMxr;
  static constexpr Word kMachineFields = kMie | kMpie | kMpp | kMprv | kTvm | kTw | kTsr;

  static constexpr Word kPmpLocked = 0x80;
  static constexpr Word kPmpAddressBits = (Word{1} << 54) - 1;

  // Machine and supervisor mode each have these.
  struct TrapRegisters {
    Word vector = 0;
    Word counters = 0;  // that the next lower mode may read
    Word scratch = 0;
    Word pc = 0;
    Word cause = 0;
    Word value = 0;
  };
  struct Leaf {
    Word page;
    Word entry;
  };

  static Word TrapRegisters::*trap_register(int number);
  void write_status(Word value, Word fields);
  std::optional<Leaf> walk(Word addr, Right right, Bus& bus) const;
  [[nodiscard]] bool page_allows(Word entry, Right right, Mode mode) const;
  [[nodiscard]] bool pmp_allows(Word addr, int size, Right right, Mode mode) const;

  Mode mode_ = kMachine;
  Word status_ = kMpp | kFs;
  TrapRegisters machine_;
  TrapRegisters supervisor_;
  Word delegated_ = 0;
  Word satp_ = 0;
  Word pmp_config_ = 0x1f;  // all of memory is open to all
  Word pmp_address_ = kPmpAddressBits;
  std::unordered_map<Word, Leaf> tlb_;
};

}  // namespace txc::riscv
