// Sees one of the program's operations through its traps: finds whose tokens are in its
// way, and repeats it until it takes effect or its transaction aborts.
#include "conflict.h"
#include "descriptor.h"
#include "handlers.h"
#include "preemption.h"
#include "self_walk.h"

enum { kPollCycles = 20 };

// An operation that has trapped, and has yet to get through.
struct trapped {
  struct txc_thread* self;
  const struct txc_request* request;
  txc_addr line;
  bool is_transactional;
  int traps;
  uint32_t yields;  // the thread's, at the last of those traps
  bool reclaimed;   // LiteTM: a claim or a share has set a T again that a switch had evicted
  bool may_linger;  // LiteTM: the line's state may have outlived its transactions
};

static bool is_transactional(const struct txc_thread* self, const struct txc_request* request) {
  return self->depth > 0 && txc_is_access(request->op) && request->intent != TXC_INTENT_ESCAPE;
}

static enum txc_token_kind kind_in(uint64_t report) {
  return txc_tokens_kind(txc_report_tokens(report));
}

static int attribute_in(uint64_t report) { return txc_tokens_attribute(txc_report_tokens(report)); }

// ---- Steps

// This must directly follow a claim or a share: in a small cache, any other access could evict the
// line. It never yields.
static struct txc_response repeat(struct trapped* op) {
  const struct txc_response done = txc_repeat(op->self, op->request);
  if (op->reclaimed) txc_log_note_reclaimed(op->self, op->line);
  op->reclaimed = false;
  txc_log_follow_merge(op->self);
  return done;
}

static struct txc_response resolve(struct trapped* op, struct txc_conflict* conflict) {
  txc_resolve(conflict);
  return repeat(op);
}

// Trades all the line's tokens for one write token, or for none if none is this thread's. An
// attempt that has aborted may have miscounted its tokens, and a rival may have adopted it.
static bool claim(struct trapped* op, int own_tokens, uint64_t operand) {
  if (txc_must_abort(op->self)) return false;
  if (own_tokens > 0) operand |= TXC_OPERAND_KEEPS;
  if (txc_operate(op->self, TXC_OP_CLAIM, op->line, operand).status != TXC_STATUS_OK) return false;
  struct txc_own_log* log = &op->self->log;
  op->reclaimed = own_tokens > 0 && log->evicted > 0;
  if (own_tokens > 1) {
    log->merge.line = op->line + 1;
    log->merge.unread = log->length[TXC_LOG_TOKENS];
    log->merge.surplus = own_tokens - 1;
  }
  return true;
}

static void share(struct trapped* op, uint64_t operand) {
  if (op->self->is_adopted) return;
  txc_operate(op->self, TXC_OP_SHARE, op->line, operand);
  op->reclaimed = operand & TXC_OPERAND_KEEPS && op->self->log.evicted > 0;
}

// Between two tries, while another hart has stopped this one. Switches come ever more rarely: in a
// very small L2, their accesses would keep evicting the line that the stop is for.
static void pause_while_stopped(struct txc_thread* self) {
  txc_platform_pause(self->hart, kPollCycles);
  if (!txc_switch_is_due(self)) return;
  txc_extend_grace(self);
  txc_yield(self);
}

static TXC_RARE void await_end_of_stop(struct txc_thread* self) {
  const uint32_t grace = self->grace;
  while (!txc_may_go_on(self) && !txc_must_abort(self)) pause_while_stopped(self);
  self->grace = grace;
}

static TXC_RARE void await_end_of_guard(struct txc_thread* self, txc_addr line) {
  txc_count(self, TXC_TOKENS_GUARD_TRAPS);
  while (!txc_must_abort(self) && !txc_drop_guard(self, line)) {
    txc_platform_pause(self->hart, kPollCycles);
    txc_preemption_point(self);
  }
}

// Returns false if this thread is aborted first, as its winner must not wait behind it.
static TXC_RARE bool await_clearing(struct txc_thread* self, txc_addr addr) {
  txc_platform_start_timer(self, TXC_LITETM_BUSY_CYCLES);
  for (int misses = 0; !txc_must_abort(self) && txc_poll(self, addr) != 0;) txc_spin(self, &misses);
  txc_platform_stop_timer(self, TXC_LITETM_BUSY_CYCLES);
  return !txc_must_abort(self);
}

