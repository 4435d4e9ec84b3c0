// What the parts of the SoC's runtime share.
#pragma once

#include <txcache.h>
#include <txcache_soc.h>

#include "core_port.h"

#define OWN_LINE __attribute__((aligned(TXC_LINE_BYTES)))

// ---- Ibex

#define READ_CSR(name)                                 \
  __extension__({                                      \
    uint32_t value;                                    \
    __asm__ volatile("csrr %0, " #name : "=r"(value)); \
    value;                                             \
  })
// `how` is w, s or c: write, set bits or clear bits.
#define CHANGE_CSR(how, name, value) \
  __asm__ volatile("csr" #how " " #name ", %0" : : "rK"(value) : "memory")

enum { kMstatusMie = 1 << 3, kMstatusMpie = 1 << 7 };
enum { kSoftwareIrq = 3, kTimerIrq = 7, kFirstFastIrq = 16 };
enum { kRa = 1, kSp = 2, kFp = 8, kA0 = 10, kA7 = 17 };

static inline uint32_t mask_interrupts(void) {
  uint32_t status;
  __asm__ volatile("csrrci %0, mstatus, %1" : "=r"(status) : "i"(kMstatusMie) : "memory");
  return status & kMstatusMie;
}
static inline void unmask_interrupts(uint32_t masked) { CHANGE_CSR(s, mstatus, masked); }

// ---- The bridge

#define BRIDGE_OFFSET(name) "i"(TXC_BRIDGE_OFFSET(name))

static inline bool keeps_versions(void) { return txc_traits_keeps_versions(TXC_BRIDGE(TRAITS)); }
static inline bool buffers_writes(void) { return txc_traits_buffers_writes(TXC_BRIDGE(TRAITS)); }
static inline bool has_tokens(void) { return txc_traits_has_tokens(TXC_BRIDGE(TRAITS)); }
static inline bool abort_is_pending(void) { return txc_bridge_notice_valid(TXC_BRIDGE(NOTICE)); }

// The mode outside transactions.
static inline uint32_t usual_mode(void) { return buffers_writes() ? 0 : TXC_MODE_SOFTWARE; }

// Runs an operation that has no address. It uses no memory, not even the stack.
__attribute__((always_inline)) static inline enum txc_status command(enum txc_op op,
                                                                     uint32_t operand) {
  const uint32_t masked = mask_interrupts();
  TXC_BRIDGE(DATA) = operand;
  TXC_BRIDGE(DATA_HIGH) = 0;
  TXC_BRIDGE(COMMAND) = op;
  const enum txc_status status = txc_bridge_outcome_status(TXC_BRIDGE(OUTCOME));
  unmask_interrupts(masked);
  return status;
}

// An atomic on `place`, by a load from one of its aliases.
#define ATOMIC(alias, type, place, operand)                                                       \
  __extension__({                                                                                 \
    __asm__ volatile("" ::: "memory");                                                            \
    TXC_BRIDGE(DATA) = (operand);                                                                 \
    const type old = *(volatile type*)((uintptr_t)(place) + (TXC_ALIAS_##alias << TXC_RAM_BITS)); \
    __asm__ volatile("" ::: "memory");                                                            \
    old;                                                                                          \
  })

// port.c, for trap handlers
struct txc_response __txc_run_command(uint32_t command, txc_addr addr, uint64_t data,
                                      uint64_t expected);
struct txc_response __txc_last_response(void);

// Runs any operation. It is inline, so that the request need never be in memory.
__attribute__((always_inline)) static inline struct txc_response execute(
    const struct txc_request* request) {
  enum { kSizeLsb = 6, kIntentLsb = 8 };  // of txc_bridge_pkg::bridge_command_t
  const uint32_t log2_size = request->size == 8 ? 3 : request->size / 2;
  return __txc_run_command(request->op | log2_size << kSizeLsb | request->intent << kIntentLsb,
                           request->addr, request->data, request->expected);
}

// txc_pkg::register_e
enum {
  // [[[cog c.members("txc_pkg::register_e") ]]]
  TXC_REG_THREAD_ID = 0,
  TXC_REG_HANDLER = 1,
  TXC_REG_PC_LOW = 2,
  TXC_REG_PC_HIGH = 3,
  TXC_REG_FLIGHT_SIZE = 4,
  TXC_REG_LCVID = 5,
  // [[[end]]]
};

// ---- Cores

// The program's registers, while a trap handler runs.
struct frame {
  union {
    uint32_t pc;  // in the place of x0
    uint32_t x[32];
  };
  uint32_t data;  // the bridge's operands
  uint32_t expected;
};

struct core {
  // start.c sets these once.
  OWN_LINE char* stack;  // its top; the assembly there expects it first
  char* stage_stack;     // the same, for mtx_call
  char* thread_data;     // the thread-local variables
  struct frame* frame;   // the trap handler's stack lies below it

  // No transaction touches these, so handlers may write them at any time.
  OWN_LINE bool in_trap;
  bool holds_lock;
  bool hears_aborts;  // of multithreaded transactions
  uint8_t abort_code;
  uint32_t random;
  void (*on_timer)(void);
  struct frame recovery;  // where mtx_init has returned
};

extern struct core __txc_cores[TXC_MAX_SOC_CORES];
static inline struct core* this_core(void) { return &__txc_cores[soc_core()]; }

static inline void note(enum txc_note_kind kind, uint8_t value) {
  TXC_CONTROL(NOTE) = kind | value << 8;
}

// Some transaction may restart, so the lock keeps an undo log.
extern const char __start_txc_restarts[] __attribute__((weak));
static inline bool may_restart(void) { return __start_txc_restarts != 0; }

// start.c
extern char* __txc_heap_end;
void __txc_reset_thread_data(void);

// threads.c: runs each thread that is created on this core.
__attribute__((noreturn)) void __txc_serve_threads(void);

// console.c. The first two send at once, and take no lock.
void __txc_send(const char* text);
void __txc_send_hex(uint32_t number);
void __txc_flush_line(void);

// ---- For trap handlers

// The calls that only the runtime makes, beside those of txcache_abi.h.
enum { kCallExit = 0x100, kCallNothing };

// trap.c
void __txc_trap_vectors(void);

// end.c. Each stops all cores.
__attribute__((noreturn)) void __txc_end(int status);
__attribute__((noreturn)) void __txc_crash(const char* reason, int signal);
__attribute__((noreturn)) void __txc_park(void);

// emulate.c: performs the access that has trapped, and steps past it. Returns false if it fails.
bool __txc_emulate_access(struct frame* frame);

// tx.c
bool __txc_tx_call(struct frame* frame, uint32_t number);
void __txc_tx_resume(struct frame* frame, uint32_t status);
void __txc_log_write(const struct txc_request* write);
void __txc_set_undo_log(void* start, uint32_t bytes);

// mtx.c
bool __txc_mtx_call(struct frame* frame, uint32_t number);
void __txc_mtx_resume(struct frame* frame, uint32_t status);

// The token handlers, behind their platform layer.
void __txc_tokens_init(uintptr_t start, uint32_t bytes);
void __txc_tokens_begin(bool is_retry);
void __txc_tokens_commit(void);
void __txc_tokens_release(txc_addr addr);
void __txc_tokens_roll_back(void);
struct txc_response __txc_tokens_access(const struct txc_request* request);
struct txc_response __txc_tokens_resume(const struct txc_request* request,
                                        struct txc_response trap);
void __txc_tokens_let_dma_pass(void);

// An access of the program's, made for it.
static inline struct txc_response perform(const struct txc_request* request) {
  return has_tokens() ? __txc_tokens_access(request) : execute(request);
}
