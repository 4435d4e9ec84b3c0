// Multithreaded transactions. Each access of a thread in a VID is speculative, those to its stack
// too; and a plain store to a line that is so marked aborts everything. Hence the second stack.
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime.h"

// The registers are saved with no frame, which the caller would overwrite.
__attribute__((naked)) long mtx_init(void) {
  __asm__("li a7, %0\n ecall\n ret" : : "i"(TXC_MTX_INIT));
}

// After an abort it does not return, as any trap takes the abort.
__attribute__((always_inline)) static inline bool works(enum txc_op op, long operand) {
  const enum txc_status status = command(op, operand);
  if (status == TXC_STATUS_ABORT) TXC_INSTRUCTION(kCallNothing, 0);
  return status == TXC_STATUS_OK;
}

long mtx_call(long vid, long (*stage)(void*), void* argument) {
  char* stack = this_core()->stage_stack;
  if (!works(TXC_OP_MTX_BEGIN, vid)) {
    fputs("mtx_call: the VID has committed, or lies beyond the flight\n", stderr);
    abort();
  }
  register long a0 __asm__("a0") = (long)argument;
  __asm__ volatile(
      "mv s1, sp\n"
      "mv sp, %[stack]\n"
      "jalr %[stage]\n"
      "mv sp, s1"
      : "+r"(a0)
      : [stage] "r"(stage), [stack] "r"(stack)
      : "memory", "ra", "s1", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "a1", "a2", "a3", "a4",
        "a5", "a6", "a7");
  const long result = a0;
  works(TXC_OP_MTX_BEGIN, 0);
  return result;
}

int mtx_commit_vid(long vid) {
  if (!works(TXC_OP_MTX_BEGIN, vid)) return 0;
  if (works(TXC_OP_MTX_COMMIT, 0)) return 1;
  works(TXC_OP_MTX_BEGIN, 0);
  return 0;
}

// ---- In a trap handler

static void copy_registers(struct frame* to, const struct frame* from) {
  for (int n = 0; n < 32; n++) to->x[n] = from->x[n];
}

void __txc_mtx_resume(struct frame* frame, uint32_t status) {
  if (!this_core()->hears_aborts)
    __txc_crash("an abort of a thread that has not run mtx_init,", SIGABRT);
  copy_registers(frame, &this_core()->recovery);
  frame->x[kA0] = status;
}

// Returns false if the call is not one of these, or the protocol has no VIDs.
bool __txc_mtx_call(struct frame* frame, uint32_t number) {
  static const uint8_t kOps[] = {
      [TXC_MTX_INIT] = TXC_OP_MTX_INIT,     [TXC_MTX_BEGIN] = TXC_OP_MTX_BEGIN,
      [TXC_MTX_COMMIT] = TXC_OP_MTX_COMMIT, [TXC_MTX_ABORT] = TXC_OP_MTX_ABORT,
      [TXC_MTX_RESET] = TXC_OP_MTX_RESET,   [TXC_MTX_LEAVE] = TXC_OP_SAVE};
  struct core* core = this_core();
  uint32_t* value = &frame->x[kA0];
  if (!keeps_versions()) return false;
  if (number == TXC_CSR_FLIGHT_SIZE || number == TXC_CSR_LCVID) {
    const txc_addr which = number == TXC_CSR_LCVID ? TXC_REG_LCVID : TXC_REG_FLIGHT_SIZE;
    *value = execute(&(struct txc_request){.op = TXC_OP_REG_READ, .size = 8, .addr = which}).data;
    return true;
  }
  if (number < TXC_MTX_INIT || number > TXC_MTX_LEAVE) return false;
  if (number == TXC_MTX_ABORT) core->abort_code = *value;
  *value = command(kOps[number], number == TXC_MTX_BEGIN ? *value : 0) != TXC_STATUS_OK;
  if (number == TXC_MTX_INIT) copy_registers(&core->recovery, frame);
  if (number == TXC_MTX_INIT || number == TXC_MTX_LEAVE)
    core->hears_aborts = number == TXC_MTX_INIT;
  return true;
}
