// The handlers' instructions, on whichever hart runs the thread.
#pragma once

#include "platform.h"
#include "thread.h"

// Keeps a rare path's registers and stack out of its caller's frame.
#define TXC_RARE __attribute__((noinline))

static inline struct txc_request txc_operation(enum txc_op op, txc_addr addr, uint64_t data) {
  return (struct txc_request){.op = op, .size = 8, .addr = addr, .data = data};
}

static inline struct txc_response txc_execute(struct txc_thread* self, struct txc_request request) {
  return txc_platform_execute(self->hart, &request);
}

static inline struct txc_result txc_operate(struct txc_thread* self, enum txc_op op, txc_addr addr,
                                            uint64_t data) {
  return txc_platform_operate(self->hart, op, addr, data, 0);
}

static inline void txc_post(struct txc_thread* self, enum txc_op op, txc_addr addr, uint64_t data) {
  txc_platform_post(self->hart, op, addr, data);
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

// Retries after a memory error, and stops the program if the error lasts.
struct txc_response txc_execute_with_retries(struct txc_thread* self,
                                             const struct txc_request* request);

// Each returns false if another hart has stopped this one.
bool txc_stop_others(struct txc_thread* self);
bool txc_may_go_on(struct txc_thread* self);
// Keeps the other harts' programs off the line, unless another handler has the one guard.
void txc_guard(struct txc_thread* self, txc_addr line);
// Gives up the guard, and returns whether no other hart has it for this line.
bool txc_drop_guard(struct txc_thread* self, txc_addr line);
// Ends this thread's stop and its guard, if it has either.
void txc_let_others_go(struct txc_thread* self);

// Repeats a program's request after its trap. It reaches no port if a rival has adopted the
// attempt, as the hart would take it for a plain one.
static inline struct txc_response txc_repeat(struct txc_thread* self,
                                             const struct txc_request* request) {
  if (self->is_adopted) return (struct txc_response){.status = TXC_STATUS_ABORT};
  struct txc_request again = *request;
  again.intent = TXC_INTENT_REPEAT;
  return txc_platform_execute(self->hart, &again);
}

// ---- The handlers' own data

static inline uint64_t txc_load(struct txc_thread* self, txc_place addr) {
  return txc_platform_load(self->hart, addr);
}

static inline void txc_store(struct txc_thread* self, txc_place addr, uint64_t value) {
  txc_platform_store(self->hart, addr, value);
}

static inline void txc_add(struct txc_thread* self, txc_addr addr, int64_t value) {
  txc_post(self, TXC_OP_ADD, addr, value);
}

static inline bool txc_compare_and_swap(struct txc_thread* self, txc_addr addr, uint64_t expected,
                                        uint64_t value) {
  return txc_platform_operate(self->hart, TXC_OP_CAS, addr, value, expected).data == expected;
}

// A load in a loop that waits. Between two of them comes a back-off, whose `misses` starts at 0.
uint64_t txc_poll(struct txc_thread* self, txc_addr addr);
void txc_back_off(struct txc_thread* self, int* misses);
void txc_unlock(struct txc_thread* self, txc_addr addr);
