// A hart's CSRs, its traps and its way to the kernel.
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "tb/linux/calls/system_call.hpp"
#include "tb/linux/signal_frames.hpp"
#include "tb/riscv/hart.hpp"

namespace txc::riscv {
namespace {

enum Csr : std::uint16_t {
  kFflags = 1,
  kFrm = 2,
  kFcsr = 3,
  kMcycle = 0xb00,
  kMinstret = 0xb02,
  kCycle = 0xc00,
  kTime = 0xc01,
  kInstret = 0xc02,
  kMhartid = 0xf14,
};

std::optional<Register> register_of_csr(int csr) {
  if (csr >= TXC_CSR_THREAD_ID && csr <= TXC_CSR_PC_HIGH)
    return static_cast<Register>(csr - TXC_CSR_THREAD_ID);
  if (csr == TXC_CSR_FLIGHT_SIZE) return Register::kFlightSize;
  return csr == TXC_CSR_LCVID ? std::optional(Register::kLcvid) : std::nullopt;
}

Word attempts_in_hardware(const Config& config) {
  if (config.traits().has_tokens) return std::numeric_limits<std::int32_t>::max();
  return config.traits().buffers_writes ? config.bench.attempts : 0;
}

}  // namespace

Word Hart::execute_system(const Instruction& in) {
  Privileged& privileged = thread_->privileged;
  if (!privileged.allows(in)) illegal(in, "this mode may not run it");
  if (in.kind == Kind::kWfi) {
    thread_->yields = !thread_->speculates();
    return thread_->pc + in.length;
  }
  if (thread_->speculates()) illegal(in, "no abort could undo it");
  if (in.kind == Kind::kMret) return privileged.leave_trap(Privileged::kMachine);
  if (in.kind == Kind::kSret) return privileged.leave_trap(Privileged::kSupervisor);
  bus_.fence();
  privileged.forget_translations();
  return thread_->pc + in.length;
}

Word Hart::access_csr(const Instruction& in) {
  enum : std::uint8_t { kReplace = 1, kSet, kClear };
  const int number = in.immediate;
  const int operation = in.funct3 % 4;
  const bool writes = operation == kReplace || in.rs1 != 0;
  const bool is_floats = number >= kFflags && number <= kFcsr;
  if (!thread_->privileged.allows_csr(number)) illegal(in, "this mode may not use the CSR");
  if (is_floats && !thread_->privileged.has_float()) illegal(in, "mstatus.FS is off");
  const bool has_no_flight =
      number == TXC_CSR_FLIGHT_SIZE && !process_.config.traits().keeps_versions;
  if (register_of_csr(number) && !has_no_flight && !enter_rtl_for_mtx(in)) return thread_->pc;
  const std::optional<Word> old = has_no_flight ? 0 : read_csr(number);
  if (!old) illegal(in, fmt::format("there is no CSR {:#x}", number));
  if (writes && number >> 10 == 3) illegal(in, "the CSR is read-only");
  if (writes && thread_->speculates() && !is_floats) illegal(in, "no abort could undo it");

  const Word operand = in.funct3 < 4 ? thread_->x[in.rs1] : in.rs1;
  if (writes && operation == kReplace) write_csr(number, operand);
  if (writes && operation == kSet) write_csr(number, *old | operand);
  if (writes && operation == kClear) write_csr(number, *old & ~operand);
  thread_->x[in.rd] = *old;
  return thread_->pc + in.length;
}

std::optional<Word> Hart::read_csr(int number) {
  if (const std::optional<Register> which = register_of_csr(number))
    return bus_.execute(reg_read(*which)).data;
  switch (number) {
    case kFflags:
      return thread_->fflags;
    case kFrm:
      return thread_->frm;
    case kFcsr:
      return thread_->fcsr();
    case kTime:
      return process_.clock;
    case kMcycle:
    case kCycle:
      return process_.clock + thread_->cycle_offset;
    case kMinstret:
    case kInstret:
      return thread_->retired;
    case kMhartid:
      process_.start_harts();
      return thread_->id;
    case TXC_CSR_DEPTH:
      return thread_->depth;
    case TXC_CSR_HARTS:
      return process_.config.harts();
    case TXC_CSR_THREADS:
      return process_.invocation.threads.value_or(process_.config.harts());
    case TXC_CSR_ATTEMPTS:
      return attempts_in_hardware(process_.config);
    case TXC_CSR_BACKOFF:
      return process_.config.bench.backoff;
    case TXC_CSR_SEED:
      return process_.invocation.seed;
    default:
      return thread_->privileged.read_csr(number);
  }
}

void Hart::write_csr(int number, Word value) {
  Thread& thread = *thread_;
  if (const std::optional<Register> which = register_of_csr(number)) {
    thread.mtx_register(*which) = port_pc(value);
    bus_.execute(reg_write(*which, thread.mtx_register(*which)));
  }
  if (number == kFflags) thread.set_fcsr(thread.frm << 5 | (value & 31));
  if (number == kFrm) thread.set_fcsr(value << 5 | thread.fflags);
  if (number == kFcsr) thread.set_fcsr(value);
  // The next instruction must read exactly this value, so the write itself is not counted.
  if (number == kMcycle) thread.cycle_offset = value - 1 - process_.clock;
  if (number == kMinstret) thread.retired = value - 1;
  thread.privileged.write_csr(number, value);
}

Word Hart::ecall() {
  const Privileged& privileged = thread_->privileged;
  if (thread_->speculates() || privileged.has_handler()) {
    const int cause = static_cast<int>(Fault::Reason::kUserEcall) + privileged.mode();
    throw Fault{static_cast<Fault::Reason>(cause), 0, "ecall"};
  }
  // The abort of a multithreaded transaction may have refused the stores that prepare this call.
  bus_.fence();
  check_for_abort();
  kernel_has_run_ = true;
  make_system_call(process_, *thread_, bus_);
  return thread_->pc;
}

void Hart::take_trap(const Fault& fault) {
  Thread& thread = *thread_;
  if (const std::optional<Word> handler = thread.privileged.enter_trap(fault, thread.pc)) {
    thread.pc = *handler;
    return;
  }
  if (signal_fault(process_, thread, bus_, fault)) return;
  const Executable& executable = process_.executable;
  const std::string caller = executable.symbol_at(thread.x[kRa]);
  process_.fail(fmt::format("thread {}, pc {}: {}{}", thread.id, executable.describe(thread.pc),
                            fault.what, caller.empty() ? "" : "; the return address is " + caller));
}

void Hart::illegal(const Instruction& in, std::string_view why) {
  throw Fault{Fault::Reason::kIllegal, in.bits,
              fmt::format("illegal instruction {:#0{}x}{}{}", in.bits, 2 + 2 * in.length,
                          why.empty() ? "" : ": ", why)};
}

}  // namespace txc::riscv
