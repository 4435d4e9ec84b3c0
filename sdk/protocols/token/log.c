#include "log.h"

#include "preemption.h"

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

void txc_log_conclude(struct txc_thread* self) {
  struct txc_log* log = &self->log;
  const txc_addr store = txc_log_place(log, TXC_LOG_WRITES, log->length[TXC_LOG_WRITES]);
  const bool took_token = log->is_done && log->took_token;
  // The T stands for an old token, so the entry is void. It only tells the next switch of the line.
  if (log->reclaimed && !took_token) {
    const uint32_t index = log->length[TXC_LOG_TOKENS];
    const txc_addr line = txc_log_read(self, log, TXC_LOG_TOKENS, index).addr;
    txc_log_write(self, TXC_LOG_TOKENS, index, line, TXC_ENTRY_VOID);
  }
  conclude_entry(self, TXC_LOG_TOKENS, took_token || log->reclaimed);
  log->reclaimed = false;
  if (conclude_entry(self, TXC_LOG_WRITES, log->is_done))
    txc_store(self, store + kOldValueOffset, log->old_value);
}

bool txc_log_follow_merge(struct txc_thread* self) {
  struct txc_log* log = &self->log;
  if (log->merge.line == 0) return true;
  const txc_addr line = log->merge.line - 1;
  while (log->merge.next < log->length[TXC_LOG_TOKENS] && !self->is_adopted) {
    const uint32_t index = log->merge.next++;
    if (names(txc_log_read(self, log, TXC_LOG_TOKENS, index), line)) {
      if (log->merge.has_kept_one) txc_log_write(self, TXC_LOG_TOKENS, index, line, TXC_ENTRY_VOID);
      log->merge.has_kept_one = true;
    }
    if (txc_switch_is_due(self)) return false;
  }
  log->merge.line = log->merge.next = 0;
  log->merge.has_kept_one = false;
  return true;
}

// Until an attempt releases a line early, a void entry too stands for a token that it holds. So the
// walk after each switch goes back only to the line's last claim, and not to its first.
bool txc_log_has(struct txc_thread* self, enum txc_log_part part, txc_addr line) {
  const bool has_released = self->log.buckets != 0;
  for (uint32_t index = self->log.length[part]; index-- > 0; txc_preemption_point(self)) {
    txc_count(self, TXC_TOKENS_SELF_WALK_STEPS);
    const struct txc_log_entry entry = txc_log_read(self, &self->log, part, index);
    if (names(entry, line) || (entry.exists && entry.addr == line && !has_released)) return true;
  }
  return false;
}

int txc_log_count_tokens(struct txc_thread* self, txc_addr line, enum txc_counter steps) {
  int count = 0;
  for (uint32_t index = 0; index < self->log.length[TXC_LOG_TOKENS]; ++index) {
    txc_count(self, steps);
    if (names(txc_log_read(self, &self->log, TXC_LOG_TOKENS, index), line)) ++count;
    txc_preemption_point(self);
  }
  return count;
}

enum txc_search txc_log_search(struct txc_thread* self, const struct txc_log* log,
                               enum txc_log_part part, txc_addr line, uint32_t* bookmark,
                               uint32_t* free_steps) {
  const uint32_t first = *bookmark;
  for (uint32_t index = first;; ++index) {
    const struct txc_log_entry entry = txc_log_read(self, log, part, index);
    if (!entry.exists) return TXC_ABSENT;
    txc_count(self, TXC_TOKENS_ALL_WALK_STEPS);
    *bookmark = index;
    if (names(entry, line)) return TXC_FOUND;
    if (*free_steps > 0) {
      --*free_steps;
    } else if (index > first && txc_switch_is_due(self)) {
      return TXC_INTERRUPTED;
    }
  }
}
