// The privileged CSRs, and traps.
#include "tb/riscv/isa/privileged.hpp"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

namespace txc::riscv {
namespace {

enum PrivilegedCsr : std::uint16_t {
  kSstatus = 0x100,
  kSatp = 0x180,
  kMstatus = 0x300,
  kMisa = 0x301,
  kMedeleg = 0x302,
  kPmpcfg0 = 0x3a0,
  kPmpaddr0 = 0x3b0,
};

// CSRs that exist but have no function here: sie, senvcfg, sip, mideleg, mie, menvcfg,
// mcountinhibit, mip, tselect, tdata1, tdata2, mvendorid, marchid, mimpid and mconfigptr.
constexpr std::array kAlwaysZero = {0x104, 0x10a, 0x144, 0x303, 0x304, 0x30a, 0x320, 0x344,
                                    0x7a0, 0x7a1, 0x7a2, 0xf11, 0xf12, 0xf13, 0xf15};

// The RISC-V manual requires these CSRs, but lets them read as zero: the
// performance counters, with their events and their copies for user mode, and 16 PMP entries.
constexpr bool is_placeholder(int number) {
  const int first = number - number % 32;
  const bool counts = first == 0xb00 || first == 0x320 || first == 0xc00;
  return (counts && number % 32 >= 3) || number == kPmpcfg0 + 2 ||
         (number > kPmpaddr0 && number < kPmpaddr0 + 16);
}

constexpr Word isa_with(std::string_view extensions) {
  Word isa = Word{2} << 62;
  for (const char letter : extensions) isa |= Word{1} << (letter - 'A');
  return isa;
}

// A CSR's number says which mode it is for.
constexpr int mode_of_csr(int number) { return number >> 8 & 3; }

}  // namespace

Word Privileged::TrapRegisters::*Privileged::trap_register(int number) {
  switch (number & ~0x200) {  // from machine mode's number to supervisor mode's
    case 0x105:
      return &TrapRegisters::vector;
    case 0x106:
      return &TrapRegisters::counters;
    case 0x140:
      return &TrapRegisters::scratch;
    case 0x141:
      return &TrapRegisters::pc;
    case 0x142:
      return &TrapRegisters::cause;
    case 0x143:
      return &TrapRegisters::value;
    default:
      return nullptr;
  }
}

bool Privileged::allows_csr(int number) const {
  if (mode_ == kMachine) return true;
  if (number >= 0xc00 && number < 0xc20) {
    const Word readable = machine_.counters & (mode_ == kUser ? supervisor_.counters : ~Word{0});
    return (readable >> (number % 32) & 1) != 0;
  }
  return mode_of_csr(number) <= mode_ && !(number == kSatp && (status_ & kTvm) != 0);
}

bool Privileged::allows(const Instruction& in) const {
  const Word trapped_by = in.kind == Kind::kSret ? kTsr : in.kind == Kind::kSfence ? kTvm : kTw;
  return mode_ == kMachine ||
         (mode_ == kSupervisor && in.kind != Kind::kMret && (status_ & trapped_by) == 0);
}

std::optional<Word> Privileged::read_csr(int number) const {
  if (const auto member = trap_register(number))
    return (mode_of_csr(number) == kMachine ? machine_ : supervisor_).*member;
  constexpr Word kUxl = Word{2} << 32;
  constexpr Word kSxl = Word{2} << 34;
  const Word dirty = has_float() ? Word{1} << 63 : 0;
  switch (number) {
    case kSstatus:
      return (status_ & kSupervisorFields) | kUxl | dirty;
    case kMstatus:
      return status_ | kUxl | kSxl | dirty;
    case kMisa:
      return isa_with("IMAFDCSUX");
    case kMedeleg:
      return delegated_;
    case kSatp:
      return satp_;
    case kPmpcfg0:
      return pmp_config_;
    case kPmpaddr0:
      return pmp_address_;
    default:
      if (is_placeholder(number) || std::ranges::count(kAlwaysZero, number) != 0) return 0;
      return std::nullopt;
  }
}

void Privileged::write_csr(int number, Word value) {
  if (const auto member = trap_register(number)) {
    if (member == &TrapRegisters::vector) value &= ~Word{3};
    if (member == &TrapRegisters::pc) value &= ~Word{1};
    if (member == &TrapRegisters::counters) value &= 7;
    TrapRegisters& registers = mode_of_csr(number) == kMachine ? machine_ : supervisor_;
    registers.*member = value;
  }
  if (number == kSstatus) write_status(value, kSupervisorFields);
  if (number == kMstatus) write_status(value, kSupervisorFields | kMachineFields);
  if (number == kMedeleg) delegated_ = value & 0xb3ff;
  // Its mode is bare or Sv39, and there are no address-space identifiers.
  if (number == kSatp && (value >> 60 == 0 || value >> 60 == 8)) {
    satp_ = value & ~(Word{0xffff} << 44);
    forget_translations();
  }
  if ((pmp_config_ & kPmpLocked) != 0) return;
  if (number == kPmpcfg0) pmp_config_ = value & ((value & kRead) != 0 ? 0x9f : 0x9d);
  if (number == kPmpaddr0) pmp_address_ = value & kPmpAddressBits;
}

void Privileged::write_status(Word value, Word fields) {
  if ((value & kFs) != 0) value |= kFs;
  if (field(value, 12, 11) == 2) fields &= ~kMpp;  // there is no such mode
  status_ = (status_ & ~fields) | (value & fields);
}

std::optional<Word> Privileged::enter_trap(const Fault& fault, Word pc) {
  const auto cause = static_cast<Word>(fault.reason);
  const Mode to = mode_ != kMachine && (delegated_ >> cause & 1) != 0 ? kSupervisor : kMachine;
  TrapRegisters& trap = to == kMachine ? machine_ : supervisor_;
  if (trap.vector == 0 || (trap.vector == pc && to == mode_)) return std::nullopt;
  trap.pc = pc;
  trap.cause = cause;
  trap.value = fault.value;

  const Word from = std::exchange(mode_, to);
  if (to == kMachine) {
    write_status((status_ & kMie) << 4 | from << 11, kMie | kMpie | kMpp);
  } else {
    write_status((status_ & kSie) << 4 | from << 8, kSie | kSpie | kSpp);
  }
  return trap.vector;
}

Word Privileged::leave_trap(Mode from) {
  if (from == kMachine) {
    mode_ = static_cast<Mode>(field(status_, 12, 11));
    write_status((status_ & kMpie) >> 4 | kMpie, kMie | kMpie | kMpp);
  } else {
    mode_ = static_cast<Mode>(field(status_, 8, 8));
    write_status((status_ & kSpie) >> 4 | kSpie, kSie | kSpie | kSpp);
  }
  if (mode_ != kMachine) status_ &= ~kMprv;
  return (from == kMachine ? machine_ : supervisor_).pc;
}

}  // namespace txc::riscv