// ---- LiteTM's potential conflicts

// Returns false if this thread is aborted first.
static bool lock_line(struct trapped* op) {
  const txc_addr lock = txc_lock_of(op->self->machine, op->line);
  do {
    if (!await_clearing(op->self, lock)) return false;
  } while (!txc_compare_and_swap(op->self, lock, 0, 1));
  return true;
}

// Returns whether the line has got no busy buffer.
static bool make_busy(struct trapped* op) {
  struct txc_thread* self = op->self;
  txc_count(self, TXC_LITETM_BUSY_WALKS);
  if (!txc_report_excess(txc_operate(self, TXC_OP_BUSY, op->line, 0).data)) return false;
  txc_count(self, TXC_LITETM_EXCESS_CLEARINGS);
  txc_add(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS), 1);
  return true;
}

// No other thread has a token for the line, which is busy.
static void clear_state(struct trapped* op, int own_tokens) {
  txc_count(op->self, TXC_LITETM_LAZY_CLEARINGS);
  if (txc_is_write(op->request->op)) {
    claim(op, own_tokens, TXC_OPERAND_SOLE);
  } else {
    // A claim would leave the line Modified, and the load would pass for a store.
    txc_operate(op->self, TXC_OP_EXCHANGE, op->line, 0);
    share(op, TXC_OPERAND_SOLE);
  }
}

// Section 4.4. While the line is busy nobody gets a token for it, so what the logs say stays true.
// The handler never waits for another thread meanwhile, whose rollback may need the line.
static TXC_RARE struct txc_response clear_lazily(struct trapped* op, struct txc_conflict* conflict,
                                                 struct txc_bookmarks* bookmarks, bool has_token) {
  struct txc_thread* self = op->self;
  const int own_tokens = has_token ? txc_own_tokens(self, op->line, INT32_MAX) : 0;
  for (; lock_line(op); txc_yield(self)) {
    const bool is_excess = make_busy(op);
    const enum txc_search found = txc_walk_guarded(conflict, bookmarks);
    const bool may_pass = found != TXC_INTERRUPTED && !txc_has_rivals(conflict);
    if (found == TXC_ABSENT) clear_state(op, own_tokens);
    if (found == TXC_FOUND && may_pass) share(op, TXC_OPERAND_SOLE);
    txc_operate(self, TXC_OP_UNBUSY, op->line, 0);

    struct txc_response done = {0};
    if (may_pass) done = repeat(op);
    if (is_excess) txc_add(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS), -1);
    txc_unlock(self, txc_lock_of(self->machine, op->line));
    if (may_pass) return done;
    if (found == TXC_INTERRUPTED) continue;
    txc_resolve(conflict);
    break;
  }
  return repeat(op);
}

// A walk that only looks for rivals need not make the line busy. One that may clear tokens must,
// but has only to read what has been logged since the first.
static struct txc_response on_others_tokens(struct trapped* op, struct txc_conflict* conflict,
                                            bool has_token) {
  struct txc_bookmark room[op->self->machine->threads];
  struct txc_bookmarks bookmarks = txc_no_bookmarks(room);
  if (op->may_linger) return clear_lazily(op, conflict, &bookmarks, has_token);
  const bool held = txc_walk_all_logs(conflict, &bookmarks);
  op->may_linger = !txc_has_rivals(conflict);
  if (held && op->may_linger) return clear_lazily(op, conflict, &bookmarks, has_token);
  return resolve(op, conflict);
}

// The log has a token for the line. If the line has no others, a store needs no walk of all logs.
static bool claim_read_tokens(struct trapped* op, uint64_t report) {
  if (op->self->machine->is_one_bit) return false;  // whose claim takes any tokens for a writer's
  if (txc_report_tokens(report) != 0 && kind_in(report) != TXC_KIND_ONE_READER) return false;
  if (!txc_report_has_token(report)) return claim(op, 1, 1);
  return txc_own_tokens(op->self, op->line, 2) == 2 && claim(op, 2, 2);
}

