// Finds the transactions that hold a line's tokens, and aborts the losers. The oldest transaction
// wins, and a plain access beats them all.
#pragma once

#include "log.h"

struct txc_rival {
  struct txc_descriptor descriptor;
  bool fused;  // a reader whose token this access has taken in
};

// How far a walk has come in one log.
struct txc_bookmark {
  uint32_t attempt;
  uint32_t entry[2];  // by part
};

struct txc_bookmarks {
  int reached;              // the highest thread in whose log the walk has been interrupted
  int marked;               // the threads below this one have bookmarks
  struct txc_bookmark* of;  // with room for each thread of the machine
};

struct txc_conflict {
  struct txc_thread* self;
  const struct txc_descriptor* own;  // null for a plain access
  txc_addr line;
  bool writes;
  bool exact;           // the line's tokens are those of the fused rivals, and no others
  uint32_t yields;      // the thread's, when it trapped
  uint32_t free_steps;  // the entries that its walk may still read, though a switch is due
  bool hinted;          // the line's hint says all that is known
  bool is_written;      // by the one rival, whose log has shown that
  bool walked;
  bool abandoned;
  int count;
  struct txc_rival* rivals;  // with room for each thread of the machine
};

void txc_conflict_init(struct txc_conflict* conflict, struct txc_thread* self,
                       const struct txc_request* access, bool is_transactional,
                       struct txc_rival* rivals);

// The trap names the rivals, by their harts or by a thread's identifier.
void txc_identify_harts(struct txc_conflict* conflict, const struct txc_response* trap);
void txc_identify_thread(struct txc_conflict* conflict, const struct txc_response* trap,
                         int thread);

// Returns whether a hint names a rival that wins, or the line's writer, so that no walk is needed.
bool txc_identify_by_hint(struct txc_conflict* conflict);

struct txc_bookmarks txc_no_bookmarks(struct txc_bookmark* room);

// Walks every other thread's log (4.2). Returns whether any may hold a token for the line, whether
// or not that conflicts. If this thread is aborted meanwhile, the walk stops and assumes a
// conflict. It reads only what lies past the bookmarks, and moves those on.
bool txc_walk_all_logs(struct txc_conflict* conflict, struct txc_bookmarks* bookmarks);

// The same walk, for a caller that keeps others from taking a token for the line, and so can count
// on the answer. If it is interrupted, the caller lets them, yields, keeps them off again, and
// calls it with the same bookmarks.
enum txc_search txc_walk_guarded(struct txc_conflict* conflict, struct txc_bookmarks* bookmarks);

static inline bool txc_has_rivals(const struct txc_conflict* conflict) {
  return conflict->abandoned || conflict->count > 0;
}

// Returns once the rivals have ended, or this thread's own abort is pending.
void txc_resolve(struct txc_conflict* conflict);
