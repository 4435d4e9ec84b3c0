// The handlers that begin a thread's transactions, and that end them.
#include "descriptor.h"
#include "ending.h"
#include "handlers.h"
#include "log.h"

// A log-walk stops at the first unused descriptor. So a thread puts its own descriptor and all
// lower ones into use before it takes a token.
static TXC_RARE void start_using_descriptor(struct txc_thread* self) {
  const int first = self->machine->harts;
  const int own = self->descriptor.thread;
  if (own < first || txc_read_descriptor(self, own).state != TXC_ATTEMPT_UNUSED) return;
  for (struct txc_descriptor lower = {.thread = first}; lower.thread <= own; ++lower.thread)
    txc_change_state(self, &lower, TXC_ATTEMPT_UNUSED, TXC_ATTEMPT_IDLE);
}

void txc_token_init(struct txc_thread* self, const struct txc_token_machine* machine, int id,
                    void* hart) {
  *self = (struct txc_thread){.machine = machine, .hart = hart, .descriptor = {.thread = id}};
  self->log.place = txc_log_of(self, &self->descriptor);
}

enum txc_status txc_token_begin(struct txc_thread* self, bool is_retry) {
  struct txc_descriptor* own = &self->descriptor;
  const bool outermost = self->depth == 0;
  const bool keeps_age = is_retry && self->unfinished;
  const uint32_t last_attempt = own->attempt;
  if (last_attempt == 0) start_using_descriptor(self);
  if (outermost) own->attempt = txc_attempt_after(last_attempt);
  if (outermost && !self->log_is_installed) txc_log_install(self);
  const struct txc_response done = txc_execute(
      self, txc_operation(TXC_OP_BEGIN, 0, txc_tag_of(own) | (keeps_age ? TXC_KEEPS_AGE : 0)));
  const bool must_wait = done.status == TXC_STATUS_TRAP;
  if (done.status == TXC_STATUS_OK) ++self->depth;
  if (must_wait) own->attempt = last_attempt;
  if (!outermost || must_wait) return done.status;

  if (!keeps_age) own->age = done.end;
  own->state = TXC_ATTEMPT_RUNNING;
  self->unfinished = true;
  txc_publish_times(self, done.end);
  txc_publish_state(self, own, TXC_ATTEMPT_RUNNING);
  txc_fence(self);  // whoever meets one of its tokens must find it running
  return done.status;
}

static TXC_RARE void commit_slowly(struct txc_thread* self) {
  txc_platform_start_timer(self, TXC_TOKENS_ENDING_CYCLES);
  txc_count(self, TXC_TOKENS_SLOW_COMMITS);
  txc_platform_enter_handler(self->hart);
  if (txc_end_own_attempt(self, true)) txc_publish_state(self, &self->descriptor, TXC_ATTEMPT_IDLE);
  txc_platform_stop_timer(self, TXC_TOKENS_ENDING_CYCLES);
}

enum txc_status txc_token_commit(struct txc_thread* self) {
  const struct txc_response done = txc_execute(self, txc_operation(TXC_OP_COMMIT, 0, 0));
  if (done.status != TXC_STATUS_OK || --self->depth > 0) return done.status;
  self->unfinished = false;
  const bool tokens_have_moved = done.data != 0;
  if (tokens_have_moved) {
    commit_slowly(self);
  } else {
    txc_publish_state(self, &self->descriptor, TXC_ATTEMPT_IDLE);
  }
  return TXC_STATUS_OK;
}

void txc_token_roll_back(struct txc_thread* self) {
  txc_platform_start_timer(self, TXC_TOKENS_ENDING_CYCLES);
  self->aborted = true;
  self->cause = self->is_adopted ? TXC_CAUSE_CONFLICT : txc_platform_abort_cause(self->hart);
  self->depth = 0;
  txc_platform_enter_handler(self->hart);
  if (txc_end_own_attempt(self, false)) {
    txc_publish_state(self, &self->descriptor, TXC_ATTEMPT_IDLE);
    txc_operate(self, TXC_OP_ABORT_ACK, 0, 0);
  }
  txc_platform_stop_timer(self, TXC_TOKENS_ENDING_CYCLES);
}
