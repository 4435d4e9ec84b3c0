// A hart's custom instructions. The design runs each transaction; the hart keeps its checkpoint.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "tb/riscv/hart.hpp"

namespace txc::riscv {
namespace {

constexpr Word status_of(Cause cause) { return Word{1} << static_cast<int>(cause); }
constexpr Word code_of(Word operand) { return truncate(operand, 1) << TXC_CODE_SHIFT; }

}  // namespace

Word Hart::execute_custom(const Instruction& in) {
  switch (in.immediate) {
    case TXC_TX_BEGIN:
      return tx_begin(in);
    case TXC_TX_COMMIT:
      return tx_commit(in);
    case TXC_TX_ABORT:
      return tx_abort(in);
    case TXC_TX_SERIAL:
      tx_serial(in);
      break;
    case TXC_TX_RELEASE:
      tx_release(in);
      break;
    case TXC_TX_WAIT:
      thread_->backs_off = true;
      break;
    case TXC_TX_PAUSE_LOG:
      if (process_.logger.owner == thread_) process_.logger.paused_at = thread_->x[in.rs1];
      thread_->x[in.rd] = thread_->is_serial ? 1 : 0;
      break;
    case TXC_ROI_BEGIN:
    case TXC_ROI_END:
      if (thread_->speculates()) illegal(in, "no abort could undo it");
      if (in.immediate == TXC_ROI_BEGIN && std::exchange(process_.fast_forwards, false))
        return thread_->pc;
      in.immediate == TXC_ROI_BEGIN ? process_.begin_region() : process_.end_region();
      break;
    default:
      if (in.immediate < TXC_MTX_INIT || in.immediate > TXC_MTX_LEAVE) illegal(in);
      if (!enter_rtl_for_mtx(in)) return thread_->pc;
      thread_->x[in.rd] = execute_mtx(in);
  }
  return thread_->pc + in.length;
}

Word Hart::tx_begin(const Instruction& in) {
  Thread& thread = *thread_;
  const Word next = thread.pc + in.length;
  thread.backs_off = false;
  // Fast-forwarding cannot resume while any hardware transaction is open.
  if (process_.leaves_rtl && thread.depth == 0 && !thread.awaits_turn) {
    thread.x[in.rd] = TXC_OTHER;
    return next;
  }
  if (!thread.is_serial) {
    const Operation begin = bus_.execute({.op = Op::kBegin, .data = thread.x[in.rs1] & kRetry});
    thread.awaits_turn = begin.must_wait();
    if (thread.awaits_turn) return thread.pc;
    if (begin.status == Status::kError) {
      if (thread.depth > 0) illegal(in, "the nest is too deep");
      thread.x[in.rd] = TXC_OTHER;
      return next;
    }
  }
  if (thread.depth++ == 0) thread.checkpoint = {thread, next, in.rd};
  thread.x[in.rd] = 0;
  return next;
}

void Hart::tx_serial(const Instruction& in) {
  Thread& thread = *thread_;
  const bool keeps_log = (thread.x[in.rs1] & 1) != 0;
  if (thread.depth > 0) illegal(in, "a transaction is open");
  if (keeps_log && process_.logger.owner != nullptr) illegal(in, "another thread has the undo log");
  if (keeps_log) process_.logger.owner = &thread;
  thread.backs_off = false;
  thread.checkpoint = {thread, thread.pc + in.length, in.rd};
  thread.depth = 1;
  thread.is_serial = true;
  thread.x[in.rd] = 0;
}

Word Hart::tx_commit(const Instruction& in) {
  Thread& thread = *thread_;
  if (thread.depth == 0) illegal(in, "it ends a transaction, but none is open");
  if (!thread.is_serial) bus_.execute({.op = Op::kCommit});
  const bool ends_serial = --thread.depth == 0 && thread.is_serial;
  if (thread.depth == 0) process_.machine.account().commit(thread.id);
  if (ends_serial) {
    ++process_.counts().fallbacks;
    end_serial();
  }
  thread.x[in.rd] = ends_serial ? 1 : 0;
  return thread.pc + in.length;
}

Word Hart::tx_abort(const Instruction& in) {
  Thread& thread = *thread_;
  const Word code = code_of(thread.x[in.rs1]);
  if (thread.depth == 0) illegal(in, "it aborts a transaction, but none is open");
  if (!thread.is_serial) {
    ask_for_abort(code);
    throw Aborted{};
  }
  if (process_.logger.owner != &thread) illegal(in, "the transaction has kept no undo log");
  process_.logger.roll_back(bus_, port_pc(thread.pc));
  process_.machine.account().abort(thread.id);
  end_serial();
  return restore(thread.checkpoint, TXC_EXPLICIT | code);
}

// It is only a hint, so a wild address is no fault.
void Hart::tx_release(const Instruction& in) {
  if (thread_->depth == 0 || thread_->is_serial || !thread_->privileged.is_transparent()) return;
  if (const std::optional<Addr> addr = process_.space.translate(thread_->x[in.rs1], kRead))
    bus_.execute(access(Op::kEarlyRelease, *addr, 1));
}

void Hart::end_serial() {
  thread_->depth = 0;
  thread_->is_serial = false;
  if (process_.logger.owner != thread_) return;
  bus_.fence();  // the next to log may write the same words
  process_.logger = {};
}

// Multithreaded transactions need the RTL. Returns false if this has just ended fast-forwarding, so
// that the instruction must be tried again.
bool Hart::enter_rtl_for_mtx(const Instruction& in) {
  if (!process_.config.traits().keeps_versions) {
    const ProtocolInfo& able = *std::ranges::find_if(
        kProtocols, [](const ProtocolInfo& info) { return info.traits.keeps_versions; });
    illegal(in, fmt::format("it needs --protocol {}", able.name));
  }
  if (std::exchange(process_.fast_forwards, false)) return false;
  process_.measure_unless_marked();
  return true;
}

// Returns 1 if the design refuses it.
Word Hart::execute_mtx(const Instruction& in) {
  Thread& thread = *thread_;
  const Word operand = thread.x[in.rs1];
  const auto works = [this](Op op, Word data = 0) {
    return bus_.execute({.op = op, .data = data}).status == Status::kOk;
  };
  switch (in.immediate) {
    case TXC_MTX_INIT: {
      const Word handler = operand != 0 ? operand & ~Word{1} : thread.pc + in.length;
      if (!works(Op::kMtxInit, handler)) return 1;
      thread.mtx_register(Register::kHandler) = handler;
      thread.recovery = {thread, handler, in.rd};
      return 0;
    }
    case TXC_MTX_BEGIN:
      if (!works(Op::kMtxBegin, operand)) return 1;
      thread.vid = static_cast<int>(operand);
      process_.last_begun_vid = std::max(process_.last_begun_vid, thread.vid);
      return 0;
    case TXC_MTX_COMMIT:
      if (!works(Op::kMtxCommit)) return 1;
      process_.machine.account().commit(TimeAccount::of_vid(thread.vid));
      if (thread.vid == process_.last_begun_vid) process_.last_begun_vid = 0;
      thread.vid = 0;
      return 0;
    case TXC_MTX_RESET:
      return works(Op::kMtxReset) ? 0 : 1;
    case TXC_MTX_LEAVE:
      works(Op::kSave);
      thread.vid = 0;
      thread.recovery.reset();
      return 0;
    default:
      ask_for_abort(code_of(operand));
      throw Aborted{};
  }
}

void Hart::ask_for_abort(Word code) {
  thread_->abort_code = code;
  bus_.post({.op = process_.config.traits().keeps_versions ? Op::kMtxAbort : Op::kAbort}, 0);
  bus_.fence();
}

// Outside the speculative PC range, code runs on until it is back inside.
void Hart::check_for_abort() {
  Thread& thread = *thread_;
  if (!thread.speculates() && !thread.recovery) return;
  const Addr pc = port_pc(thread.pc);
  if (pc >= thread.mtx_register(Register::kPcLow) && pc <= thread.mtx_register(Register::kPcHigh))
    bus_.poll();
}

void Hart::take_abort() {
  Thread& thread = *thread_;
  const Bus::AbortNotice notice = bus_.acknowledge_abort();
  const Word code = std::exchange(thread.abort_code, 0);
  const Word status = status_of(notice.cause) | (notice.retry ? TXC_RETRY : 0) |
                      (notice.cause == Cause::kExplicit ? code : 0);
  ++process_.counts().aborts[{notice.pc.value_or(port_pc(thread.pc)), notice.cause}];
  if (thread.depth > 0) process_.machine.account().abort(thread.id);
  process_.machine.account().abort(TimeAccount::of_vid(0));
  process_.last_begun_vid = 0;
  thread.task.wakeup.reset();  // it leaves any system call that it was in
  end_serial();
  thread.vid = 0;
  if (!process_.config.traits().keeps_versions) {
    thread.pc = restore(thread.checkpoint, status);
  } else if (thread.recovery) {
    restore(*thread.recovery, status);
    thread.pc = notice.handler & ~Addr{1};
  } else {
    process_.fail(fmt::format(
        "thread {}, pc {}: an abort ({}) has no handler, as the thread has not run MTX_INIT",
        thread.id, process_.executable.describe(thread.pc), name_of(notice.cause)));
  }
}

Word Hart::restore(const Checkpoint& checkpoint, Word status) {
  static_cast<RegisterFile&>(*thread_) = checkpoint.registers;
  if (checkpoint.status_rd != 0) thread_->x[checkpoint.status_rd] = status;
  return checkpoint.pc;
}

}  // namespace txc::riscv
