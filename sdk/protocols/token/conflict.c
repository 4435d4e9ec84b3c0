#include "conflict.h"

#include <stddef.h>

#include "descriptor.h"
#include "ending.h"
#include "hints.h"
#include "preemption.h"

// In each turn, a guarded walk has a miss on each descriptor and at each bookmark that it passes.
// It then reads at least as many lines of entries, so that a short quantum is not all spent on
// starting.
enum { kFreeStepsPerThread = 2 * TXC_LINE_BYTES / TXC_TOKEN_ENTRY_BYTES };

void txc_conflict_init(struct txc_conflict* conflict, struct txc_thread* self,
                       const struct txc_request* access, bool is_transactional,
                       struct txc_rival* rivals) {
  conflict->self = self;
  conflict->own = is_transactional ? &self->descriptor : NULL;
  conflict->line = txc_line_of(access->addr);
  conflict->writes = txc_is_write(access->op);
  conflict->exact = conflict->hinted = conflict->walked = conflict->abandoned = false;
  conflict->is_written = false;
  conflict->yields = self->yields;
  conflict->count = 0;
  conflict->rivals = rivals;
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
  const uint64_t holders = (uint64_t)txc_report_holders(trap->data)
                           << 32 * txc_report_upper(trap->data);
  uint64_t harts = holders;
  if (txc_report_sibling(trap->data))
    harts |=
        UINT64_C(1) << (txc_platform_hart_number(self->hart) + machine->cores) % machine->harts;
  conflict->exact = txc_report_exact(trap->data);
  for (int hart = 0; harts != 0; ++hart, harts >>= 1) {
    if (harts % 2 == 0) continue;
    const bool fused = holders >> hart & 1;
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

// Unless the caller keeps others off the line, this yields in place.
static enum txc_search search(struct txc_conflict* conflict, const struct txc_log* log,
                              enum txc_log_part part, struct txc_bookmark* mark, bool is_guarded) {
  for (;; txc_yield(conflict->self)) {
    const enum txc_search result = txc_log_search(conflict->self, log, part, conflict->line,
                                                  &mark->entry[part], &conflict->free_steps);
    if (result != TXC_INTERRUPTED || is_guarded) return result;
  }
}

static bool has_logged_store(struct txc_conflict* conflict, const struct txc_descriptor* holder) {
  const struct txc_log log = txc_log_of(conflict->self, holder);
  struct txc_bookmark start = {0};
  conflict->free_steps = 0;
  conflict->is_written = search(conflict, &log, TXC_LOG_WRITES, &start, false) == TXC_FOUND;
  return conflict->is_written;
}

bool txc_identify_by_hint(struct txc_conflict* conflict) {
  struct txc_thread* self = conflict->self;
  if (!self->machine->hints) return false;
  struct txc_descriptor holder;
  const enum txc_hint_kind kind = txc_take_hint(self, conflict->line, &holder);
  if (kind == TXC_HINT_NONE) return false;
  txc_read_times(self, &holder);
  conflict->hinted =
      kind == TXC_HINT_HAS_WRITTEN || (conflict->writes && loses_to(conflict, &holder));
  if (!conflict->hinted && (conflict->writes || !has_logged_store(conflict, &holder))) return false;
  txc_count(self, TXC_TOKENS_HINTED);
  conflict->rivals[conflict->count++] = (struct txc_rival){holder, false};
  return true;
}

// Looks for a token in one log, and lists its thread as a rival if that token conflicts.
static enum txc_search walk_log(struct txc_conflict* conflict, struct txc_descriptor* holder,
                                struct txc_bookmark* mark, bool is_guarded) {
  const struct txc_log log = txc_log_of(conflict->self, holder);
  enum txc_search result = search(conflict, &log, TXC_LOG_TOKENS, mark, is_guarded);
  if (result != TXC_FOUND) return result;
  if (!conflict->writes) result = search(conflict, &log, TXC_LOG_WRITES, mark, is_guarded);
  if (result == TXC_FOUND) {
    conflict->is_written = !conflict->writes;
    txc_read_times(conflict->self, holder);
    conflict->rivals[conflict->count++] = (struct txc_rival){*holder, false};
  }
  return result == TXC_INTERRUPTED ? result : TXC_FOUND;
}

static enum txc_search abandon(struct txc_conflict* conflict) {
  conflict->count = 0;
  conflict->abandoned = true;
  return TXC_FOUND;
}

static enum txc_search walk_logs(struct txc_conflict* conflict, struct txc_bookmarks* bookmarks,
                                 bool is_guarded) {
  struct txc_thread* self = conflict->self;
  enum txc_search found = TXC_ABSENT;
  for (int thread = 0; thread < self->machine->threads; ++thread) {
    if (txc_must_abort(self)) return abandon(conflict);
    if (conflict->own != NULL && thread == conflict->own->thread) continue;
    struct txc_descriptor holder = txc_read_descriptor(self, thread);
    if (holder.state == TXC_ATTEMPT_UNUSED) break;
    if (is_guarded) conflict->free_steps += kFreeStepsPerThread;
    while (bookmarks->marked <= thread) bookmarks->of[bookmarks->marked++].attempt = 0;
    if (!txc_holds_tokens(&holder)) continue;

    struct txc_bookmark* mark = &bookmarks->of[thread];
    const bool is_replaced = mark->attempt != holder.attempt && mark->attempt != 0;
    if (mark->attempt != holder.attempt) *mark = (struct txc_bookmark){.attempt = holder.attempt};
    const int rivals = conflict->count;
    const enum txc_search result = walk_log(conflict, &holder, mark, is_guarded);
    if (result == TXC_INTERRUPTED) {
      // It has spent this turn on what others have logged since its last.
      if (thread < bookmarks->reached || is_replaced) txc_extend_grace(self);
      if (thread > bookmarks->reached) bookmarks->reached = thread;
      return result;
    }
    if (result == TXC_FOUND) found = result;
    if (conflict->count > rivals && (!conflict->writes || loses_to(conflict, &holder))) break;
  }
  return self->is_adopted ? abandon(conflict) : found;
}

struct txc_bookmarks txc_no_bookmarks(struct txc_bookmark* room) {
  return (struct txc_bookmarks){.of = room};
}

// The walk would otherwise wait for two misses of each thread, one after the other.
static void prefetch_logs(struct txc_thread* self) {
  for (int thread = 0; thread < self->machine->harts; ++thread) {
    txc_platform_prefetch(self->hart, txc_descriptor_of(self->machine, thread));
    txc_platform_prefetch(self->hart, txc_log_origin_of(self->machine, thread));
  }
}

static TXC_RARE enum txc_search timed_walk(struct txc_conflict* conflict,
                                           struct txc_bookmarks* bookmarks, bool is_guarded) {
  txc_platform_start_timer(conflict->self, TXC_TOKENS_ALL_WALK_CYCLES);
  txc_count(conflict->self, TXC_TOKENS_ALL_WALKS);
  conflict->walked = true;
  conflict->free_steps = 0;
  conflict->count = 0;
  txc_operate(conflict->self, TXC_OP_LOG_SYNC, 0, 0);
  if (conflict->yields == conflict->self->yields) prefetch_logs(conflict->self);
  const enum txc_search found = walk_logs(conflict, bookmarks, is_guarded);
  txc_platform_stop_timer(conflict->self, TXC_TOKENS_ALL_WALK_CYCLES);
  return found;
}

bool txc_walk_all_logs(struct txc_conflict* conflict, struct txc_bookmarks* bookmarks) {
  return timed_walk(conflict, bookmarks, false) == TXC_FOUND;
}

enum txc_search txc_walk_guarded(struct txc_conflict* conflict, struct txc_bookmarks* bookmarks) {
  return timed_walk(conflict, bookmarks, true);
}

// ---- Aborting the losers

static void send_signal(struct txc_conflict* conflict, const struct txc_descriptor* loser,
                        const struct txc_descriptor* winner) {
  txc_platform_operate(conflict->self->hart, TXC_OP_SIGNAL, 0,
                       txc_tag_of(loser) | (conflict->walked ? TXC_AFTER_WALK : 0),
                       winner == NULL ? 0 : 1 + winner->thread);
}

// Waits until the loser has no token for the line. Returns false if this thread is aborted first.
static bool await_end(struct txc_conflict* conflict, const struct txc_descriptor* loser) {
  struct txc_thread* self = conflict->self;
  for (int misses = 0; !txc_must_abort(self); txc_spin(self, &misses)) {
    const struct txc_descriptor now = txc_poll_descriptor(self, loser->thread);
    if (now.attempt != loser->attempt || !txc_holds_tokens(&now)) break;
    if (txc_has_handed_over(self, &now, conflict->line)) break;
    // A thread that was switched out has missed the first signal.
    if (txc_may_commit(&now)) send_signal(conflict, loser, conflict->own);
    txc_adopt(self, &now);
  }
  return !txc_must_abort(self);
}

// Aborts the rivals from `first` on. Returns false if this thread is aborted first.
static bool abort_rivals(struct txc_conflict* conflict, int first) {
  for (int i = first; i < conflict->count; ++i) {
    const struct txc_descriptor* loser = &conflict->rivals[i].descriptor;
    if (!txc_may_commit(loser)) continue;
    if (conflict->writes) txc_publish_wish(conflict->self, loser->thread, conflict->line);
    send_signal(conflict, loser, conflict->own);
  }
  for (int i = first; i < conflict->count; ++i) {
    if (!await_end(conflict, &conflict->rivals[i].descriptor)) return false;
  }
  return true;
}

// The L1 watches the line for a hart, not for a thread, so a switch ends the chance.
static bool may_narrow(const struct txc_conflict* conflict) {
  return conflict->exact && conflict->yields == conflict->self->yields;
}

static void narrow(struct txc_conflict* conflict, uint64_t flags) {
  txc_count(conflict->self, TXC_LITETM_NARROWINGS);
  txc_operate(conflict->self, TXC_OP_NARROW, conflict->line, flags);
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
static TXC_RARE void spare_one_reader(struct txc_conflict* conflict) {
  rank_fused_readers(conflict);
  if (conflict->count == 0 || !abort_rivals(conflict, 1) || !may_narrow(conflict)) return;
  const struct txc_descriptor* survivor = &conflict->rivals[0].descriptor;
  if (!txc_change_state(conflict->self, survivor, TXC_ATTEMPT_RUNNING, TXC_ATTEMPT_PINNED)) return;
  narrow(conflict, TXC_OPERAND_KEEPS);
  txc_publish_state(conflict->self, survivor, TXC_ATTEMPT_RUNNING);
}

// Under TokenTM, a line that a load cannot have names its writer by itself.
static void leave_hint(struct txc_conflict* conflict, const struct txc_descriptor* winner) {
  const struct txc_token_machine* machine = conflict->self->machine;
  if (!machine->hints || conflict->hinted || !(conflict->writes || machine->is_litetm)) return;
  txc_leave_hint(conflict->self, conflict->line, winner,
                 conflict->is_written ? TXC_HINT_HAS_WRITTEN : TXC_HINT_HOLDS);
}

static void contest(struct txc_conflict* conflict) {
  for (int i = 0; i < conflict->count; ++i) {
    const struct txc_descriptor winner = conflict->rivals[i].descriptor;
    if (!loses_to(conflict, &winner)) continue;
    if (conflict->self->machine->narrows) spare_one_reader(conflict);
    send_signal(conflict, conflict->own, &winner);
    leave_hint(conflict, &winner);
    return;
  }
  if (conflict->count > 0) txc_guard(conflict->self, conflict->line);
  if (abort_rivals(conflict, 0) && may_narrow(conflict)) narrow(conflict, 0);
}

void txc_resolve(struct txc_conflict* conflict) {
  txc_platform_start_timer(conflict->self, TXC_TOKENS_CONTEST_CYCLES);
  contest(conflict);
  txc_platform_stop_timer(conflict->self, TXC_TOKENS_CONTEST_CYCLES);
}
