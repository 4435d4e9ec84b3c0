// Gives up the tokens of a line that the transaction has only read.
#include "descriptor.h"
#include "handlers.h"
#include "index.h"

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

// If the attempt is aborted meanwhile, this leaves the tokens to the rollback.
static void release_read_tokens(struct txc_thread* self, txc_addr line) {
  txc_log_update(self);
  if (self->log.length[TXC_LOG_TOKENS] == 0 || !txc_index_tokens(self)) return;
  // Else a narrowing or a hint could count on a token that is gone.
  if (self->descriptor.state != TXC_ATTEMPT_RELEASING)
    txc_leave_running(self, TXC_ATTEMPT_RELEASING);
  self->descriptor.state = TXC_ATTEMPT_RELEASING;
  // What LiteTM takes for a write token may be a reader's, which only the log can tell.
  if (txc_index_visit(self, line, release_if_read) > 0 && self->machine->is_litetm &&
      txc_index_writes(self))
    txc_index_visit(self, line, release_unless_flagged);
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
