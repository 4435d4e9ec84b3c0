#include "ending.h"

#include "descriptor.h"
#include "log.h"
#include "preemption.h"

// The steps below return false as soon as a switch has taken the work from this thread.

static bool await_unbusy(struct txc_thread* self, txc_addr addr) {
  for (int misses = 0; self->is_ending && txc_load(self, addr) != 0;) txc_spin(self, &misses);
  return self->is_ending;
}

static bool undo_store(struct txc_thread* self, const struct txc_log* log, uint32_t index) {
  const struct txc_log_entry entry = txc_log_read(self, log, TXC_LOG_WRITES, index);
  const struct txc_request store = {.op = TXC_OP_STORE,
                                    .intent = TXC_INTENT_ROLLBACK,
                                    .size = entry.size,
                                    .addr = entry.addr,
                                    .data = txc_log_old_value(self, log, index)};
  // It can trap only by bouncing off a busy line.
  while (txc_execute_with_retries(self, store).status == TXC_STATUS_TRAP) {
    if (!await_unbusy(self, txc_lock_of(self->machine, store.addr)) ||
        !await_unbusy(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS)))
      return false;
  }
  return true;
}

static void release_token(struct txc_thread* self, txc_addr line) {
  txc_post(self, txc_operation(TXC_OP_RELEASE, line, txc_tag_of(&self->ended)));
}

// The newest store is undone first. The tokens go only once every old value is back, so nobody sees
// a new one.
static bool work_off(struct txc_thread* self) {
  const struct txc_log log = txc_log_of(self, &self->ended);
  struct txc_remains* left = &self->remains;
  while (left->writes > 0) {
    if (!undo_store(self, &log, left->writes - 1)) return false;
    --left->writes;
    txc_preemption_point(self);
    if (!self->is_ending) return false;
  }
  while (left->next_token < left->tokens) {
    const struct txc_log_entry token = txc_log_read(self, &log, TXC_LOG_TOKENS, left->next_token++);
    if (token.size != TXC_ENTRY_VOID && token.addr + 1 != left->merged)
      release_token(self, token.addr);
    txc_preemption_point(self);
    if (!self->is_ending) return false;
  }
  if (left->merged != 0) release_token(self, left->merged - 1);
  txc_fence(self);
  return true;
}

// The caller has marked the attempt as ending.
static bool end_attempt(struct txc_thread* self, const struct txc_descriptor* attempt,
                        struct txc_remains remains) {
  self->is_ending = true;
  self->ended = *attempt;
  self->remains = remains;
  if (!work_off(self)) return false;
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
    if (self->machine->schedules)
      txc_execute(self, txc_operation(TXC_OP_FORFEIT, 0, attempt->thread));
  }
  if (end_attempt(self, attempt, txc_read_remains(self, attempt->thread)))
    txc_publish_state(self, attempt, TXC_ATTEMPT_IDLE);
}

bool txc_end_own_attempt(struct txc_thread* self, bool has_committed) {
  if (!self->is_adopted) {
    struct txc_remains remains = txc_own_remains(self);
    if (has_committed) remains.writes = 0;
    txc_leave_running(self, TXC_ATTEMPT_ENDING);
    if (end_attempt(self, &self->descriptor, remains)) return true;
  }
  // The next attempt will overwrite the log, so it must wait.
  for (int misses = 0;;) {
    const struct txc_descriptor now = txc_read_descriptor(self, self->descriptor.thread);
    if (!txc_holds_tokens(&now)) break;
    if (now.state == TXC_ATTEMPT_ENDING) txc_spin(self, &misses);
    txc_adopt(self, &now);
  }
  self->is_adopted = false;
  return false;
}
