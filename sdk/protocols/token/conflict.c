#include "conflict.h"

#include <stddef.h>

#include "descriptor.h"
#include "log.h"
#include "transaction.h"

// The list of rivals is long, so this does not clear it.
void txc_conflict_init(struct txc_conflict* conflict, struct txc_thread* self,
                       const struct txc_request* access, bool is_transactional) {
  conflict->self = self;
  conflict->own = is_transactional ? &self->descriptor : NULL;
  conflict->line = txc_line_of(access->addr);
  conflict->writes = txc_is_write(access->op);
  conflict->exact = conflict->walked = conflict->abandoned = false;
  conflict->count = 0;
}

static bool loses_to(const struct txc_conflict* conflict, const struct txc_descriptor* rival) {
  return conflict->own != NULL && txc_may_commit(rival) && txc_is_older(rival, conflict->own);
}

// ---- Finding the rivals

static void consider(struct txc_conflict* conflict, const struct txc_response* trap, int thread,
                     bool fused) {
  struct txc_descriptor rival = txc_read_descriptor(conflict->self, thread);
  if (txc_holds_tokens(&rival) && txc_read_times(conflict->self, &rival) <= trap->end)
    conflict->rivals[conflict->count++] = (struct txc_rival){rival, fused};
}

void txc_identify_harts(struct txc_conflict* conflict, const struct txc_response* trap) {
  struct txc_thread* self = conflict->self;
  const struct txc_token_machine* machine = self->machine;
  const int sibling = (txc_platform_hart_number(self->hart) + machine->cores) % machine->harts;
  conflict->exact = txc_report_exact(trap->data);
  for (int hart = 0; hart < machine->harts; ++hart) {
    const bool fused = txc_report_holders(trap->data) >> hart & 1;
    if (!fused && !(txc_report_sibling(trap->data) && hart == sibling)) continue;
    const uint64_t running = txc_load(self, txc_running_thread_of(machine, hart));
    // If the hart has changed threads meanwhile, the next trap will have to find the holder.
    if (running >> 8 < trap->start) {
      consider(conflict, trap, (uint8_t)running ^ hart, fused && conflict->writes);
    } else {
      conflict->exact = false;
    }
  }
}

void txc_identify_thread(struct txc_conflict* conflict, const struct txc_response* trap,
                         int thread) {
  consider(conflict, trap, thread, false);
}

static bool walk_logs(struct txc_conflict* conflict) {
  struct txc_thread* self = conflict->self;
  bool held = false;
  for (int thread = 0; thread < self->machine->threads; ++thread) {
    if (txc_must_abort(self)) {
      conflict->count = 0;
      return conflict->abandoned = true;
    }
    if (conflict->own != NULL && thread == conflict->own->thread) continue;
    struct txc_descriptor rival = txc_read_descriptor(self, thread);
    if (rival.state == TXC_ATTEMPT_UNUSED) break;
    if (!txc_holds_tokens(&rival)) continue;
    const struct txc_log log = txc_log_of(self, &rival);
    if (!txc_log_shows(self, &log, TXC_LOG_TOKENS, conflict->line)) continue;
    held = true;
    if (!conflict->writes && !txc_log_shows(self, &log, TXC_LOG_WRITES, conflict->line)) continue;
    txc_read_times(self, &rival);
    conflict->rivals[conflict->count++] = (struct txc_rival){rival, false};
    if (loses_to(conflict, &rival)) break;
  }
  return held;
}

bool txc_walk_all_logs(struct txc_conflict* conflict) {
  const uint64_t start = txc_start_timing(conflict->self);
  txc_count(conflict->self, TXC_TOKENS_ALL_WALKS);
  conflict->walked = true;
  const bool held = walk_logs(conflict);
  txc_count_cycles(conflict->self, TXC_TOKENS_ALL_WALK_CYCLES, start);
  return held;
}

// ---- Aborting the losers

static void send_signal(struct txc_conflict* conflict, const struct txc_descriptor* loser,
                        const struct txc_descriptor* winner) {
  struct txc_request request =
      txc_operation(TXC_OP_SIGNAL, 0, txc_tag_of(loser) | (conflict->walked ? TXC_AFTER_WALK : 0));
  request.expected = winner == NULL ? 0 : 1 + winner->thread;
  txc_execute(conflict->self, request);
}

