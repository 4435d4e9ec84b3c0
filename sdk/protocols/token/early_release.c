// An attempt that releases lines early has an index of its tokens by line, which only its owner
// uses. That is a chained hash table at the far end of the tokens' part of the log. Each release
// first adds what has been logged since the last, so other attempts pay nothing for it.
//
// A bucket or a link holds 1 + the number of a token's entry, or 0 at a chain's end.
#include "descriptor.h"
#include "handlers.h"
#include "log.h"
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

// Returns whether it has voided the entry.
typedef bool token_visitor(struct txc_thread* self, uint32_t index, struct txc_log_entry entry);

// Void entries leave the chain, so that a line which is read and released again and again keeps it
// short. Returns whether the line still has a token.
static inline bool visit_tokens(struct txc_thread* self, txc_addr line, token_visitor* visit) {
  bool is_held = false;
  txc_place link = bucket_of(self, line);
  txc_spend(self, 2);
  for (uint32_t next = txc_load(self, link); next != 0 && !self->is_adopted;
       txc_preemption_point(self)) {
    const uint32_t index = next - 1;
    const struct txc_log_entry entry = txc_log_read(self, &self->log.place, TXC_LOG_TOKENS, index);
    next = txc_load(self, link_of(self, index));
    if (entry.size == TXC_ENTRY_VOID || (entry.addr == line && visit(self, index, entry))) {
      txc_store(self, link, next);
    } else {
      link = link_of(self, index);
      is_held |= entry.addr == line;
    }
  }
  return is_held;
}

static bool flag_as_written(struct txc_thread* self, uint32_t index, struct txc_log_entry entry) {
  if (entry.size != TXC_ENTRY_WRITTEN)
    txc_log_write_token(self, index, entry.addr, TXC_ENTRY_WRITTEN);
  return false;
}

static bool has_unindexed(struct txc_thread* self, enum txc_log_part part) {
  return self->log.indexed[part] < self->log.length[part] && !txc_must_abort(self);
}

static bool release_if_read(struct txc_thread* self, uint32_t index, struct txc_log_entry entry) {
  if (entry.size == TXC_ENTRY_WRITTEN || !txc_log_release_if_read(self, index, entry.addr))
    return false;
  txc_count(self, TXC_TOKENS_EARLY_RELEASES);
  return true;
}

static bool release_unless_flagged(struct txc_thread* self, uint32_t index,
                                   struct txc_log_entry entry) {
  if (entry.size == TXC_ENTRY_WRITTEN) return false;
  txc_log_release(self, index, entry.addr);
  txc_count(self, TXC_TOKENS_EARLY_RELEASES);
  return true;
}

static TXC_RARE void grow_index(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  const uint32_t tokens = log->length[TXC_LOG_TOKENS];
  for (log->buckets = kFewestBuckets; log->buckets < tokens;) log->buckets *= 2;
  if (tokens > txc_log_token_limit(self, log->buckets))
    txc_platform_fail(self->hart, TXC_FAILURE_FULL_LOG);
  txc_log_install(self);
  log->indexed[TXC_LOG_TOKENS] = 0;
  for (uint32_t bucket = 0; bucket + 1 < log->buckets && !txc_must_abort(self); ++bucket) {
    txc_store(self, bucket_of(self, bucket * TXC_LINE_BYTES), 0);
    txc_preemption_point(self);
  }
}

static void index_new_tokens(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  for (; has_unindexed(self, TXC_LOG_TOKENS); txc_preemption_point(self)) {
    const uint32_t index = log->indexed[TXC_LOG_TOKENS]++;
    const struct txc_log_entry entry = txc_log_read(self, &log->place, TXC_LOG_TOKENS, index);
    if (entry.size == TXC_ENTRY_VOID) continue;
    const txc_place bucket = bucket_of(self, entry.addr);
    txc_store(self, link_of(self, index), txc_load(self, bucket));
    txc_store(self, bucket, index + 1);
  }
}

static TXC_RARE void index_new_writes(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  txc_addr last_line = 1;  // which is no line's address
  for (; has_unindexed(self, TXC_LOG_WRITES); txc_preemption_point(self)) {
    const uint32_t index = log->indexed[TXC_LOG_WRITES]++;
    const struct txc_log_entry store = txc_log_read(self, &log->place, TXC_LOG_WRITES, index);
    if (txc_line_of(store.addr) == last_line) continue;
    last_line = txc_line_of(store.addr);
    visit_tokens(self, last_line, flag_as_written);
  }
}

// If the attempt is aborted meanwhile, this leaves the tokens to the rollback, as its winner must
// not wait for the index.
static void release_read_tokens(struct txc_thread* self, txc_addr line) {
  txc_log_update(self);
  if (self->log.length[TXC_LOG_TOKENS] == 0) return;
  if (self->log.length[TXC_LOG_TOKENS] > self->log.buckets) grow_index(self);
  index_new_tokens(self);
  if (txc_must_abort(self)) return;
  // Else a narrowing could leave a T' for a token that is gone.
  if (self->descriptor.state != TXC_ATTEMPT_RELEASING)
    txc_leave_running(self, TXC_ATTEMPT_RELEASING);
  self->descriptor.state = TXC_ATTEMPT_RELEASING;
  // What LiteTM takes for a write token may be a reader's, which only the log can tell.
  if (visit_tokens(self, line, release_if_read) && self->machine->is_litetm) {
    index_new_writes(self);
    if (!txc_must_abort(self)) visit_tokens(self, line, release_unless_flagged);
  }
  txc_fence(self);
}

struct txc_response txc_token_release_early(struct txc_thread* self,
                                            const struct txc_request* request) {
  const struct txc_response trap = txc_execute(self, *request);
  if (trap.status != TXC_STATUS_TRAP) return trap;
  txc_platform_start_timer(self, TXC_TOKENS_RELEASE_CYCLES);
  txc_platform_enter_handler(self->hart);
  release_read_tokens(self, txc_line_of(request->addr));
  const struct txc_response done = txc_repeat(self, request);
  txc_platform_stop_timer(self, TXC_TOKENS_RELEASE_CYCLES);
  return done;
}
