// Single-thread transactions: attempts in hardware with a random back-off, and then the lock.
//
// The checkpoint is three of the bridge's registers, as tx_begin() has told the compiler that no
// other register survives it. What the compiler has saved on the stack, the abort puts back.
#include <signal.h>

#include "runtime.h"

enum { kAttempts = 32, kBackoff = 256, kMostDoublings = 5, kLockIsWanted = 0xff };

// A ticket lock, so that no waiter starves.
__attribute__((used)) static volatile struct {
  OWN_LINE uint32_t wanted;  // by this many cores; each transaction in hardware reads it
  uint32_t issued;
  uint32_t served;
} tx_lock;

// A read of the lock would cost a transaction a token. So with tokens each core says here that it
// has a transaction, and the lock's holder waits for those to end.
static volatile struct { OWN_LINE bool is_set; } speculates[TXC_MAX_SOC_CORES];

// ---- The lock

// What the lock's holder has overwritten, if it may restart.
static struct {
  OWN_LINE struct old_value {
    txc_addr addr;
    uint32_t data;
    uint8_t size;
    uint8_t bytes;  // of an OpStoreBytes, or else 0
  } * entries;
  uint32_t room;
  uint32_t length;  // which goes on counting past the room
} undo_log;

void __txc_set_undo_log(void* start, uint32_t bytes) {
  undo_log.entries = start;
  undo_log.room = bytes / sizeof *undo_log.entries;
}

void __txc_log_write(const struct txc_request* write) {
  if (write->addr < TXC_RAM_BASE || undo_log.length++ >= undo_log.room) return;
  const struct txc_request load = {.op = TXC_OP_LOAD, .size = write->size, .addr = write->addr};
  undo_log.entries[undo_log.length - 1] =
      (struct old_value){write->addr, perform(&load).data, write->size,
                         write->op == TXC_OP_STORE_BYTES ? write->expected : 0};
}

static void undo_writes(void) {
  if (undo_log.length > undo_log.room)
    __txc_crash("a restart of a transaction that has outgrown the undo log", SIGABRT);
  while (undo_log.length > 0) {
    const struct old_value old = undo_log.entries[--undo_log.length];
    perform(&(struct txc_request){.op = old.bytes != 0 ? TXC_OP_STORE_BYTES : TXC_OP_STORE,
                                  .size = old.size,
                                  .addr = old.addr,
                                  .data = old.data,
                                  .expected = old.bytes});
  }
}

static void run_under_lock(void) {
  ATOMIC(ADD, uint32_t, &tx_lock.wanted, 1);
  const uint32_t ticket = ATOMIC(ADD, uint32_t, &tx_lock.issued, 1);
  while (tx_lock.served != ticket) continue;
  for (int core = 0; has_tokens() && core < TXC_MAX_SOC_CORES; core++) {
    while (speculates[core].is_set) continue;
  }
  this_core()->holds_lock = true;
  if (may_restart()) undo_log.length = 0;
  __asm__ volatile("" ::: "memory");
  TXC_BRIDGE(MODE) = TXC_MODE_SOFTWARE | (may_restart() ? TXC_MODE_TRAP_WRITES : 0);
}

__attribute__((always_inline)) static inline void release_lock(void) {
  TXC_BRIDGE(MODE) = usual_mode();
  this_core()->holds_lock = false;
  ATOMIC(ADD, uint32_t, &tx_lock.served, 1);
  ATOMIC(ADD, uint32_t, &tx_lock.wanted, -1);
}

// Returns false instead if the lock goes once round the cores and is never free.
static bool await_free_lock(void) {
  for (const uint32_t first = tx_lock.served; tx_lock.wanted != 0;) {
    if (tx_lock.served - first >= TXC_MAX_SOC_CORES) return false;
  }
  return true;
}

// ---- Attempts. Each of these returns to the program, inside its transaction.

static void back_off(uint32_t failures) {
  struct core* core = this_core();
  core->random = core->random * 1664525 + 1013904223;
  const uint32_t most = kBackoff << (failures < kMostDoublings ? failures : kMostDoublings);
  const uint32_t cycles = (uint64_t)core->random * most >> 32;
  for (const uint32_t start = READ_CSR(mcycle); READ_CSR(mcycle) - start < cycles;) continue;
}

__attribute__((used)) static void begin(bool is_retry) {
  while ((buffers_writes() || has_tokens()) && await_free_lock()) {
    if (has_tokens()) {
      TXC_INSTRUCTION(TXC_TX_BEGIN, is_retry);  // it comes back only if the lock is wanted
    } else {
      command(TXC_OP_BEGIN, is_retry);
      if (tx_lock.wanted != 0) TXC_INSTRUCTION(TXC_TX_ABORT, kLockIsWanted);
      return;
    }
  }
  run_under_lock();
}

