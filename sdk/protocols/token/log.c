#include "log.h"

#include "descriptor.h"
#include "preemption.h"

// Past a limit there is room for the accesses that were under way, for a handler's own entry, and
// for an empty one, at which a walk ends.
enum { kSpareEntries = TXC_MAX_LOG_QUEUE + 2 };

// A walk looks for a due switch once in so many entries.
enum { kStride = TXC_LINE_BYTES / TXC_TOKEN_ENTRY_BYTES };

static bool names(struct txc_log_entry entry, txc_addr line) {
  return txc_line_of(entry.addr) == line && entry.size != TXC_ENTRY_VOID;
}

// ---- The hart's registers

// A begin leaves this to the first handler that needs the log.
static struct txc_own_log* current_log(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  if (log->place.attempt == self->descriptor.attempt) return log;
  log->place.attempt = self->descriptor.attempt;
  log->length[TXC_LOG_TOKENS] = log->length[TXC_LOG_WRITES] = 0;
  log->evicted = log->walked = log->buckets = log->indexed[TXC_LOG_WRITES] = 0;
  return log;
}

uint32_t txc_log_token_limit(const struct txc_thread* self, uint32_t buckets) {
  const uint32_t room = self->machine->log_entries - kSpareEntries;
  return room > 2 * buckets ? room - 2 * buckets : 0;
}

TXC_RARE void txc_log_install(struct txc_thread* self) {
  const struct txc_own_log* log = current_log(self);
  const uint64_t limits = txc_log_limits(txc_log_token_limit(self, log->buckets),
                                         self->machine->translates, txc_log_token_limit(self, 0));
  txc_platform_operate(self->hart, TXC_OP_LOG_SET, log->place.origin,
                       txc_log_state(log->length[TXC_LOG_TOKENS], log->length[TXC_LOG_WRITES]),
                       limits);
  self->log_is_installed = log->buckets == 0;
}

void txc_log_update(struct txc_thread* self) {
  struct txc_own_log* log = current_log(self);
  const uint64_t state = txc_operate(self, TXC_OP_LOG_GET, 0, 0).data;
  if (txc_log_state_failed(state)) txc_platform_fail(self->hart, TXC_FAILURE_LOG_STORE);
  log->length[TXC_LOG_TOKENS] = txc_log_state_tokens(state);
  log->length[TXC_LOG_WRITES] = txc_log_state_stores(state);
  log->spilled = txc_log_state_spilled(state);
}

// ---- The handlers' own entries

void txc_log_write_token(struct txc_thread* self, uint32_t index, txc_addr line, uint8_t kind) {
  const struct txc_log* log = &self->log.place;
  txc_store(self, txc_log_place(log, TXC_LOG_TOKENS, index),
            txc_log_stamp(log) | (uint64_t)line << TXC_LOG_ADDRESS_LSB | kind);
}

// The token is released before its entry is voided. Otherwise a lazy clearing could discard the
// token, and this release would then take another reader's.
bool txc_log_release_if_read(struct txc_thread* self, uint32_t index, txc_addr line) {
  const struct txc_result done = txc_operate(self, TXC_OP_RELEASE, line,
                                             txc_tag_of(&self->descriptor) | TXC_OPERAND_READ_ONLY);
  if (done.status != TXC_STATUS_OK ||
      txc_tokens_kind(txc_report_tokens(done.data)) == TXC_KIND_WRITER)
    return false;
  txc_log_write_token(self, index, line, TXC_ENTRY_VOID);
  return true;
}

void txc_log_release(struct txc_thread* self, uint32_t index, txc_addr line) {
  txc_operate(self, TXC_OP_RELEASE, line, txc_tag_of(&self->descriptor));
  txc_log_write_token(self, index, line, TXC_ENTRY_VOID);
}

TXC_RARE void txc_log_note_reclaimed(struct txc_thread* self, txc_addr line) {
  txc_log_update(self);
  uint32_t* tokens = &self->log.length[TXC_LOG_TOKENS];
  if (*tokens >= txc_log_token_limit(self, self->log.buckets))
    txc_platform_fail(self->hart, TXC_FAILURE_FULL_LOG);
  txc_log_write_token(self, (*tokens)++, line, TXC_ENTRY_VOID);
  txc_log_install(self);
}

static TXC_RARE bool void_surplus(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  const txc_addr line = log->merge.line - 1;
  while (log->merge.surplus > 0 && !self->is_adopted) {
    const uint32_t index = --log->merge.unread;
    if (names(txc_log_read(self, &log->place, TXC_LOG_TOKENS, index), line)) {
      txc_log_write_token(self, index, line, TXC_ENTRY_VOID);
      --log->merge.surplus;
    }
    if (index % kStride == 0 && txc_switch_is_due(self)) return false;
  }
  log->merge.line = 0;
  return true;
}

