// Single-thread transactions: attempts in hardware with a random back-off, and then the lock.
#include "runtime.h"

enum { kMostDoublings = 5 };

#define LOAD(place) __atomic_load_n(place, __ATOMIC_RELAXED)
#define ADD(place, value) __atomic_fetch_add(place, value, __ATOMIC_SEQ_CST)

// A ticket lock, so that no waiter starves. It is one word, which every transaction reads.
static union {
  uint64_t word;
  struct {
    uint32_t served;
    uint32_t issued;
  };
  char line[64];
} tx_lock __attribute__((aligned(64)));

static __thread uint64_t backoff_state;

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
    if ((uint32_t)word - first >= TXC_READ_CSR(TXC_CSR_HARTS)) return false;
  }
  return true;
}

static void back_off(long failures) {
  if (backoff_state == 0)
    backoff_state = (uintptr_t)&backoff_state ^ (uint64_t)TXC_READ_CSR(TXC_CSR_SEED) << 32;
  backoff_state = backoff_state * 6364136223846793005U + 1442695040888963407U;
  const uint64_t most = (uint64_t)TXC_READ_CSR(TXC_CSR_BACKOFF)
                        << (failures < kMostDoublings ? failures : kMostDoublings);
  const long end = TXC_READ_CSR(kCsrTime) + (long)((backoff_state >> 32) * most >> 32);
  while (TXC_READ_CSR(kCsrTime) < end) continue;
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

// Returns what the restart gives, or 0 at first.
static inline long run_under_lock(void) {
  take_lock();
  const long status = TXC_INSTRUCTION(TXC_TX_SERIAL, may_restart());
  if (status == 0) return 0;
  __txc_heap_restart();
  release_lock();
  spin_pause();
  return status;
}

// It is apart, so that a first attempt needs no stack frame.
__attribute__((noinline)) static void keep_trying(long status) {
  for (long failures = 0, attempts = 1; status != 0;) {
    const long shelf = (status >> TXC_CODE_SHIFT) - kFirstShelfCode;
    const bool needs_blocks = shelf >= 0 && shelf < kShelves;
    const bool retries = needs_blocks ? __txc_heap_restock(shelf) : is_worth_retrying(status);
    TXC_INSTRUCTION(TXC_TX_WAIT, 0);
    if (retries && !needs_blocks) back_off(failures++);
    if (retries && attempts < TXC_READ_CSR(TXC_CSR_ATTEMPTS) + needs_blocks && await_free_lock()) {
      attempts += !needs_blocks;
      status = attempt(true);
    } else {
      status = run_under_lock();
      attempts = 0;
    }
  }
}

// An iteration in a VID is atomic already. It must only keep clear of whoever has the lock.
void tx_begin(void) {
  if (TXC_READ_CSR(TXC_CSR_DEPTH) != 0) return (void)TXC_INSTRUCTION(TXC_TX_BEGIN, 0);
  if (__txc_iterates) {
    if (!is_unwanted(LOAD(&tx_lock.word))) mtx_abort(kLockIsWanted);
    return;
  }
  const long status = TXC_READ_CSR(TXC_CSR_ATTEMPTS) > 0 ? attempt(false) : TXC_OTHER;
  if (status != 0) keep_trying(status);
}

void tx_end(void) {
  // The depth comes first, to keep the flag's line out of each transaction's read set.
  if (TXC_READ_CSR(TXC_CSR_DEPTH) == 0 && __txc_iterates) return;
  const bool held_lock = TXC_INSTRUCTION(TXC_TX_COMMIT, 0) != 0;
  if (held_lock) release_lock();
  if (TXC_READ_CSR(TXC_CSR_DEPTH) == 0 && __txc_heap_is_used != 0) __txc_heap_commit();
}
