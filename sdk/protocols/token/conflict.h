// Finds the transactions that hold a line's tokens, and aborts the losers. The oldest transaction
// wins, and a plain access beats them all.
#pragma once

#include "thread.h"

struct txc_rival {
  struct txc_descriptor descriptor;
  bool fused;  // a reader whose token this access has taken in
};

struct txc_conflict {
  struct txc_thread* self;
  const struct txc_descriptor* own;  // null for a plain access
  txc_addr line;
  bool writes;
  bool exact;  // the line's tokens are those of the fused rivals, and no others
  bool walked;
  bool abandoned;
  int count;
  struct txc_rival rivals[TXC_MAX_THREADS];
};

void txc_conflict_init(struct txc_conflict* conflict, struct txc_thread* self,
                       const struct txc_request* access, bool is_transactional);

// The trap names the rivals, by their harts or by a thread's identifier.
void txc_identify_harts(struct txc_conflict* conflict, const struct txc_response* trap);
void txc_identify_thread(struct txc_conflict* conflict, const struct txc_response* trap,
                         int thread);

// Walks every other thread's log (4.2). Returns whether any may hold a token for the line, whether
// or not that conflicts. If this thread is aborted meanwhile, the walk stops and assumes a
// conflict.
bool txc_walk_all_logs(struct txc_conflict* conflict);

static inline bool txc_has_rivals(const struct txc_conflict* conflict) {
  return conflict->abandoned || conflict->count > 0;
}

// Returns once the rivals have ended, or this thread's own abort is pending.
void txc_resolve(struct txc_conflict* conflict);
