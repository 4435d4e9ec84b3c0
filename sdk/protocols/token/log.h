// The log of one attempt at a transaction, which the hardware writes. It has two parts: an entry
// for each token acquired, and one with the old value for each store.
//
// Each entry bears its attempt's number, so a walker finds the end without asking the owner.
#pragma once

#include <stddef.h>

#include "hart.h"
#include "log_format.h"

// In place of a size, a token's entry has one of these.
enum {
  TXC_ENTRY_VOID = 0,
  TXC_ENTRY_HELD = 1,
  TXC_ENTRY_WRITTEN = 2,  // held, and the index has seen a store to its line
};

struct txc_log_entry {
  txc_addr addr;
  uint32_t size;  // of a store
};

static inline struct txc_log txc_log_of(const struct txc_thread* self,
                                        const struct txc_descriptor* owner) {
  return (struct txc_log){owner->attempt, txc_log_origin_of(self->machine, owner->thread)};
}

static inline txc_place txc_log_place(const struct txc_log* log, enum txc_log_part part,
                                      size_t index) {
  return part == TXC_LOG_TOKENS ? log->origin + index * TXC_TOKEN_ENTRY_BYTES
                                : log->origin - (index + 1) * TXC_WRITE_ENTRY_BYTES;
}

static inline uint64_t txc_log_stamp(const struct txc_log* log) {
  return (uint64_t)log->attempt << TXC_LOG_ATTEMPT_LSB;
}

static inline struct txc_log_entry txc_log_entry_in(uint64_t word) {
  return (struct txc_log_entry){(txc_addr)(word >> TXC_LOG_ADDRESS_LSB),
                                word % (1 << TXC_LOG_ADDRESS_LSB)};
}

static inline uint64_t txc_log_word(struct txc_thread* self, const struct txc_log* log,
                                    enum txc_log_part part, size_t index) {
  const uint64_t word = txc_load(self, txc_log_place(log, part, index));
  txc_spend(self, 1);
  return word;
}

// The entry must be within the log's length.
static inline struct txc_log_entry txc_log_read(struct txc_thread* self, const struct txc_log* log,
                                                enum txc_log_part part, size_t index) {
  return txc_log_entry_in(txc_log_word(self, log, part, index));
}

static inline uint64_t txc_log_old_value(struct txc_thread* self, const struct txc_log* log,
                                         size_t index) {
  return txc_load(self, txc_log_place(log, TXC_LOG_WRITES, index) + 8);
}

// ---- The thread's own log

// Gives the hart the log's place, lengths and limits.
void txc_log_install(struct txc_thread* self);
// Waits for the hart to write its entries, and takes their number. A handler does this before it
// uses `self->log`. Stops the program if memory has failed a store to the log.
void txc_log_update(struct txc_thread* self);
// The token entries that the log may have, beside an index with so many buckets.
uint32_t txc_log_token_limit(const struct txc_thread* self, uint32_t buckets);

void txc_log_write_token(struct txc_thread* self, uint32_t index, txc_addr line, uint8_t kind);
// Releases the token of this entry, and voids the entry. The first of these does neither, and
// returns false, if the hardware takes the token for a writer's.
bool txc_log_release_if_read(struct txc_thread* self, uint32_t index, txc_addr line);
void txc_log_release(struct txc_thread* self, uint32_t index, txc_addr line);
// LiteTM: a claim has set a T that stands for an old token. A void entry tells the next switch.
void txc_log_note_reclaimed(struct txc_thread* self, txc_addr line);

// Voids all but one of the token entries of the line that a claim has merged, if there is one.
// Returns false if a switch falls due first; the next call then goes on from there.
bool txc_log_follow_merge(struct txc_thread* self);

// These start from the newest entry. The last stops once it has found `most` tokens.
bool txc_log_has_token(struct txc_thread* self, txc_addr line);
bool txc_log_has_store(struct txc_thread* self, txc_addr line);
int txc_log_count_tokens(struct txc_thread* self, txc_addr line, int most);

// ---- Another thread's log

enum txc_search { TXC_ABSENT, TXC_FOUND, TXC_INTERRUPTED };

// Looks for the line from entry `bookmark` on, until a switch falls due. It leaves `bookmark` where
// a later search must go on. It ignores a switch until it has used up `free_steps`.
enum txc_search txc_log_search(struct txc_thread* self, const struct txc_log* log,
                               enum txc_log_part part, txc_addr line, uint32_t* bookmark,
                               uint32_t* free_steps);
