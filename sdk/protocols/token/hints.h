// What earlier conflicts have found out about a line's tokens, in a small table that all threads
// share. While the attempt that a hint names goes on, others can lose to it with no log-walk.
#pragma once

#include "descriptor.h"

enum txc_hint_kind { TXC_HINT_NONE, TXC_HINT_HOLDS, TXC_HINT_HAS_WRITTEN };

static inline txc_place txc_hint_of(const struct txc_token_machine* machine, txc_addr line) {
  return txc_shared(machine, TXC_FIRST_HINT) + line / TXC_LINE_BYTES % TXC_HINTS * 8;
}

// A hint has the attempt's number, and below that the line, whose low bits hold the thread. The
// number's top bits make way for the kind.
static inline void txc_leave_hint(struct txc_thread* self, txc_addr line,
                                  const struct txc_descriptor* holder, enum txc_hint_kind kind) {
  txc_store(self, txc_hint_of(self->machine, line),
            (uint64_t)holder->attempt << 34 | (uint64_t)kind << 32 | line | holder->thread);
}

// Returns what the line's hint says of `holder`, if that is another thread's attempt, and still
// runs, and has released no line early.
static inline enum txc_hint_kind txc_take_hint(struct txc_thread* self, txc_addr line,
                                               struct txc_descriptor* holder) {
  const uint64_t hint = txc_load(self, txc_hint_of(self->machine, line));
  const int thread = hint % TXC_LINE_BYTES;
  if (txc_line_of(hint) != line || thread == self->descriptor.thread) return TXC_HINT_NONE;
  *holder = txc_read_descriptor(self, thread);
  const bool holds =
      (uint64_t)holder->attempt << 34 == hint >> 34 << 34 && holder->state == TXC_ATTEMPT_RUNNING;
  return holds ? hint >> 32 & 3 : TXC_HINT_NONE;
}
