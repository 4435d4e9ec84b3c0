// Single-thread transactions: attempts in hardware with a random back-off, and then the lock.
#include "runtime.h"

enum { kMostDoublings = 5, kLockIsWanted = 0xff };

extern const char __txc_restarts_start[], __txc_restarts_end[];

// A ticket lock, so that no waiter starves. It is one word, which every transaction reads.
static union {
  uint64_t word;
  struct {
    uint32_t served;
    uint32_t issued;
  };
  char line[64];
} tx_lock OWN_LINE;

static struct OWN_LINE {
  long attempts;
  long backoff;
  long harts;
  long seed;
  long logs;  // some transaction may restart
} tx_policy;

static __thread uint64_t backoff_state;

static void prepare_transactions(void) {
  tx_policy.attempts = setting(TXC_SETTING_ATTEMPTS);
  tx_policy.backoff = setting(TXC_SETTING_BACKOFF);
  tx_policy.harts = setting(TXC_SETTING_HARTS);
  tx_policy.seed = setting(TXC_SETTING_SEED);
  tx_policy.logs = (uintptr_t)__txc_restarts_end - (uintptr_t)__txc_restarts_start != 0;
}

static bool is_unwanted(uint64_t word) { return (uint32_t)word == word >> 32; }

static void take_lock(void) {
  const uint32_t ticket = ADD(&tx_lock.issued, 1);
  while (LOAD(&tx_lock.served) != ticket) spin_pause();
}

static void release_lock(void) { ADD(&tx_lock.served, 1); }

// Returns false instead if the lock goes once round the harts and is never free.
static bool await_free_lock(void) {
  const uint32_t first = LOAD(&tx_lock.served);
  for (uint64_t word; !is_unwanted(word = LOAD(&tx_lock.word)); spin_pause()) {
    if ((uint32_t)word - first >= tx_policy.harts) return false;
  }
  return true;
}

static void back_off(long failures) {
  if (backoff_state == 0) backoff_state = (uintptr_t)self() ^ (uint64_t)tx_policy.seed << 32;
  backoff_state = backoff_state * 6364136223846793005U + 1442695040888963407U;
  const uint64_t most = (uint64_t)tx_policy.backoff
                        << (failures < kMostDoublings ? failures : kMostDoublings);
  const long end = now() + (long)((backoff_state >> 32) * most >> 32);
  while (now() < end) continue;
}

// An explicit abort is a restart, or has found the lock wanted; unless it stands for a trap.
static bool is_worth_retrying(long status) {
  return (status & TXC_RETRY) != 0 || (status & (TXC_EXPLICIT | TXC_TRAPPED)) == TXC_EXPLICIT;
}

static inline long attempt(bool is_retry) {
  const long status = TXC_INSTRUCTION(TXC_TX_BEGIN, is_retry);
  if (status == 0 && !is_unwanted(LOAD(&tx_lock.word)))
    TXC_INSTRUCTION(TXC_TX_ABORT, kLockIsWanted);
  return status;
}

// It is apart, so that a first attempt needs no stack frame.
__attribute__((noinline)) static void keep_trying(long status) {
  for (long failures = 0, attempts = 1; status != 0; failures++) {
    const bool retries = is_worth_retrying(status);
    if (retries) back_off(failures);
    if (retries && attempts < tx_policy.attempts && await_free_lock()) {
      attempts++;
      status = attempt(true);
    } else {
      take_lock();
      status = TXC_INSTRUCTION(TXC_TX_SERIAL, tx_policy.logs);
      if (status == 0) return;
      release_lock();
      attempts = 0;
      spin_pause();
    }
  }
}

void tx_begin(void) {
  if (TXC_READ_CSR(TXC_CSR_DEPTH) != 0) return (void)TXC_INSTRUCTION(TXC_TX_BEGIN, 0);
  const long status = tx_policy.attempts > 0 ? attempt(false) : TXC_OTHER;
  if (status != 0) keep_trying(status);
}

void tx_end(void) {
  if (TXC_INSTRUCTION(TXC_TX_COMMIT, 0) != 0) release_lock();
}