// First the self log-walk (4.2). It ends by touching the line, which it may have evicted. The
// stores are the longer part of the log, so it reads them only if home has not told the state.
static TXC_RARE struct txc_response on_potential_conflict(struct trapped* op,
                                                          struct txc_conflict* conflict,
                                                          uint64_t report) {
  struct txc_thread* self = op->self;
  const bool is_harmless = !conflict->writes && kind_in(report) == TXC_KIND_ONE_READER;
  if (!is_harmless && txc_identify_by_hint(conflict)) return resolve(op, conflict);
  if (!op->is_transactional) return on_others_tokens(op, conflict, false);
  txc_start_self_walk(self);
  if (!txc_owns_token(self, op->line))
    return is_harmless ? repeat(op) : on_others_tokens(op, conflict, false);

  const bool told = txc_report_tokens(report) != 0 && !self->machine->is_one_bit;
  if (told ? kind_in(report) == TXC_KIND_WRITER : txc_log_has_store(self, op->line)) {
    claim(op, 1, 0);
  } else if (!conflict->writes) {
    share(op, txc_must_abort(self) ? 0 : TXC_OPERAND_KEEPS);
  } else if (!claim_read_tokens(op, report)) {
    return on_others_tokens(op, conflict, true);
  }
  txc_count(self, TXC_TOKENS_SELF_WALK_HITS);
  return repeat(op);
}

// ---- Conflicts

// TokenTM: an overflowed count can only be cleared, and no other thread may add to it meanwhile.
static TXC_RARE struct txc_response on_overflowed_count(struct trapped* op,
                                                        struct txc_conflict* conflict,
                                                        int own_tokens) {
  struct txc_thread* self = op->self;
  if (!txc_stop_others(self)) return repeat(op);
  struct txc_bookmark room[self->machine->threads];
  struct txc_bookmarks bookmarks = txc_no_bookmarks(room);
  enum txc_search found;
  while ((found = txc_walk_guarded(conflict, &bookmarks)) == TXC_INTERRUPTED) {
    for (txc_yield(self); !txc_stop_others(self); pause_while_stopped(self)) {
      if (txc_must_abort(self)) return repeat(op);
    }
  }
  if (found == TXC_ABSENT) claim(op, own_tokens, TXC_OPERAND_SOLE);
  return resolve(op, conflict);
}

// TokenTM: a store has met read tokens that may be this thread's own (3.3).
static TXC_RARE struct txc_response on_anonymous_readers(struct trapped* op,
                                                         struct txc_conflict* conflict,
                                                         uint64_t report) {
  struct txc_thread* self = op->self;
  if (txc_identify_by_hint(conflict)) return resolve(op, conflict);
  const bool is_counted = kind_in(report) != TXC_KIND_UNCOUNTED;
  const int all = (kind_in(report) == TXC_KIND_COUNTED ? attribute_in(report) : 1) +
                  (int)txc_report_has_token(report);
  int own = 0;
  if (op->is_transactional) {
    txc_start_self_walk(self);
    own = txc_own_tokens(self, op->line, is_counted ? all : INT32_MAX);
  }

  if (!is_counted) return on_overflowed_count(op, conflict, own);
  if (own == all && claim(op, own, own)) {
    txc_count(self, TXC_TOKENS_SELF_WALK_HITS);
    return repeat(op);
  }
  struct txc_bookmark room[self->machine->threads];
  struct txc_bookmarks bookmarks = txc_no_bookmarks(room);
  txc_walk_all_logs(conflict, &bookmarks);
  return resolve(op, conflict);
}

static struct txc_response on_conflict(struct trapped* op, struct txc_conflict* conflict,
                                       const struct txc_response* trap) {
  const uint64_t report = trap->data;
  if (txc_report_holders(report) != 0 || txc_report_sibling(report)) {
    txc_identify_harts(conflict, trap);
  } else if (kind_in(report) == TXC_KIND_COUNTED || kind_in(report) == TXC_KIND_UNCOUNTED ||
             (op->is_transactional && attribute_in(report) == op->self->descriptor.thread)) {
    return on_anonymous_readers(op, conflict, report);
  } else {
    txc_identify_thread(conflict, trap, attribute_in(report));
  }
  return resolve(op, conflict);
}

