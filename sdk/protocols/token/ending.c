#include "ending.h"

#include "descriptor.h"
#include "log.h"
#include "preemption.h"

enum { kStepsToAPoint = 4, kUndoBatch = 64, kLongRollback = 8 };

// The steps below return false as soon as a switch has taken the work from this thread.

static bool await_unbusy(struct txc_thread* self, txc_addr addr) {
  for (int misses = 0; self->is_ending && txc_poll(self, addr) != 0;) txc_spin(self, &misses);
  return self->is_ending;
}

// Undoes stores until `left` remain, and waits for each. One can trap only by bouncing off a busy
// line.
static TXC_RARE bool undo_one_by_one(struct txc_thread* self, const struct txc_log* log,
                                     uint32_t left) {
  while (self->remains.writes > left) {
    const uint32_t index = self->remains.writes - 1;
    const struct txc_log_entry entry = txc_log_read(self, log, TXC_LOG_WRITES, index);
    const struct txc_request store = {.op = TXC_OP_STORE,
                                      .intent = TXC_INTENT_ROLLBACK,
                                      .size = entry.size,
                                      .addr = entry.addr,
                                      .data = txc_log_old_value(self, log, index)};
    while (txc_execute_with_retries(self, &store).status == TXC_STATUS_TRAP) {
      if (!await_unbusy(self, txc_lock_of(self->machine, store.addr)) ||
          !await_unbusy(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS)))
        return false;
    }
    --self->remains.writes;
    txc_preemption_point(self);
    if (!self->is_ending) return false;
  }
  return true;
}

// The newest store is undone first, so each byte ends with its oldest value. That stays true if
// the posted stores must all be made again, as one of them has failed.
static bool undo_stores(struct txc_thread* self, const struct txc_log* log) {
  while (self->remains.writes > 0) {
    size_t left = self->remains.writes;
    bool must_yield = false;
    do {
      const struct txc_log_entry store = txc_log_read(self, log, TXC_LOG_WRITES, --left);
      txc_platform_undo(self->hart, store.addr, store.size, txc_log_old_value(self, log, left));
    } while (left % kStepsToAPoint != 0 ||
             (!(must_yield = txc_switch_is_due(self)) && left % kUndoBatch != 0));
    txc_fence(self);
    if (txc_platform_undo_has_failed(self->hart) && !undo_one_by_one(self, log, left)) return false;
    self->remains.writes = left;
    if (must_yield) txc_yield(self);
    if (!self->is_ending) return false;
  }
  return true;
}

static inline void release_token(struct txc_thread* self, txc_addr line, uint32_t tag) {
  txc_post(self, TXC_OP_RELEASE, line, tag);
}

// The hybrid bound (6.1): once a line has spilled, each token costs a store to a shared table.
static void pay_for_token(struct txc_thread* self, txc_addr line, uint32_t tag) {
  const uint32_t word = line / TXC_LINE_BYTES % TXC_HYBRID_TABLE_WORDS;
  txc_store(self, txc_hybrid_table(self->machine) + 8 * word, tag);
}

static bool release_tokens(struct txc_thread* self, const struct txc_log* log) {
  const struct txc_remains left = self->remains;
  const uint32_t tag = txc_tag_of(&self->ended);
  const bool pays = self->in_software;
  for (size_t next = left.next_token; next < left.tokens;) {
    const struct txc_log_entry token = txc_log_read(self, log, TXC_LOG_TOKENS, next++);
    if (token.size != TXC_ENTRY_VOID && token.addr + 1 != left.merged) {
      if (pays) pay_for_token(self, token.addr, tag);
      release_token(self, token.addr, tag);
    }
    if (next % kStepsToAPoint != 0) continue;
    self->remains.next_token = next;
    txc_preemption_point(self);
    if (!self->is_ending) return false;
  }
  if (left.merged != 0) release_token(self, left.merged - 1, tag);
  txc_fence(self);
  return true;
}

