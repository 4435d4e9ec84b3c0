#include "hart.h"

enum { kShortestPause = 4, kMostDoublings = 10, kSlowestHit = 8 };

static bool set_stop(struct txc_thread* self, bool stops) {
  return txc_operate(self, TXC_OP_STOP, 0, stops).data != 0;
}

bool txc_stop_others(struct txc_thread* self) {
  if (self->stops_others) return true;
  self->stops_others = set_stop(self, true);
  if (self->stops_others) txc_count(self, TXC_TOKENS_STOPS);
  return self->stops_others;
}

bool txc_may_go_on(struct txc_thread* self) { return self->stops_others || set_stop(self, false); }

void txc_guard(struct txc_thread* self, txc_addr line) {
  if (!self->machine->guards) return;
  txc_operate(self, TXC_OP_GUARD, line, 1);
  self->may_guard = true;
}

bool txc_drop_guard(struct txc_thread* self, txc_addr line) {
  self->may_guard = false;
  return txc_operate(self, TXC_OP_GUARD, line, 0).data != 0;
}

void txc_let_others_go(struct txc_thread* self) {
  if (self->may_guard) txc_drop_guard(self, 0);
  if (self->stops_others) set_stop(self, false);
  self->stops_others = false;
}

struct txc_response txc_execute_with_retries(struct txc_thread* self,
                                             const struct txc_request* request) {
  for (int tries = 0; tries < TXC_MEMORY_TRIES; ++tries) {
    const struct txc_response done = txc_platform_execute(self->hart, request);
    if (done.status != TXC_STATUS_ERROR) return done;
  }
  txc_platform_fail(self->hart, TXC_FAILURE_MEMORY);
}

uint64_t txc_poll(struct txc_thread* self, txc_addr addr) {
  const struct txc_response done = txc_execute(self, txc_own_request(TXC_OP_LOAD, addr, 0, 0));
  self->last_poll_missed = done.end - done.start > kSlowestHit;
  return done.status == TXC_STATUS_OK ? done.data : txc_load(self, addr);
}

// A poll that keeps missing backs off. In a very small L2, each miss would evict the line that the
// awaited handler has just touched.
void txc_back_off(struct txc_thread* self, int* misses) {
  if (!self->last_poll_missed) {
    *misses = 0;
  } else if (*misses < kMostDoublings) {
    ++*misses;
  }
  txc_platform_pause(self->hart, kShortestPause << *misses);
}

void txc_unlock(struct txc_thread* self, txc_addr addr) {
  txc_fence(self);
  txc_store(self, addr, 0);
}
