// A hart's CSRs, its traps and its way to the kernel. It has machine mode alone, and no interrupt
// that a program can see.
#include <fmt/format.h>

#include <algorithm>

#include "tb/riscv/hart.hpp"
#include "tb/riscv/system_calls.hpp"

namespace txc::riscv {
namespace {

enum Csr : std::uint16_t {
  kMstatus = 0x300,
  kMisa = 0x301,
  kMtvec = 0x305,
  kMscratch = 0x340,
  kMepc = 0x341,
  kMcause = 0x342,
  kMtval = 0x343,
  kMcycle = 0xb00,
  kMinstret = 0xb02,
  kCycle = 0xc00,
  kTime = 0xc01,
  kInstret = 0xc02,
  kMhartid = 0xf14,
};

// What tests set up, though none of it exists here: stvec, satp, medeleg, mideleg, mie, mcounteren,
// mip, pmpcfg0, pmpaddr0, mvendorid, marchid and mimpid.
constexpr std::array kAlwaysZero = {0x105, 0x180, 0x302, 0x303, 0x304, 0x306,
                                    0x344, 0x3a0, 0x3b0, 0xf11, 0xf12, 0xf13};

constexpr Word kMie = 1 << 3;
constexpr Word kMpie = 1 << 7;
constexpr Word kMpp = 3 << 11;

constexpr Word extension(char letter) { return Word{1} << (letter - 'A'); }
constexpr Word kIsa = Word{2} << 62 | extension('I') | extension('M') | extension('A') |
                      extension('C') | extension('X');

std::optional<Register> hmtx_register(int csr) {
  if (csr >= TXC_CSR_THREAD_ID && csr <= TXC_CSR_PC_HIGH)
    return static_cast<Register>(csr - TXC_CSR_THREAD_ID);
  if (csr == TXC_CSR_FLIGHT_SIZE) return Register::kFlightSize;
  return csr == TXC_CSR_LCVID ? std::optional(Register::kLcvid) : std::nullopt;
}

bool is_floating_point(const Instruction& in) {
  if (in.length == 2) return field(in.bits, 14, 13) == 1 && field(in.bits, 1, 0) != 1;
  constexpr std::array kOpcodes = {0x07U, 0x27U, 0x43U, 0x47U, 0x4bU, 0x4fU, 0x53U};
  return std::ranges::count(kOpcodes, field(in.bits, 6, 0)) != 0;
}

}  // namespace

Word Hart::access_csr(const Instruction& in) {
  enum : std::uint8_t { kWrite = 1, kSet, kClear };
  const int number = in.immediate;
  const int operation = in.funct3 % 4;
  const bool writes = operation == kWrite || in.rs1 != 0;
  if (hmtx_register(number) && !reaches_hmtx(in)) return thread_->pc;
  const std::optional<Word> old = read_csr(number);
  if (!old) illegal(in, fmt::format("there is no CSR {:#x}", number));
  if (writes && number >> 10 == 3) illegal(in, "the CSR is read-only");
  if (writes && thread_->speculates()) illegal(in, "no abort could undo it");

  const Word operand = in.funct3 < 4 ? thread_->x[in.rs1] : in.rs1;
  if (writes && operation == kWrite) write_csr(number, operand);
  if (writes && operation == kSet) write_csr(number, *old | operand);
  if (writes && operation == kClear) write_csr(number, *old & ~operand);
  thread_->x[in.rd] = *old;
  return thread_->pc + in.length;
}

std::optional<Word> Hart::read_csr(int number) {
  if (const std::optional<Register> which = hmtx_register(number))
    return bus_.execute(reg_read(*which)).data;
  switch (number) {
    case kMstatus:
      return thread_->mstatus | kMpp;
    case kMisa:
      return kIsa;
    case kMtvec:
      return thread_->mtvec;
    case kMscratch:
      return thread_->mscratch;
    case kMepc:
      return thread_->mepc;
    case kMcause:
      return thread_->mcause;
    case kMtval:
      return thread_->mtval;
    case kMcycle:
    case kCycle:
    case kTime:
      return process_.clock;
    case kMinstret:
    case kInstret:
      return thread_->retired;
    case kMhartid:
      process_.start_harts();
      return thread_->id;
    case TXC_CSR_DEPTH:
      return thread_->depth;
    default:
      return std::ranges::count(kAlwaysZero, number) != 0 ? std::optional<Word>(0) : std::nullopt;
  }
}

void Hart::write_csr(int number, Word value) {
  if (const std::optional<Register> which = hmtx_register(number)) {
    // So that the kernel stays outside the speculative range.
    thread_->hmtx(*which) = std::min<Word>(value, kKernelPc - 1);
    bus_.execute(reg_write(*which, thread_->hmtx(*which)));
  }
  if (number == kMstatus) thread_->mstatus = value & (kMie | kMpie);
  if (number == kMtvec) thread_->mtvec = value & ~Word{3};
  if (number == kMscratch) thread_->mscratch = value;
  if (number == kMepc) thread_->mepc = value & ~Word{1};
  if (number == kMcause) thread_->mcause = value;
  if (number == kMtval) thread_->mtval = value;
}

Word Hart::ecall() {
  if (thread_->speculates() || thread_->mtvec != 0) throw Fault{Fault::Reason::kEcall, 0, "ecall"};
  // Under HMTX, an abort may have refused the stores that lead up to it.
  bus_.fence();
  check_for_abort();
  make_system_call(process_, *thread_, bus_);
  return thread_->pc + 4;
}

Word Hart::mret() {
  thread_->mstatus = kMpie | ((thread_->mstatus & kMpie) != 0 ? kMie : 0);
  return thread_->mepc;
}

void Hart::write_tohost(Word value) {
  if (value == 0) return;
  if (thread_->speculates()) throw Fault{Fault::Reason::kStore, 0, "a store to tohost"};
  if (value % 2 == 1 && value >> 32 == 0) return process_.exit(static_cast<int>(value / 2));
  process_.fail(fmt::format("pc {}: {:#x} in tohost is no exit, and there are no devices",
                            process_.executable.describe(thread_->pc), value));
}

void Hart::take_trap(const Fault& fault) {
  Thread& thread = *thread_;
  // A handler that traps at once would do so for ever.
  if (thread.mtvec == 0 || thread.mtvec == thread.pc) {
    const Executable& executable = process_.executable;
    const std::string caller = executable.symbol_at(thread.x[kRa]);
    return process_.fail(fmt::format("thread {}, pc {}: {}{}", thread.id,
                                     executable.describe(thread.pc), fault.what,
                                     caller.empty() ? "" : "; the return address is " + caller));
  }
  thread.mepc = std::exchange(thread.pc, thread.mtvec);
  thread.mcause = static_cast<Word>(fault.reason);
  thread.mtval = fault.value;
  thread.mstatus = (thread.mstatus & kMie) != 0 ? kMpie : 0;
}

void Hart::illegal(const Instruction& in, std::string_view why) {
  if (is_floating_point(in)) why = "it needs hardware floating point";
  throw Fault{Fault::Reason::kIllegal, in.bits,
              fmt::format("illegal instruction {:#0{}x}{}{}", in.bits, 2 + 2 * in.length,
                          why.empty() ? "" : ": ", why)};
}

}  // namespace txc::riscv