// A winner's store need not wait for the whole rollback of a transaction that has only read its
// line. This is no more than a shortcut, so it gives up if a switch falls due.
static TXC_RARE void hand_over_wanted_line(struct txc_thread* self) {
  const struct txc_log log = self->log.place;
  const txc_addr line = txc_read_wish(self);
  bool has_released = false;
  for (size_t index = self->remains.tokens; index-- > 0;) {
    const struct txc_log_entry token = txc_log_read(self, &log, TXC_LOG_TOKENS, index);
    if (token.addr == line && token.size != TXC_ENTRY_VOID) {
      if (!txc_log_release_if_read(self, index, line)) return;
      has_released = true;
    }
    if (index % kStepsToAPoint == 0 && txc_platform_switch_is_due(self->hart)) return;
  }
  if (!has_released) return;
  txc_count(self, TXC_TOKENS_HANDOVERS);
  txc_publish_handover(self, line);
}

// The caller has marked the attempt as ending, and has set what remains of it. The tokens go only
// once every old value is back, so nobody sees a new one.
static bool end_attempt(struct txc_thread* self, const struct txc_descriptor* attempt) {
  const struct txc_log log = txc_log_of(self, attempt);
  self->is_ending = true;
  self->ended = *attempt;
  if (!undo_stores(self, &log) || !release_tokens(self, &log)) return false;
  self->is_ending = false;
  return true;
}

struct txc_remains txc_own_remains(const struct txc_thread* self) {
  return (struct txc_remains){.writes = self->log.length[TXC_LOG_WRITES],
                              .tokens = self->log.length[TXC_LOG_TOKENS],
                              .merged = self->log.merge.line};
}

void txc_adopt(struct txc_thread* self, const struct txc_descriptor* attempt) {
  if (attempt->state != TXC_ATTEMPT_PARKED && attempt->state != TXC_ATTEMPT_PARKED_ENDING) return;
  if (!txc_change_state(self, attempt, attempt->state, TXC_ATTEMPT_ENDING)) return;
  if (attempt->state == TXC_ATTEMPT_PARKED) {
    txc_count(self, TXC_TOKENS_ADOPTIONS);
    // No hart will tell the scheduler of this abort.
    if (self->machine->schedules) txc_operate(self, TXC_OP_FORFEIT, 0, attempt->thread);
  }
  self->remains = txc_read_remains(self, attempt->thread);
  if (end_attempt(self, attempt)) txc_publish_state(self, attempt, TXC_ATTEMPT_IDLE);
}

// A switch has left the attempt to any thread. The next one will overwrite the log, so it must
// wait.
static TXC_RARE void await_own_end(struct txc_thread* self) {
  for (int misses = 0;;) {
    const struct txc_descriptor now = txc_poll_descriptor(self, self->descriptor.thread);
    if (!txc_holds_tokens(&now)) break;
    if (now.state == TXC_ATTEMPT_ENDING) txc_spin(self, &misses);
    txc_adopt(self, &now);
  }
  self->is_adopted = false;
}

bool txc_end_own_attempt(struct txc_thread* self, bool has_committed) {
  bool stayed = false;
  if (!self->is_adopted) {
    txc_log_update(self);
    self->in_software = self->machine->is_hybrid && self->log.spilled;
    if (self->in_software) txc_count(self, TXC_TOKENTM_HYBRID_TRANSACTIONS);
    txc_leave_running(self, TXC_ATTEMPT_ENDING);
    self->remains = txc_own_remains(self);
    if (has_committed) self->remains.writes = 0;
    if (!has_committed && self->remains.writes + self->remains.tokens >= kLongRollback &&
        self->remains.merged == 0)
      hand_over_wanted_line(self);
    stayed = end_attempt(self, &self->descriptor);
  }
  if (!stayed) await_own_end(self);
  self->in_software = false;
  return stayed;
}
