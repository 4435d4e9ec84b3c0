// An index of an attempt's tokens by line, which only its owner uses: for early releases, and in
// place of long walks of its own log. It is a chained hash table at the far end of the tokens' part
// of the log. Each use first adds what has been logged since the last, so an attempt that never
// uses it pays nothing.
#pragma once

#include "log.h"

// Whether the log has room for an index of all its tokens.
bool txc_index_fits(const struct txc_thread* self);

// Adds the new tokens. Returns false if the attempt is aborted meanwhile, and the index is then of
// no use: a winner must not wait for it.
bool txc_index_tokens(struct txc_thread* self);
// The same for the new stores, after txc_index_tokens. It flags their tokens' entries as written.
bool txc_index_writes(struct txc_thread* self);

// Returns whether it has voided the entry.
typedef bool txc_token_visitor(struct txc_thread* self, uint32_t index, struct txc_log_entry entry);
// Visits each token entry of the line, if `visit` is not null. Returns how many are left.
int txc_index_visit(struct txc_thread* self, txc_addr line, txc_token_visitor* visit);