static bool has_several_readers(uint64_t report) {
  return kind_in(report) == TXC_KIND_UNCOUNTED ||
         (kind_in(report) == TXC_KIND_COUNTED && attribute_in(report) > 1);
}

// Any trap that needs more than a second try. Returns the response to the repeated operation.
static struct txc_response on_slow_trap(struct trapped* op, const struct txc_response* trap) {
  struct txc_thread* self = op->self;
  const enum txc_trap reason = txc_report_trap(trap->data);
  txc_platform_enter_handler(self->hart);
  if (reason == TXC_TRAP_LOG_FULL) {
    txc_log_update(self);  // which tells a failed log from a full one
    txc_platform_fail(self->hart, TXC_FAILURE_FULL_LOG);
  }
  if (reason == TXC_TRAP_STOPPED) {
    if (self->may_guard) txc_drop_guard(self, op->line);  // the stopper may be waiting for that
    await_end_of_stop(self);
    return repeat(op);
  }

  if (++op->traps > self->machine->retries) {
    // Rivals have come back while it was switched out, as a stop does not outlast a switch.
    if (op->yields != self->yields) txc_extend_grace(self);
    txc_stop_others(self);
  }
  op->yields = self->yields;
  if (reason == TXC_TRAP_GUARDED) {
    await_end_of_guard(self, op->line);
    return repeat(op);
  }
  if (reason == TXC_TRAP_BUSY) {
    txc_count(self, TXC_LITETM_BUSY_TRAPS);
    if (await_clearing(self, txc_lock_of(self->machine, op->line)))
      await_clearing(self, txc_shared(self->machine, TXC_EXCESS_CLEARINGS));
    return repeat(op);
  }

  txc_count(self, TXC_TOKENS_CONFLICTS);
  if (has_several_readers(trap->data) && txc_report_holders(trap->data) == 0) {
    txc_count(self, TXC_TOKENS_SHARED_CONFLICTS);
    op->may_linger = true;
  }
  struct txc_rival rivals[self->machine->threads];
  struct txc_conflict conflict;
  txc_conflict_init(&conflict, self, op->request, op->is_transactional, rivals);
  return reason == TXC_TRAP_CONFLICT ? on_conflict(op, &conflict, trap)
                                     : on_potential_conflict(op, &conflict, trap->data);
}

static struct txc_response on_trap(struct trapped* op, const struct txc_response* trap) {
  const enum txc_trap reason = txc_report_trap(trap->data);
  // A report from before a switch may speak of another core's L1. One from before an older access
  // got through may lack the write token that this has taken.
  const bool is_stale = trap->start < op->self->resumed ||
                        (reason == TXC_TRAP_POTENTIAL && trap->end < op->self->got_through);
  if (reason == TXC_TRAP_REPLAY || is_stale || txc_must_abort(op->self)) {
    txc_preemption_point(op->self);  // many accesses may have trapped behind the first
    return repeat(op);
  }
  txc_platform_start_timer(op->self, TXC_TOKENS_TRAP_CYCLES);
  const struct txc_response next = on_slow_trap(op, trap);
  while (!txc_log_follow_merge(op->self)) txc_yield(op->self);
  txc_platform_stop_timer(op->self, TXC_TOKENS_TRAP_CYCLES);
  return next;
}

struct txc_response txc_token_resume(struct txc_thread* self, const struct txc_request* request,
                                     struct txc_response response) {
  struct trapped op = {.self = self,
                       .request = request,
                       .line = txc_line_of(request->addr),
                       .is_transactional = is_transactional(self, request),
                       .traps = 0,
                       .yields = self->yields,
                       .reclaimed = false,
                       .may_linger = self->machine->is_one_bit};
  while (response.status == TXC_STATUS_TRAP) response = on_trap(&op, &response);
  txc_let_others_go(self);
  self->grace = 0;
  if (op.is_transactional) self->got_through = response.end;
  return response;
}
