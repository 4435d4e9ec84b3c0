// The self log-walk (4.2): what a transaction's own log says of a line. If the transaction is
// aborted meanwhile, it may find too little.
#pragma once

#include "index.h"

static inline void txc_start_self_walk(struct txc_thread* self) {
  txc_count(self, TXC_TOKENS_SELF_WALKS);
  if (!self->is_adopted) txc_log_update(self);
}

// Indexing a token costs about as much as walking past it four times.
static inline bool txc_prefers_index(const struct txc_thread* self) {
  enum { kLeastTokens = 32, kWalksToAnIndex = 4 };
  const uint32_t tokens = self->log.length[TXC_LOG_TOKENS];
  return self->machine->indexes && tokens >= kLeastTokens &&
         (self->log.buckets != 0 || self->log.walked > kWalksToAnIndex * tokens) &&
         txc_index_fits(self);
}

// It may stop once it has found `most`.
static inline int txc_own_tokens(struct txc_thread* self, txc_addr line, int most) {
  if (!txc_prefers_index(self)) return txc_log_count_tokens(self, line, most);
  return txc_index_tokens(self) ? txc_index_visit(self, line, NULL) : 0;
}

static inline bool txc_owns_token(struct txc_thread* self, txc_addr line) {
  return txc_prefers_index(self) ? txc_own_tokens(self, line, 1) > 0
                                 : txc_log_has_token(self, line);
}
