// The token handlers' platform on the SoC, where each core has one thread for good. They run only
// in trap handlers.
#include "platform.h"

#include <signal.h>

#include "handlers.h"
#include "hart.h"
#include "runtime.h"

enum { kRetries = 16 };
enum {
  // [[[cog c.members("txc_pkg::variant_e", "Variant") ]]]
  TXC_VARIANT_TWO_BIT = 0,
  TXC_VARIANT_ONE_BIT = 1,
  TXC_VARIANT_RW = 2,
  // [[[end]]]
};

static OWN_LINE struct txc_token_machine machine;
static struct {
  OWN_LINE struct txc_thread thread;
  bool undo_has_failed;
} threads[TXC_MAX_SOC_CORES];

static struct txc_thread* self(void) { return &threads[soc_core()].thread; }

// ---- For the runtime

void __txc_tokens_init(uintptr_t start, uint32_t bytes) {
  const int cores = soc_cores();
  const bool is_litetm = !txc_traits_counts_tokens(TXC_BRIDGE(TRAITS));
  const bool is_one_bit = is_litetm && TXC_CONTROL(VARIANT) == TXC_VARIANT_ONE_BIT;
  machine =
      (struct txc_token_machine){.cores = cores,
                                 .harts = cores,
                                 .threads = cores,
                                 .retries = kRetries,
                                 .is_litetm = is_litetm,
                                 .is_one_bit = is_one_bit,
                                 .narrows = is_one_bit,
                                 .guards = true,
                                 .hints = true,
                                 .indexes = true,
                                 .shared = start,
                                 .logs = start + TXC_SHARED_BYTES,
                                 .log_entries = txc_log_entries(bytes - TXC_SHARED_BYTES, cores)};
  for (int core = 0; core < cores; core++)
    txc_token_init(&threads[core].thread, &machine, core, NULL);
}

void __txc_tokens_begin(bool is_retry) { txc_token_begin(self(), is_retry); }
void __txc_tokens_commit(void) { txc_token_commit(self()); }

void __txc_tokens_release(txc_addr addr) {
  txc_token_release_early(
      self(), &(struct txc_request){.op = TXC_OP_EARLY_RELEASE, .size = 1, .addr = addr});
}

void __txc_tokens_roll_back(void) {
  txc_token_roll_back(self());
  self()->aborted = false;
}

struct txc_response __txc_tokens_access(const struct txc_request* request) {
  return txc_token_resume(self(), request, execute(request));
}

struct txc_response __txc_tokens_resume(const struct txc_request* request,
                                        struct txc_response trap) {
  return txc_token_resume(self(), request, trap);
}

static bool stop_others(bool stops) {
  return execute(&(struct txc_request){.op = TXC_OP_STOP, .size = 8, .data = stops}).data;
}

// A plain write that changes nothing aborts whoever has the line's tokens. The stop keeps them from
// coming back before DMA has tried again.
void __txc_tokens_let_dma_pass(void) {
  while (!stop_others(true)) continue;
  __txc_tokens_access(
      &(struct txc_request){.op = TXC_OP_ADD, .size = 1, .addr = TXC_CONTROL(DMA_TRAP)});
  TXC_CONTROL(DMA_TRAP) = 0;
  stop_others(false);
}

// ---- For the handlers

#pragma GCC diagnostic ignored "-Wunused-parameter"

inline __attribute__((always_inline)) struct txc_response txc_platform_execute(
    void* hart, const struct txc_request* request) {
  return execute(request);
}

struct txc_result txc_platform_operate(void* hart, enum txc_op op, txc_addr addr, uint64_t data,
                                       uint64_t expected) {
  const struct txc_request request = txc_own_request(op, addr, data, expected);
  const struct txc_response done = txc_execute_with_retries(self(), &request);
  return (struct txc_result){done.data, done.status};
}

// The bridge has one operation in flight at most, so a post waits too.
void txc_platform_post(void* hart, enum txc_op op, txc_addr addr, uint64_t data) {
  txc_platform_operate(hart, op, addr, data, 0);
}

void txc_platform_undo(void* hart, txc_addr addr, uint32_t size, uint64_t value) {
  const struct txc_request store = {
      .op = TXC_OP_STORE, .intent = TXC_INTENT_ROLLBACK, .size = size, .addr = addr, .data = value};
  if (execute(&store).status != TXC_STATUS_OK) threads[soc_core()].undo_has_failed = true;
}

bool txc_platform_undo_has_failed(void* hart) {
  const bool has_failed = threads[soc_core()].undo_has_failed;
  threads[soc_core()].undo_has_failed = false;
  return has_failed;
}

uint64_t txc_platform_load(void* hart, txc_place addr) {
  return txc_platform_operate(hart, TXC_OP_LOAD, addr, 0, 0).data;
}

void txc_platform_store(void* hart, txc_place addr, uint64_t value) {
  txc_platform_operate(hart, TXC_OP_STORE, addr, value, 0);
}

void txc_platform_prefetch(void* hart, txc_place addr) {}

void txc_platform_fence(void* hart) {}

bool txc_platform_abort_is_pending(void* hart) { return abort_is_pending(); }

enum txc_cause txc_platform_abort_cause(void* hart) {
  return txc_bridge_notice_cause(TXC_BRIDGE(NOTICE));
}

uint64_t txc_platform_clock(void* hart) { return soc_cycles(); }

int txc_platform_hart_number(void* hart) { return soc_core(); }

void txc_platform_pause(void* hart, int cycles) {
  for (const uint32_t start = READ_CSR(mcycle); READ_CSR(mcycle) - start < (uint32_t)cycles;)
    continue;
}

void txc_platform_spend(void* hart, int cycles) {}

void txc_platform_enter_handler(void* hart) {}

bool txc_platform_switch_is_due(void* hart) { return false; }

void txc_platform_yield(void* hart) {}

void txc_platform_count(void* hart, enum txc_counter counter, uint64_t amount) {}
void txc_platform_start_timer(const struct txc_thread* self, enum txc_counter counter) {}
void txc_platform_stop_timer(const struct txc_thread* self, enum txc_counter counter) {}

void txc_platform_fail(void* hart, enum txc_failure failure) {
  __txc_crash(failure == TXC_FAILURE_FULL_LOG ? "a transaction that has outgrown its log"
                                              : "a memory error in the token handlers' data",
              SIGABRT);
}
