#include "hart.h"

enum { kShortestPause = 4, kMostDoublings = 10, kSlowestHit = 8 };

struct txc_response txc_execute_with_retries(struct txc_thread* self, struct txc_request request) {
  for (int tries = 0; tries < TXC_MEMORY_TRIES; ++tries) {
    const struct txc_response done = txc_execute(self, request);
    if (done.status != TXC_STATUS_ERROR) return done;
  }
  txc_platform_fail(self->hart, TXC_FAILURE_MEMORY);
}

uint64_t txc_load(struct txc_thread* self, txc_addr addr) {
  const struct txc_response done = txc_execute_with_retries(self, txc_escape(TXC_OP_LOAD, addr, 0));
  self->last_load_missed = done.end - done.start > kSlowestHit;
  return done.data;
}

void txc_store(struct txc_thread* self, txc_addr addr, uint64_t value) {
  txc_post(self, txc_escape(TXC_OP_STORE, addr, value));
}

void txc_add(struct txc_thread* self, txc_addr addr, int64_t value) {
  txc_post(self, txc_escape(TXC_OP_ADD, addr, value));
}

bool txc_compare_and_swap(struct txc_thread* self, txc_addr addr, uint64_t expected,
                          uint64_t value) {
  struct txc_request request = txc_escape(TXC_OP_CAS, addr, value);
  request.expected = expected;
  return txc_execute_with_retries(self, request).data == expected;
}

// A poll that keeps missing backs off. In a very small L2, each miss would evict the line that the
// awaited handler has just touched.
void txc_spin(struct txc_thread* self, int* misses) {
  if (!self->last_load_missed) {
    *misses = 0;
  } else if (*misses < kMostDoublings) {
    ++*misses;
  }
  txc_platform_pause(self->hart, kShortestPause << *misses);
}

void txc_await_zero(struct txc_thread* self, txc_addr addr) {
  for (int misses = 0; txc_load(self, addr) != 0;) txc_spin(self, &misses);
}

void txc_lock(struct txc_thread* self, txc_addr addr) {
  while (!txc_compare_and_swap(self, addr, 0, 1)) txc_await_zero(self, addr);
}

void txc_unlock(struct txc_thread* self, txc_addr addr) {
  txc_fence(self);
  txc_store(self, addr, 0);
}
