// The handlers that take a thread off its hart, and put it on one.
#include "descriptor.h"
#include "handlers.h"
#include "log.h"

// The next thread would take a T bit for its own, and LiteTM cannot always turn one into a T'
// (4.5).
static void evict_own_lines(struct txc_thread* self) {
  for (uint32_t index = 0; index < self->log.length[TXC_LOG_TOKENS]; ++index) {
    const struct txc_log_entry token = txc_log_read(self, &self->log, TXC_LOG_TOKENS, index);
    if (token.size != TXC_ENTRY_VOID) txc_post(self, txc_escape(TXC_OP_EVICT, token.addr, 0));
  }
}

void txc_token_switch_out(struct txc_thread* self) {
  if (self->depth == 0) return;
  txc_count(self, TXC_TOKENS_SWITCHES);
  if (self->machine->is_litetm) evict_own_lines(self);
  self->context = txc_execute(self, txc_operation(TXC_OP_SAVE, 0, 0)).data;
  self->is_parked = true;
  txc_leave_running(self, TXC_ATTEMPT_PARKED);
}

void txc_token_switch_in(struct txc_thread* self, void* hart) {
  const struct txc_descriptor* own = &self->descriptor;
  const int number = txc_platform_hart_number(hart);
  self->hart = hart;
  // The exclusive or makes a word of zeros right for the thread that each hart starts with.
  txc_store(self, txc_running_thread_of(self->machine, number),
            txc_platform_clock(hart) << 8 | (own->thread ^ number));
  txc_fence(self);
  if (!self->is_parked) return;
  self->is_parked = false;
  if (txc_change_state(self, own, TXC_ATTEMPT_PARKED, own->state)) {
    txc_execute(self, txc_operation(TXC_OP_RESTORE, 0, self->context));
    return;
  }
  for (int misses = 0;; txc_spin(self, &misses)) {
    const struct txc_descriptor now = txc_read_descriptor(self, own->thread);
    if (!txc_holds_tokens(&now)) break;
  }
  self->aborted = true;
  self->cause = TXC_CAUSE_CONFLICT;
  self->depth = 0;
}
