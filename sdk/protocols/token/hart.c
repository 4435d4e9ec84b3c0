#include "hart.h"

enum { kShortestPause = 4, kMostDoublings = 10, kSlowestHit = 8 };

static bool set_stop(struct txc_thread* self, bool stops) {
  return txc_execute(self, txc_operation(TXC_OP_STOP, 0, stops)).data != 0;
}

bool txc_stop_others(struct txc_thread* self) {
  if (self->stops_others) return true;
  self->stops_others = set_stop(self, true);
  if (self->stops_others) txc_count(self, TXC_TOKENS_STOPS);
  return self->stops_others;
}

bool txc_may_go_on(struct txc_thread* self) { return self->stops_others || set_stop(self, false); }

void txc_let_others_go(struct txc_thread* self) {
  if (self->stops_others) set_stop(self, false);
  self->stops_others = false;
}

struct txc_response txc_repeat(struct txc_thread* self, struct txc_request request) {
  if (self->is_adopted) return (struct txc_response){.status = TXC_STATUS_ABORT};
  request.intent = TXC_INTENT_REPEAT;
  return txc_execute(self, request);
}

uint64_t txc_load(struct txc_thread* self, txc_addr addr) {
  const struct txc_response done = txc_execute_with_retries(self, txc_escape(TXC_OP_LOAD, addr, 0));
  self->last_load_missed = done.end - done.start > kSlowestHit;
  return done.data;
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
void txc_back_off(struct txc_thread* self, int* misses) {
  if (!self->last_load_missed) {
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