// Returns false if this thread is aborted first.
static bool await_end(struct txc_conflict* conflict, const struct txc_descriptor* loser) {
  struct txc_thread* self = conflict->self;
  for (int misses = 0; !txc_must_abort(self); txc_spin(self, &misses)) {
    const struct txc_descriptor now = txc_read_descriptor(self, loser->thread);
    if (now.attempt != loser->attempt || !txc_holds_tokens(&now)) break;
    // A thread that was switched out has missed the first signal.
    if (txc_may_commit(&now)) send_signal(conflict, loser, conflict->own);
    if (now.state == TXC_ATTEMPT_PARKED &&
        txc_change_state(self, &now, TXC_ATTEMPT_PARKED, TXC_ATTEMPT_ENDING)) {
      txc_count(self, TXC_TOKENS_ADOPTIONS);
      txc_undo_parked(self, &now);
    }
  }
  return !txc_must_abort(self);
}

// Aborts the rivals from `first` on. Returns false if this thread is aborted first.
static bool abort_rivals(struct txc_conflict* conflict, int first) {
  for (int i = first; i < conflict->count; ++i) {
    const struct txc_descriptor* loser = &conflict->rivals[i].descriptor;
    if (txc_may_commit(loser)) send_signal(conflict, loser, conflict->own);
  }
  for (int i = first; i < conflict->count; ++i) {
    if (!await_end(conflict, &conflict->rivals[i].descriptor)) return false;
  }
  return true;
}

static void narrow(struct txc_conflict* conflict, uint64_t flags) {
  txc_count(conflict->self, TXC_LITETM_NARROWINGS);
  txc_execute(conflict->self, txc_operation(TXC_OP_NARROW, conflict->line, flags));
}

static bool outranks(const struct txc_descriptor* one, const struct txc_descriptor* other) {
  return txc_may_commit(one) != txc_may_commit(other) ? txc_may_commit(one)
                                                      : txc_is_older(one, other);
}

// Leaves only the fused rivals in the list, with the one that most deserves to survive first.
static void rank_fused_readers(struct txc_conflict* conflict) {
  struct txc_rival* rivals = conflict->rivals;
  int ranked = 0;
  for (int i = 0; i < conflict->count; ++i) {
    const struct txc_rival reader = rivals[i];
    if (!reader.fused) continue;
    int place = ranked++;
    for (; place > 0 && outranks(&reader.descriptor, &rivals[place - 1].descriptor); --place)
      rivals[place] = rivals[place - 1];
    rivals[place] = reader;
  }
  conflict->count = ranked;
}

// A T' bit can stand for only one reader (4.2), so all but the oldest must abort. Until the
// narrowing, home records several readers and ignores their releases. The survivor is pinned, so
// that it cannot release its token before the narrowing.
static void spare_one_reader(struct txc_conflict* conflict) {
  rank_fused_readers(conflict);
  if (conflict->count == 0 || !abort_rivals(conflict, 1) || !conflict->exact) return;
  const struct txc_descriptor* survivor = &conflict->rivals[0].descriptor;
  if (!txc_change_state(conflict->self, survivor, TXC_ATTEMPT_RUNNING, TXC_ATTEMPT_PINNED)) return;
  narrow(conflict, TXC_OPERAND_KEEPS);
  txc_publish_state(conflict->self, survivor, TXC_ATTEMPT_RUNNING);
}

static void contest(struct txc_conflict* conflict) {
  for (int i = 0; i < conflict->count; ++i) {
    const struct txc_descriptor winner = conflict->rivals[i].descriptor;
    if (!loses_to(conflict, &winner)) continue;
    if (conflict->self->machine->is_litetm) spare_one_reader(conflict);
    send_signal(conflict, conflict->own, &winner);
    return;
  }
  if (abort_rivals(conflict, 0) && conflict->exact) narrow(conflict, 0);
}

void txc_resolve(struct txc_conflict* conflict) {
  const uint64_t start = txc_start_timing(conflict->self);
  contest(conflict);
  txc_count_cycles(conflict->self, TXC_TOKENS_CONTEST_CYCLES, start);
}
