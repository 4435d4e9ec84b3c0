// Every exception and interrupt comes here. An abort is either: a bus error if the doomed
// transaction makes an access, and else an interrupt.
#include <signal.h>
#include <stddef.h>

#include "runtime.h"

enum {
  kFetchFault = 1,
  kIllegal = 2,
  kBreakpoint = 3,
  kLoadFault = 5,
  kStoreFault = 7,
  kCall = 11
};
#define INTERRUPT(number) (1U << 31 | (number))
#define FAST_INTERRUPT(name) INTERRUPT(kFirstFastIrq + TXC_IRQ_##name)

// A fault in a transaction may come of a doomed one's stale data. So it only aborts, and the
// program crashes if the fault comes again with no speculation.
static void fault(const char* reason, int signal) {
  command(TXC_OP_IRREVOCABLE, 0);
  if (!abort_is_pending()) __txc_crash(reason, signal);
}

static void on_call(struct frame* frame) {
  const uint32_t number = frame->x[kA7];
  frame->pc += 4;
  if (number == TXC_ROI_BEGIN || number == TXC_ROI_END) {
    note(number == TXC_ROI_BEGIN ? TXC_NOTE_ROI_BEGIN : TXC_NOTE_ROI_END, 0);
  } else if (number == TXC_CSR_HARTS) {
    frame->x[kA0] = soc_cores();
  } else if (number == kCallExit) {
    command(TXC_OP_IRREVOCABLE, 0);
    if (!abort_is_pending()) __txc_end(frame->x[kA0]);
  } else if (number != kCallNothing && !__txc_tx_call(frame, number) &&
             !__txc_mtx_call(frame, number)) {
    fault("a call that this protocol lacks, or that is out of place,", SIGILL);
  }
}

static void on_exception(struct frame* frame, uint32_t cause) {
  if (cause == kCall) return on_call(frame);
  if (cause == kIllegal) return fault("an illegal instruction", SIGILL);
  if (cause == kBreakpoint) return fault("a breakpoint", SIGTRAP);
  if (cause == kFetchFault) return fault("a failed fetch", SIGSEGV);
  if (txc_bridge_outcome_status(TXC_BRIDGE(OUTCOME)) == TXC_STATUS_TRAP &&
      __txc_emulate_access(frame))
    return;
  if (!abort_is_pending()) fault(cause == kLoadFault ? "a failed load" : "a failed store", SIGSEGV);
}

// Undoes the aborted transaction, and returns its status as txcache_abi.h has it.
static uint32_t acknowledge_abort(struct core* core) {
  const uint32_t notice = TXC_BRIDGE(NOTICE);
  const uint32_t status = 1 << txc_bridge_notice_cause(notice) |
                          (txc_bridge_notice_retry(notice) ? TXC_RETRY : 0) |
                          core->abort_code << TXC_CODE_SHIFT;
  core->abort_code = 0;
  has_tokens() ? __txc_tokens_roll_back() : (void)command(TXC_OP_ABORT_ACK, 0);
  return status;
}

static void take_abort(struct core* core, struct frame* frame) {
  (keeps_versions() ? __txc_mtx_resume : __txc_tx_resume)(frame, acknowledge_abort(core));
  CHANGE_CSR(s, mstatus, kMstatusMpie);
}

// Aborts this core's transaction, if it has one. Unless `for_good`, that is then tried again.
static void leave_transaction(struct core* core, struct frame* frame, bool for_good) {
  command(keeps_versions() ? TXC_OP_IRREVOCABLE : TXC_OP_ABORT, 0);
  if (abort_is_pending()) for_good ? (void)acknowledge_abort(core) : take_abort(core, frame);
}

static void on_timer(struct core* core) {
  TXC_DEVICE(TXC_DEVICE_TIMER, TXC_TIMER_COMPARE_HIGH + 2 * soc_core()) = ~0U;
  if (core->on_timer != NULL) core->on_timer();
}

__attribute__((used)) static void handle_trap(struct frame* frame) {
  struct core* core = this_core();
  const uint32_t cause = READ_CSR(mcause);
  if (core->in_trap) __txc_crash("a fault in a trap handler", SIGSEGV);
  core->in_trap = true;
  if (cause == INTERRUPT(kTimerIrq)) {
    on_timer(core);
  } else if (cause == FAST_INTERRUPT(STOP)) {
    leave_transaction(core, frame, true);
    __txc_park();
  } else if (cause == FAST_INTERRUPT(DMA_TRAP)) {
    leave_transaction(core, frame, false);
    __txc_tokens_let_dma_pass();
  } else if (cause != FAST_INTERRUPT(ABORT) && !abort_is_pending()) {
    on_exception(frame, cause);
  }
  if (abort_is_pending()) take_abort(core, frame);
  core->in_trap = false;
}

#define FOR_EACH_REGISTER(instruction)                                                   \
  ".irp n, 1,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29," \
  "30,31\n" instruction " x\\n, 4 * \\n(sp)\n.endr\n"

// Ibex has a vector of 32 jumps. The handler's first access tells the bridge that it has begun, as
// the port would refuse any other while an abort is pending. It has a stack of its own, since the
// program's belongs to the transaction.
__attribute__((naked, aligned(256))) void __txc_trap_vectors(void) {
  __asm__(
      ".option push\n"
      ".option norvc\n"
      ".option norelax\n"
      ".rept 32\n j 1f\n .endr\n"
      ".option pop\n"
      "1: sw zero, %[enter](zero)\n"
      "csrrw sp, mscratch, sp\n"  //
      FOR_EACH_REGISTER("sw")     //
      "csrrw t0, mscratch, sp\n"
      "sw t0, 8(sp)\n"
      "csrr t0, mepc\n"
      "sw t0, 0(sp)\n"
      "lw t0, %[data](zero)\n"
      "lw t1, %[expected](zero)\n"
      "sw t0, %[saved_data](sp)\n"
      "sw t1, %[saved_expected](sp)\n"
      "mv a0, sp\n"
      "call handle_trap\n"
      "lw t0, %[saved_data](sp)\n"
      "lw t1, %[saved_expected](sp)\n"
      "lw t2, 0(sp)\n"
      "sw t0, %[data](zero)\n"
      "sw t1, %[expected](zero)\n"
      "csrw mepc, t2\n"        //
      FOR_EACH_REGISTER("lw")  //
      "lw sp, 8(sp)\n"
      "sw zero, %[leave](zero)\n"
      "mret"
      :
      : [enter] BRIDGE_OFFSET(ENTER), [leave] BRIDGE_OFFSET(LEAVE), [data] BRIDGE_OFFSET(DATA),
        [expected] BRIDGE_OFFSET(EXPECTED), [saved_data] "i"(offsetof(struct frame, data)),
        [saved_expected] "i"(offsetof(struct frame, expected)));
}