bool txc_log_follow_merge(struct txc_thread* self) {
  return self->log.merge.line == 0 || void_surplus(self);
}

// ---- Walks

static inline __attribute__((always_inline)) int walk_back(struct txc_thread* self,
                                                           enum txc_log_part part, txc_addr line,
                                                           int most, bool counts_void) {
  const struct txc_log log = self->log.place;
  size_t index = self->log.length[part];
  int found = 0;
  while (index > 0) {
    const struct txc_log_entry entry = txc_log_read(self, &log, part, --index);
    if (txc_line_of(entry.addr) == line && (counts_void || entry.size != TXC_ENTRY_VOID) &&
        ++found == most)
      break;
    if (index % kStride == 0) txc_preemption_point(self);
  }
  self->log.walked += self->log.length[part] - index;
  txc_platform_count(self->hart, TXC_TOKENS_SELF_WALK_STEPS, self->log.length[part] - index);
  return found;
}

// Until an attempt releases a line early, a void entry too stands for a token that it holds. So the
// walk after each switch goes back only to the line's last claim, and not to its first.
bool txc_log_has_token(struct txc_thread* self, txc_addr line) {
  return walk_back(self, TXC_LOG_TOKENS, line, 1, self->descriptor.state != TXC_ATTEMPT_RELEASING);
}

bool txc_log_has_store(struct txc_thread* self, txc_addr line) {
  return walk_back(self, TXC_LOG_WRITES, line, 1, false);
}

int txc_log_count_tokens(struct txc_thread* self, txc_addr line, int most) {
  return walk_back(self, TXC_LOG_TOKENS, line, most, false);
}

static bool must_pause(struct txc_thread* self, uint32_t* free_steps) {
  if (*free_steps < kStride) return txc_switch_is_due(self);
  *free_steps -= kStride;
  return false;
}

// Returns the first entry of the stride that may name the line or lies past the log's end, or else
// the stride's end. One comparison rules both out.
static inline size_t skim(struct txc_thread* self, const struct txc_log* log,
                          enum txc_log_part part, txc_addr line, size_t index) {
  const uint64_t wanted = txc_log_stamp(log) | (uint64_t)line << TXC_LOG_ADDRESS_LSB;
  const uint64_t least = TXC_LINE_BYTES << TXC_LOG_ADDRESS_LSB;
  const size_t end = index + kStride;
#pragma GCC unroll 8
  for (; index != end; ++index) {
    const uint64_t difference = txc_log_word(self, log, part, index) ^ wanted;
    if (difference - least >= (UINT64_C(1) << TXC_LOG_ATTEMPT_LSB) - least) break;
  }
  return index;
}

static inline __attribute__((always_inline)) enum txc_search scan(struct txc_thread* self,
                                                                  struct txc_log log,
                                                                  enum txc_log_part part,
                                                                  txc_addr line, uint32_t* bookmark,
                                                                  uint32_t* free_steps) {
  size_t index = *bookmark;
  enum txc_search result = TXC_INTERRUPTED;
  do {
    const size_t end = index + kStride;
    index = skim(self, &log, part, line, index);
    if (index == end) {
      txc_platform_prefetch(self->hart, txc_log_place(&log, part, index + kStride));
      continue;
    }
    const uint64_t word = txc_load(self, txc_log_place(&log, part, index));
    const bool exists = (word ^ txc_log_stamp(&log)) >> TXC_LOG_ATTEMPT_LSB == 0;
    if (!exists || names(txc_log_entry_in(word), line)) {
      result = exists ? TXC_FOUND : TXC_ABSENT;
      break;
    }
    ++index;
  } while (!must_pause(self, free_steps));
  txc_platform_count(self->hart, TXC_TOKENS_ALL_WALK_STEPS,
                     index - *bookmark + (result == TXC_FOUND));
  *bookmark = index;
  return result;
}

enum txc_search txc_log_search(struct txc_thread* self, const struct txc_log* log,
                               enum txc_log_part part, txc_addr line, uint32_t* bookmark,
                               uint32_t* free_steps) {
  return part == TXC_LOG_TOKENS ? scan(self, *log, TXC_LOG_TOKENS, line, bookmark, free_steps)
                                : scan(self, *log, TXC_LOG_WRITES, line, bookmark, free_steps);
}
