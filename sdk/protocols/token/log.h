// The log of one attempt at a transaction. It has two parts: an entry for each token acquired, and
// one with the old value for each store.
//
// An entry is written before its access, so a walker never misses a token that exists. Each bears
// its attempt's number, so a walker finds the end without asking the owner.
#pragma once

#include "hart.h"

// In place of a size, a token's entry has one of these.
enum {
  TXC_ENTRY_VOID = 0,
  TXC_ENTRY_HELD = 1,
  TXC_ENTRY_WRITTEN = 2,  // held, and the index has seen a store to its line
};

struct txc_log_entry {
  txc_addr addr;
  uint8_t size;  // of a store; an entry that does not exist reads as void
  bool exists;
};

// With lengths of 0, as for a new attempt, or for a thread that is not the owner.
struct txc_log txc_log_of(const struct txc_thread* self, const struct txc_descriptor* owner);

static inline txc_addr txc_log_place(const struct txc_log* log, enum txc_log_part part,
                                     uint32_t index) {
  return log->start[part] +
         index * (part == TXC_LOG_TOKENS ? TXC_TOKEN_ENTRY_BYTES : TXC_WRITE_ENTRY_BYTES);
}

struct txc_log_entry txc_log_read(struct txc_thread* self, const struct txc_log* log,
                                  enum txc_log_part part, uint32_t index);
uint64_t txc_log_old_value(struct txc_thread* self, const struct txc_log* log, uint32_t index);

// ---- The thread's own log

// Stops the program unless each part has more than this many entries.
void txc_log_require_room(struct txc_thread* self, uint32_t entries);
void txc_log_write(struct txc_thread* self, enum txc_log_part part, uint32_t index, txc_addr addr,
                   uint8_t size);

// Writes the entries that the access may need, unless they are there. Hardware cannot tell a line's
// first store from its tenth, so each has one.
void txc_log_propose(struct txc_thread* self, const struct txc_request* access,
                     bool may_take_token);
// Notes a response to that access.
static inline void txc_log_note(struct txc_log* log, const struct txc_response* response) {
  log->is_done = response->status == TXC_STATUS_OK;
  log->took_token = response->took_token;
  log->old_value = response->data;
}
// Keeps the proposed entries that the access has made true, and takes back the others.
void txc_log_conclude(struct txc_thread* self);

// Voids all but one of the token entries of the line that a claim has merged, if there is one.
// Returns false if a switch falls due first; the next call then goes on from there.
bool txc_log_follow_merge(struct txc_thread* self);

// Starts from the newest entry.
bool txc_log_has(struct txc_thread* self, enum txc_log_part part, txc_addr line);
// Adds the entries that it reads to `steps`.
int txc_log_count_tokens(struct txc_thread* self, txc_addr line, enum txc_counter steps);

// ---- Another thread's log

enum txc_search { TXC_ABSENT, TXC_FOUND, TXC_INTERRUPTED };

// Looks for the line from entry `bookmark` on, until a switch falls due. It leaves `bookmark` at
// the last entry that it has read. A later search must read that one again, as it may have been a
// proposal that another has since replaced. It ignores a switch until it has used up `free_steps`.
enum txc_search txc_log_search(struct txc_thread* self, const struct txc_log* log,
                               enum txc_log_part part, txc_addr line, uint32_t* bookmark,
                               uint32_t* free_steps);
