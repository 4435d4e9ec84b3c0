// Page migration (3.4): a page moves to another frame with its tokens, and no transaction notices.
#include "handlers.h"
#include "preemption.h"
#include "report.h"

static void unlock_all(struct txc_thread* self, uint32_t line_locks) {
  for (uint32_t lock = 0; lock < line_locks; ++lock)
    txc_unlock(self, txc_shared(self->machine, TXC_FIRST_LINE_LOCK + lock));
  txc_unlock(self, txc_shared(self->machine, TXC_PAGE_MOVER_LOCK));
}

// Returns false if a switch falls due while it waits.
static bool try_lock(struct txc_thread* self, uint32_t line) {
  const txc_addr lock = txc_shared(self->machine, line);
  while (!txc_compare_and_swap(self, lock, 0, 1)) {
    for (int misses = 0; txc_poll(self, lock) != 0; txc_back_off(self, &misses)) {
      if (txc_switch_is_due(self)) return false;
    }
  }
  return true;
}

// The same, and it then holds none.
static bool try_lock_all(struct txc_thread* self, uint32_t line_locks) {
  if (!try_lock(self, TXC_PAGE_MOVER_LOCK)) return false;
  for (uint32_t held = 0; held < line_locks; ++held) {
    if (try_lock(self, TXC_FIRST_LINE_LOCK + held)) continue;
    unlock_all(self, held);
    txc_extend_grace(self);
    return false;
  }
  return true;
}

// From its return until the move ends, no other hart has an access to the page under way.
static void shoot_down(struct txc_thread* self, txc_addr page) {
  const txc_addr left = txc_shared(self->machine, TXC_SHOOTDOWNS_LEFT);
  txc_store(self, txc_shared(self->machine, TXC_MOVING_PAGE), page + 1);
  txc_store(self, left, self->machine->harts - 1);
  txc_fence(self);
  txc_platform_interrupt_others(self->hart);
  for (int misses = 0; txc_poll(self, left) != 0;) txc_back_off(self, &misses);
}

static void move_line(struct txc_thread* self, txc_addr from, txc_addr to) {
  const uint64_t taken = txc_operate(self, TXC_OP_EXCHANGE, from, 0).data;
  for (txc_addr word = 0; word < TXC_LINE_BYTES; word += 8) {
    const uint64_t value = txc_operate(self, TXC_OP_LOAD, from + word, 0).data;
    txc_operate(self, TXC_OP_STORE, to + word, value);
  }
  txc_operate(self, TXC_OP_EXCHANGE, to, txc_report_tokens(taken));
}

void txc_token_move_page(struct txc_thread* self, txc_addr page) {
  const struct txc_token_machine* machine = self->machine;
  const txc_addr spare = txc_spare_page(machine);
  // A busy buffer holds a physical address, so no lazy clearing may be under way.
  const uint32_t locks = machine->is_litetm ? TXC_LINE_LOCKS : 0;
  while (!try_lock_all(self, locks)) txc_yield(self);
  self->grace = 0;
  shoot_down(self, page);

  txc_platform_mark_moving(self->hart, page);
  for (txc_addr line = 0; line < TXC_PAGE_BYTES; line += TXC_LINE_BYTES)
    move_line(self, page + line, spare + line);
  txc_platform_trade_frames(self->hart, page, spare);

  txc_store(self, txc_shared(machine, TXC_MOVING_PAGE), 0);
  unlock_all(self, locks);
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
  for (int misses = 0;; txc_back_off(self, &misses)) {
    const txc_addr moving = txc_poll(self, txc_shared(self->machine, TXC_MOVING_PAGE));
    if (moving != page + 1) return moving;
  }
}
