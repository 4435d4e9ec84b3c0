// A thread's descriptor, as the others see it: a line of the shared area. Its first word has the
// attempt's number and state, the second when it began, and the third its age. While the attempt is
// switched out, two more say what its end has left to do. The last two are for a handover.
#pragma once

#include "hart.h"
#include "report.h"

// These two leave out the age, which few callers need.
struct txc_descriptor txc_read_descriptor(struct txc_thread* self, int thread);
struct txc_descriptor txc_poll_descriptor(struct txc_thread* self, int thread);
// Fills in the age, and returns when the attempt began.
uint64_t txc_read_times(struct txc_thread* self, struct txc_descriptor* descriptor);
struct txc_remains txc_read_remains(struct txc_thread* self, int thread);

void txc_publish_remains(struct txc_thread* self, int thread, struct txc_remains remains);
void txc_publish_times(struct txc_thread* self, uint64_t began);
void txc_publish_state(struct txc_thread* self, const struct txc_descriptor* descriptor,
                       enum txc_attempt_state state);
// Returns false, and changes nothing, unless that attempt is in the state `from`.
bool txc_change_state(struct txc_thread* self, const struct txc_descriptor* descriptor,
                      enum txc_attempt_state from, enum txc_attempt_state to);
// Changes the state of the thread's own running attempt, once no other handler has it pinned.
void txc_leave_running(struct txc_thread* self, enum txc_attempt_state next);

// A handover. A winner says which line it wants. If the loser has only read that, it may release
// the line before it rolls back, and say so.
void txc_publish_wish(struct txc_thread* self, int loser, txc_addr line);
txc_addr txc_read_wish(struct txc_thread* self);
void txc_publish_handover(struct txc_thread* self, txc_addr line);
bool txc_has_handed_over(struct txc_thread* self, const struct txc_descriptor* loser,
                         txc_addr line);

static inline uint32_t txc_tag_of(const struct txc_descriptor* descriptor) {
  return descriptor->attempt << TXC_ATTRIBUTE_BITS | descriptor->thread;
}

// A tag keeps only the low bits of an attempt's number. They are never 0, as in an unused entry.
static inline uint32_t txc_attempt_after(uint32_t attempt) {
  return (attempt + 1) << TXC_ATTRIBUTE_BITS != 0 ? attempt + 1 : attempt + 2;
}

static inline bool txc_holds_tokens(const struct txc_descriptor* descriptor) {
  return descriptor->state != TXC_ATTEMPT_IDLE && descriptor->state != TXC_ATTEMPT_UNUSED;
}

static inline bool txc_may_commit(const struct txc_descriptor* descriptor) {
  return txc_holds_tokens(descriptor) && descriptor->state != TXC_ATTEMPT_ENDING &&
         descriptor->state != TXC_ATTEMPT_PARKED_ENDING;
}

static inline bool txc_is_older(const struct txc_descriptor* one,
                                const struct txc_descriptor* other) {
  return one->age != other->age ? one->age < other->age : one->thread < other->thread;
}
