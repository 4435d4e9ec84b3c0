// The handlers that take a thread off its hart, and put it on one.
#include "descriptor.h"
#include "ending.h"
#include "handlers.h"
#include "log.h"

// The next thread would take a T bit for its own, and LiteTM cannot always turn one into a T'
// (4.5). Each T that has been set since the last switch has an entry since then, if only a void
// one.
static void evict_own_lines(struct txc_thread* self) {
  struct txc_own_log* log = &self->log;
  for (; log->evicted < log->length[TXC_LOG_TOKENS]; ++log->evicted) {
    const txc_addr line = txc_log_read(self, &log->place, TXC_LOG_TOKENS, log->evicted).addr;
    txc_post(self, TXC_OP_EVICT, line, 0);
  }
}

// Another thread may take an attempt over only once the hart has none of its tokens. The save also
// ends the hart's reservation, and makes it forget a trap, so every switch needs one.
void txc_token_switch_out(struct txc_thread* self) {
  const bool runs = self->depth > 0 && !self->is_adopted;
  const bool ends_own = self->is_ending && self->ended.thread == self->descriptor.thread;
  if (runs) txc_log_update(self);
  if (self->machine->is_litetm && (runs || ends_own)) evict_own_lines(self);
  self->context = txc_operate(self, TXC_OP_SAVE, 0, 0).data;
  if (self->is_ending) {
    self->is_ending = false;
    txc_publish_remains(self, self->ended.thread, self->remains);
    txc_publish_state(self, &self->ended, TXC_ATTEMPT_PARKED_ENDING);
  }
  if (runs) {
    txc_count(self, TXC_TOKENS_SWITCHES);
    self->is_parked = true;
    txc_publish_remains(self, self->descriptor.thread, txc_own_remains(self));
    txc_leave_running(self, TXC_ATTEMPT_PARKED);
  }
  txc_fence(self);
}

void txc_token_switch_in(struct txc_thread* self, void* hart) {
  const struct txc_descriptor* own = &self->descriptor;
  const int number = txc_platform_hart_number(hart);
  self->hart = hart;
  self->log_is_installed = false;
  // The exclusive or makes a word of zeros right for the thread that each hart starts with.
  txc_store(self, txc_running_thread_of(self->machine, number),
            txc_platform_clock(hart) << 8 | (own->thread ^ number));
  txc_fence(self);
  if (!self->is_parked) return;
  self->is_parked = false;
  self->is_adopted = !txc_change_state(self, own, TXC_ATTEMPT_PARKED, own->state);
  if (self->is_adopted) return;
  txc_log_install(self);
  txc_operate(self, TXC_OP_RESTORE, 0, self->context);
}