// With tokens the oldest transaction always wins, so only one that cannot speculate needs the lock.
static void retry(uint32_t status) {
  const uint32_t failures = TXC_BRIDGE(ATTEMPTS);
  if ((status & (TXC_RETRY | TXC_EXPLICIT)) == 0) return run_under_lock();
  back_off(failures);
  if (failures + 1 < kAttempts) {
    TXC_BRIDGE(ATTEMPTS) = failures + 1;
  } else if (!has_tokens()) {
    TXC_BRIDGE(ATTEMPTS) = 0;
    return run_under_lock();
  }
  begin(true);
}

__attribute__((naked)) void __txc_tx_begin(void) {
  __asm__(
      "sw ra, %[pc](zero)\n"
      "sw sp, %[sp](zero)\n"
      "sw s0, %[fp](zero)\n"
      "lw t0, %[begin](zero)\n"
      "lui t1, %%hi(tx_lock)\n"
      "bnez t0, 2f\n"
      "lw t1, %%lo(tx_lock)(t1)\n"
      "bnez t1, 1f\n"
      "ret\n"
      "1: li a0, %[wanted]\n"
      "li a7, %[abort]\n"
      "ecall\n"
      "2: addi a0, t0, -%[in_software]\n"
      "beqz a0, 3f\n"
      "ret\n"
      "3: j begin"
      :
      : [pc] BRIDGE_OFFSET(RESUME_PC), [sp] BRIDGE_OFFSET(RESUME_SP), [fp] BRIDGE_OFFSET(RESUME_FP),
        [begin] BRIDGE_OFFSET(BEGIN), [wanted] "i"(kLockIsWanted), [abort] "i"(TXC_TX_ABORT),
        [in_software] "i"(TXC_BEGUN_IN_SOFTWARE));
}

// While writes are logged, a handler does the work, as each of this function's own would be too.
void __txc_tx_commit(void) {
  if (has_tokens() || (TXC_BRIDGE(MODE) & TXC_MODE_TRAP_WRITES) != 0)
    return (void)TXC_INSTRUCTION(TXC_TX_COMMIT, 0);
  release_lock();
  note(TXC_NOTE_FALLBACK, 0);
}

// ---- In a trap handler

static void return_to_checkpoint(struct frame* frame) {
  frame->pc = frame->x[kRa] = TXC_BRIDGE(RESUME_PC);
  frame->x[kSp] = TXC_BRIDGE(RESUME_SP);
  frame->x[kFp] = TXC_BRIDGE(RESUME_FP);
}

void __txc_tx_resume(struct frame* frame, uint32_t status) {
  if (has_tokens()) speculates[soc_core()].is_set = false;
  TXC_BRIDGE(MODE) = usual_mode();
  TXC_BRIDGE(DEPTH) = 1;
  return_to_checkpoint(frame);
  frame->pc = (uintptr_t)retry;
  frame->x[kA0] = status;
}

// A return through the runtime's frames would cost a token for the stack.
static void begin_with_tokens(struct frame* frame, bool is_retry) {
  speculates[soc_core()].is_set = true;
  if (tx_lock.wanted != 0) {
    speculates[soc_core()].is_set = false;
    return;
  }
  __txc_tokens_begin(is_retry);
  TXC_BRIDGE(MODE) = TXC_MODE_SOFTWARE;
  return_to_checkpoint(frame);
}

static void commit(void) {
  if (this_core()->holds_lock) {
    release_lock();
    return note(TXC_NOTE_FALLBACK, 0);
  }
  __txc_tokens_commit();
  if (abort_is_pending()) return;
  speculates[soc_core()].is_set = false;
  TXC_BRIDGE(MODE) = usual_mode();
}

static bool restart(struct frame* frame) {
  if (!this_core()->holds_lock) return command(TXC_OP_ABORT, 0) == TXC_STATUS_ABORT;
  undo_writes();
  release_lock();
  __txc_tx_resume(frame, TXC_EXPLICIT);
  return true;
}

static void release_early(txc_addr addr) {
  if (has_tokens()) {
    __txc_tokens_release(addr);
  } else if (buffers_writes()) {
    execute(&(struct txc_request){.op = TXC_OP_EARLY_RELEASE, .size = 1, .addr = addr});
  }
}

// Returns false if the call is not one of these, or is out of place.
bool __txc_tx_call(struct frame* frame, uint32_t number) {
  uint32_t* value = &frame->x[kA0];
  switch (number) {
    case TXC_TX_BEGIN:
      begin_with_tokens(frame, *value);
      return true;
    case TXC_TX_COMMIT:
      commit();
      return true;
    case TXC_TX_ABORT:
      return restart(frame);
    case TXC_TX_RELEASE:
      release_early(*value);
      return true;
    case TXC_CSR_DEPTH:
      *value = TXC_BRIDGE(DEPTH);
      return true;
    default:
      return false;
  }
}
