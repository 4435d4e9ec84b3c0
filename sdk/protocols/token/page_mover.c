// Page migration (3.4): a page moves to another frame with its tokens, and no transaction notices.
#include "handlers.h"
#include "hart.h"
#include "report.h"

// From its return until the move ends, no other hart has an access to the page under way.
static void shoot_down(struct txc_thread* self, txc_addr page) {
  const txc_addr left = txc_shared(self->machine, TXC_SHOOTDOWNS_LEFT);
  txc_store(self, txc_shared(self->machine, TXC_MOVING_PAGE), page + 1);
  txc_store(self, left, self->machine->harts - 1);
  txc_fence(self);
  txc_platform_interrupt_others(self->hart);
  txc_await_zero(self, left);
}

static void move_line(struct txc_thread* self, txc_addr from, txc_addr to) {
  const uint64_t taken =
      txc_execute_with_retries(self, txc_operation(TXC_OP_EXCHANGE, from, 0)).data;
  for (txc_addr word = 0; word < TXC_LINE_BYTES; word += 8)
    txc_execute_with_retries(self,
                             txc_escape(TXC_OP_STORE, to + word, txc_load(self, from + word)));
  txc_execute_with_retries(self, txc_operation(TXC_OP_EXCHANGE, to, txc_report_tokens(taken)));
}

void txc_token_move_page(struct txc_thread* self, txc_addr page) {
  const struct txc_token_machine* machine = self->machine;
  const txc_addr spare = txc_spare_page(machine);
  // A busy buffer holds a physical address, so no lazy clearing may be under way.
  const uint32_t locks = machine->is_litetm ? TXC_LINE_LOCKS : 0;
  txc_lock(self, txc_shared(machine, TXC_PAGE_MOVER_LOCK));
  for (uint32_t lock = 0; lock < locks; ++lock)
    txc_lock(self, txc_shared(machine, TXC_FIRST_LINE_LOCK + lock));
  shoot_down(self, page);

  txc_platform_mark_moving(self->hart, page);
  for (txc_addr line = 0; line < TXC_PAGE_BYTES; line += TXC_LINE_BYTES)
    move_line(self, page + line, spare + line);
  txc_platform_trade_frames(self->hart, page, spare);

  txc_store(self, txc_shared(machine, TXC_MOVING_PAGE), 0);
  for (uint32_t lock = 0; lock < locks; ++lock)
    txc_unlock(self, txc_shared(machine, TXC_FIRST_LINE_LOCK + lock));
  txc_unlock(self, txc_shared(machine, TXC_PAGE_MOVER_LOCK));
  txc_count(self, TXC_TOKENS_PAGE_MOVES);
}

// Accesses in flight may be to the moving page, so they must finish before this hart acknowledges.
txc_addr txc_token_take_shootdown(struct txc_thread* self) {
  const txc_addr moving = txc_load(self, txc_shared(self->machine, TXC_MOVING_PAGE));
  txc_fence(self);
  txc_add(self, txc_shared(self->machine, TXC_SHOOTDOWNS_LEFT), -1);
  return moving;
}

txc_addr txc_token_await_page(struct txc_thread* self, txc_addr page) {
  for (int misses = 0;; txc_spin(self, &misses)) {
    const txc_addr moving = txc_load(self, txc_shared(self->machine, TXC_MOVING_PAGE));
    if (moving != page + 1) return moving;
  }
}
