// A bucket or a link holds 1 + the number of a token's entry, or 0 at a chain's end.
#include "index.h"

#include "preemption.h"

enum { kFewestBuckets = 8 };

// An odd modulus spreads lines whose stride is a power of two.
static txc_place bucket_of(const struct txc_thread* self, txc_addr line) {
  const uint32_t buckets = self->log.buckets;
  return txc_log_place(
      &self->log.place, TXC_LOG_TOKENS,
      self->machine->log_entries - buckets + line / TXC_LINE_BYTES % (buckets - 1));
}

static txc_place link_of(const struct txc_thread* self, uint32_t index) {
  return txc_log_place(&self->log.place, TXC_LOG_TOKENS,
                       self->machine->log_entries - 2 * self->log.buckets + index);
}

static uint32_t buckets_for(uint32_t tokens) {
  uint32_t buckets = kFewestBuckets;
  while (buckets < tokens) buckets *= 2;
  return buckets;
}

bool txc_index_fits(const struct txc_thread* self) {
  const uint32_t tokens = self->log.length[TXC_LOG_TOKENS];
  return tokens <= self->log.buckets || tokens <= txc_log_token_limit(self, buckets_for(tokens));
}

// Void entries leave the chain, so that a line which is read and released again and again keeps it
// short.
inline int txc_index_visit(struct txc_thread* self, txc_addr line, txc_token_visitor* visit) {
  txc_place link = bucket_of(self, line);
  int left = 0;
  txc_spend(self, 2);
  for (uint32_t next = txc_load(self, link); next != 0 && !self->is_adopted;
       txc_preemption_point(self)) {
    const uint32_t index = next - 1;
    const struct txc_log_entry entry = txc_log_read(self, &self->log.place, TXC_LOG_TOKENS, index);
    next = txc_load(self, link_of(self, index));
    if (entry.size == TXC_ENTRY_VOID ||
        (entry.addr == line && visit != NULL && visit(self, index, entry))) {
      txc_store(self, link, next);
    } else {
      link = link_of(self, index);
      left += entry.addr == line;
    }
  }
  return left;
}

static TXC_RARE void grow(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  if (!txc_index_fits(self)) txc_platform_fail(self->hart, TXC_FAILURE_FULL_LOG);
  log->buckets = buckets_for(log->length[TXC_LOG_TOKENS]);
  log->indexed[TXC_LOG_TOKENS] = 0;
  txc_log_install(self);
  for (uint32_t bucket = 0; bucket + 1 < log->buckets && !txc_must_abort(self); ++bucket) {
    txc_store(self, bucket_of(self, bucket * TXC_LINE_BYTES), 0);
    txc_preemption_point(self);
  }
}

static bool has_unindexed(struct txc_thread* self, enum txc_log_part part) {
  return self->log.indexed[part] < self->log.length[part] && !txc_must_abort(self);
}

bool txc_index_tokens(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  if (log->length[TXC_LOG_TOKENS] > log->buckets && !txc_must_abort(self)) grow(self);
  for (; has_unindexed(self, TXC_LOG_TOKENS); txc_preemption_point(self)) {
    const uint32_t index = log->indexed[TXC_LOG_TOKENS]++;
    const struct txc_log_entry entry = txc_log_read(self, &log->place, TXC_LOG_TOKENS, index);
    if (entry.size == TXC_ENTRY_VOID) continue;
    const txc_place bucket = bucket_of(self, entry.addr);
    txc_store(self, link_of(self, index), txc_load(self, bucket));
    txc_store(self, bucket, index + 1);
  }
  return !txc_must_abort(self);
}

static bool flag_as_written(struct txc_thread* self, uint32_t index, struct txc_log_entry entry) {
  if (entry.size != TXC_ENTRY_WRITTEN)
    txc_log_write_token(self, index, entry.addr, TXC_ENTRY_WRITTEN);
  return false;
}

TXC_RARE bool txc_index_writes(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  txc_addr last_line = 1;  // which is no line's address
  for (; has_unindexed(self, TXC_LOG_WRITES); txc_preemption_point(self)) {
    const uint32_t index = log->indexed[TXC_LOG_WRITES]++;
    const struct txc_log_entry store = txc_log_read(self, &log->place, TXC_LOG_WRITES, index);
    if (txc_line_of(store.addr) == last_line) continue;
    last_line = txc_line_of(store.addr);
    txc_index_visit(self, last_line, flag_as_written);
  }
  return !txc_must_abort(self);
}
