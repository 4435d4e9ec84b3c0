// The handlers' instructions, on whichever hart runs the thread.
#pragma once

#include "platform.h"
#include "thread.h"

static inline struct txc_request txc_operation(enum txc_op op, txc_addr addr, uint64_t data) {
  return (struct txc_request){.op = op, .size = 8, .addr = addr, .data = data};
}

// An operation on the handlers' own data.
static inline struct txc_request txc_escape(enum txc_op op, txc_addr addr, uint64_t data) {
  struct txc_request request = txc_operation(op, addr, data);
  request.intent = TXC_INTENT_ESCAPE;
  return request;
}

static inline struct txc_response txc_execute(struct txc_thread* self, struct txc_request request) {
  return txc_platform_execute(self->hart, &request);
}

static inline void txc_post(struct txc_thread* self, struct txc_request request) {
  txc_platform_post(self->hart, &request);
}

static inline void txc_fence(struct txc_thread* self) { txc_platform_fence(self->hart); }

static inline void txc_spend(struct txc_thread* self, int cycles) {
  txc_platform_spend(self->hart, cycles);
}

static inline bool txc_must_abort(struct txc_thread* self) {
  return self->is_adopted || txc_platform_abort_is_pending(self->hart);
}

static inline void txc_count(struct txc_thread* self, enum txc_counter counter) {
  txc_platform_count(self->hart, counter, 1);
}

static inline uint64_t txc_start_timing(struct txc_thread* self) {
  return txc_platform_clock(self->hart) - self->cycles_away;
}

static inline void txc_count_cycles(struct txc_thread* self, enum txc_counter counter,
                                    uint64_t start) {
  txc_platform_count(self->hart, counter, txc_start_timing(self) - start);
}

// Retries after a memory error, and stops the program if the error lasts.
static inline __attribute__((always_inline)) struct txc_response txc_execute_with_retries(
    struct txc_thread* self, struct txc_request request) {
  for (int tries = 0; tries < TXC_MEMORY_TRIES; ++tries) {
    const struct txc_response done = txc_execute(self, request);
    if (done.status != TXC_STATUS_ERROR) return done;
  }
  txc_platform_fail(self->hart, TXC_FAILURE_MEMORY);
}

// Each returns false if another hart has stopped this one.
bool txc_stop_others(struct txc_thread* self);
bool txc_may_go_on(struct txc_thread* self);
// Ends this thread's stop, if it has one.
void txc_let_others_go(struct txc_thread* self);

// Repeats a program's request after its trap. It reaches no port if a rival has adopted the
// attempt, as the hart would take it for a plain one.
struct txc_response txc_repeat(struct txc_thread* self, struct txc_request request);

// ---- The handlers' own data

static inline void txc_store(struct txc_thread* self, txc_addr addr, uint64_t value) {
  txc_platform_store(self->hart, addr, value);
}

uint64_t txc_load(struct txc_thread* self, txc_addr addr);
void txc_add(struct txc_thread* self, txc_addr addr, int64_t value);
bool txc_compare_and_swap(struct txc_thread* self, txc_addr addr, uint64_t expected,
                          uint64_t value);

// Waits between two polls. `misses` starts at 0.
void txc_back_off(struct txc_thread* self, int* misses);
void txc_unlock(struct txc_thread* self, txc_addr addr);
