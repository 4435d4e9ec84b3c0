// The handlers that begin a thread's transactions, and that end them.
#include "transaction.h"

#include "descriptor.h"
#include "handlers.h"
#include "log.h"

static void release_tokens(struct txc_thread* self, const struct txc_log* log,
                           const struct txc_descriptor* owner) {
  for (uint32_t index = 0; index < log->length[TXC_LOG_TOKENS]; ++index) {
    const struct txc_log_entry token = txc_log_read(self, log, TXC_LOG_TOKENS, index);
    if (token.size != TXC_ENTRY_VOID)
      txc_post(self, txc_operation(TXC_OP_RELEASE, token.addr, txc_tag_of(owner)));
  }
  txc_fence(self);
}

// The newest store is undone first. The tokens go only once every old value is back, so nobody sees
// a new one.
static void undo(struct txc_thread* self, const struct txc_log* log,
                 const struct txc_descriptor* owner) {
  for (uint32_t index = log->length[TXC_LOG_WRITES]; index-- > 0;) {
    const struct txc_log_entry entry = txc_log_read(self, log, TXC_LOG_WRITES, index);
    if (!entry.exists) continue;
    const struct txc_request store = {.op = TXC_OP_STORE,
                                      .intent = TXC_INTENT_ROLLBACK,
                                      .size = entry.size,
                                      .addr = entry.addr,
                                      .data = txc_log_old_value(self, log, index)};
    // It can trap only by bouncing off a busy line.
    while (txc_execute_with_retries(self, store).status == TXC_STATUS_TRAP) {
      txc_await_zero(self, txc_lock_of(self->machine, store.addr));
      txc_await_zero(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS));
    }
  }
  release_tokens(self, log, owner);
}

// A log-walk stops at the first unused descriptor. So a thread puts its own descriptor and all
// lower ones into use before it takes a token.
static void start_using_descriptor(struct txc_thread* self) {
  const int first = self->machine->harts;
  const int own = self->descriptor.thread;
  if (own < first || txc_read_descriptor(self, own).state != TXC_ATTEMPT_UNUSED) return;
  for (struct txc_descriptor lower = {.thread = first}; lower.thread <= own; ++lower.thread)
    txc_change_state(self, &lower, TXC_ATTEMPT_UNUSED, TXC_ATTEMPT_IDLE);
}

void txc_token_init(struct txc_thread* self, const struct txc_token_machine* machine, int id,
                    void* hart) {
  *self = (struct txc_thread){.machine = machine, .hart = hart, .descriptor = {.thread = id}};
}

struct txc_response txc_token_begin(struct txc_thread* self, bool is_retry) {
  struct txc_descriptor* own = &self->descriptor;
  const bool outermost = self->depth == 0;
  const bool keeps_age = is_retry && self->unfinished;
  const uint32_t last_attempt = own->attempt;
  if (last_attempt == 0) start_using_descriptor(self);
  if (outermost) own->attempt = last_attempt == TXC_LAST_ATTEMPT ? 1 : last_attempt + 1;
  const struct txc_response done = txc_execute(
      self, txc_operation(TXC_OP_BEGIN, 0, txc_tag_of(own) | (keeps_age ? TXC_KEEPS_AGE : 0)));
  const bool must_wait = done.status == TXC_STATUS_TRAP;
  if (done.status == TXC_STATUS_OK) ++self->depth;
  if (must_wait) own->attempt = last_attempt;
  if (!outermost || must_wait) return done;

  if (!keeps_age) own->age = done.end;
  own->state = TXC_ATTEMPT_RUNNING;
  self->unfinished = true;
  self->in_software = false;
  self->log = txc_log_of(self, own);
  txc_publish_times(self, done.end);
  txc_publish_state(self, own, TXC_ATTEMPT_RUNNING);
  return done;
}

struct txc_response txc_token_commit(struct txc_thread* self) {
  const struct txc_response done = txc_execute(self, txc_operation(TXC_OP_COMMIT, 0, 0));
  if (done.status != TXC_STATUS_OK || --self->depth > 0) return done;
  self->unfinished = false;
  const bool tokens_have_moved = done.data != 0;
  if (tokens_have_moved) {
    const uint64_t start = txc_start_timing(self);
    txc_count(self, TXC_TOKENS_SLOW_COMMITS);
    txc_spend(self, TXC_HANDLER_CYCLES);
    txc_leave_running(self, TXC_ATTEMPT_ENDING);
    release_tokens(self, &self->log, &self->descriptor);
    txc_count_cycles(self, TXC_TOKENS_ENDING_CYCLES, start);
  }
  txc_publish_state(self, &self->descriptor, TXC_ATTEMPT_IDLE);
  return done;
}

void txc_token_roll_back(struct txc_thread* self) {
  const uint64_t start = txc_start_timing(self);
  self->aborted = true;
  self->cause = txc_platform_abort_cause(self->hart);
  self->depth = 0;
  txc_spend(self, TXC_HANDLER_CYCLES);
  txc_leave_running(self, TXC_ATTEMPT_ENDING);
  undo(self, &self->log, &self->descriptor);
  txc_publish_state(self, &self->descriptor, TXC_ATTEMPT_IDLE);
  txc_execute(self, txc_operation(TXC_OP_ABORT_ACK, 0, 0));
  txc_count_cycles(self, TXC_TOKENS_ENDING_CYCLES, start);
}

void txc_undo_parked(struct txc_thread* self, const struct txc_descriptor* parked) {
  // No hart will tell the scheduler of this abort.
  if (self->machine->schedules) txc_execute(self, txc_operation(TXC_OP_FORFEIT, 0, parked->thread));
  struct txc_log log = txc_log_of(self, parked);
  txc_log_find_lengths(self, &log);
  undo(self, &log, parked);
  txc_publish_state(self, parked, TXC_ATTEMPT_UNDONE);
}
