#include "log.h"

// An entry is one word: the attempt, a size and an address. A store's old value follows it.
enum { kSizeLsb = 32, kAttemptLsb = 36, kOldValueOffset = 8 };

static bool names(struct txc_log_entry entry, txc_addr line) {
  return entry.size != TXC_ENTRY_VOID && txc_line_of(entry.addr) == line;
}

struct txc_log txc_log_of(const struct txc_thread* self, const struct txc_descriptor* owner) {
  return (struct txc_log){.attempt = owner->attempt,
                          .start = {txc_token_entries_of(self->machine, owner->thread),
                                    txc_write_entries_of(self->machine, owner->thread)}};
}

struct txc_log_entry txc_log_read(struct txc_thread* self, const struct txc_log* log,
                                  enum txc_log_part part, uint32_t index) {
  const uint64_t word = txc_load(self, txc_log_place(log, part, index));
  txc_spend(self, 1);
  if (word >> kAttemptLsb != log->attempt) return (struct txc_log_entry){0};
  return (struct txc_log_entry){(txc_addr)word, word >> kSizeLsb & 15, true};
}

uint64_t txc_log_old_value(struct txc_thread* self, const struct txc_log* log, uint32_t index) {
  return txc_load(self, txc_log_place(log, TXC_LOG_WRITES, index) + kOldValueOffset);
}

// The last entry stays empty, so that a walk always finds an end.
void txc_log_require_room(struct txc_thread* self, uint32_t entries) {
  if (entries >= self->machine->log_entries) txc_platform_fail(self->hart, TXC_FAILURE_FULL_LOG);
}

void txc_log_write(struct txc_thread* self, enum txc_log_part part, uint32_t index, txc_addr addr,
                   uint8_t size) {
  const struct txc_log* log = &self->log;
  txc_log_require_room(self, index + 1 + (part == TXC_LOG_TOKENS ? 2 * log->buckets : 0));
  txc_store(self, txc_log_place(log, part, index),
            (uint64_t)log->attempt << kAttemptLsb | (uint64_t)size << kSizeLsb | addr);
}

// Returns false if the entry is already there.
static bool propose_entry(struct txc_thread* self, enum txc_log_part part, txc_addr addr,
                          uint8_t size) {
  if (self->log.proposes[part]) return false;
  self->log.proposes[part] = true;
  txc_log_write(self, part, self->log.length[part], addr, size);
  return true;
}

void txc_log_propose(struct txc_thread* self, const struct txc_request* access,
                     bool may_take_token) {
  const bool token = may_take_token &&
                     propose_entry(self, TXC_LOG_TOKENS, txc_line_of(access->addr), TXC_ENTRY_HELD);
  const bool store =
      txc_is_write(access->op) && propose_entry(self, TXC_LOG_WRITES, access->addr, access->size);
  if (token || store) txc_fence(self);
}

// Returns whether the log has grown.
static bool conclude_entry(struct txc_thread* self, enum txc_log_part part, bool is_true) {
  struct txc_log* log = &self->log;
  if (!log->proposes[part]) return false;
  log->proposes[part] = false;
  if (is_true) {
    ++log->length[part];
  } else {
    txc_store(self, txc_log_place(log, part, log->length[part]), 0);
  }
  return is_true;
}

void txc_log_conclude(struct txc_thread* self, const struct txc_response* response) {
  const bool done = response->status == TXC_STATUS_OK;
  const txc_addr store =
      txc_log_place(&self->log, TXC_LOG_WRITES, self->log.length[TXC_LOG_WRITES]);
  conclude_entry(self, TXC_LOG_TOKENS, done && response->took_token);
  if (conclude_entry(self, TXC_LOG_WRITES, done))
    txc_store(self, store + kOldValueOffset, response->data);
}

void txc_log_keep_one_token(struct txc_thread* self, txc_addr line) {
  bool kept = false;
  for (uint32_t index = 0; index < self->log.length[TXC_LOG_TOKENS]; ++index) {
    if (!names(txc_log_read(self, &self->log, TXC_LOG_TOKENS, index), line)) continue;
    if (kept) txc_log_write(self, TXC_LOG_TOKENS, index, line, TXC_ENTRY_VOID);
    kept = true;
  }
}

bool txc_log_has(struct txc_thread* self, enum txc_log_part part, txc_addr line) {
  for (uint32_t index = self->log.length[part]; index-- > 0;) {
    txc_count(self, TXC_TOKENS_SELF_WALK_STEPS);
    if (names(txc_log_read(self, &self->log, part, index), line)) return true;
  }
  return false;
}

int txc_log_count_tokens(struct txc_thread* self, txc_addr line, enum txc_counter steps) {
  int count = 0;
  for (uint32_t index = 0; index < self->log.length[TXC_LOG_TOKENS]; ++index) {
    txc_count(self, steps);
    if (names(txc_log_read(self, &self->log, TXC_LOG_TOKENS, index), line)) ++count;
  }
  return count;
}

bool txc_log_shows(struct txc_thread* self, const struct txc_log* log, enum txc_log_part part,
                   txc_addr line) {
  for (uint32_t index = 0;; ++index) {
    const struct txc_log_entry entry = txc_log_read(self, log, part, index);
    if (!entry.exists) return false;
    txc_count(self, TXC_TOKENS_ALL_WALK_STEPS);
    if (names(entry, line)) return true;
  }
}

void txc_log_find_lengths(struct txc_thread* self, struct txc_log* log) {
  for (int part = TXC_LOG_TOKENS; part <= TXC_LOG_WRITES; ++part) {
    while (txc_log_read(self, log, part, log->length[part]).exists) ++log->length[part];
  }
}
