#include "verif/protocols/token/oracle.hpp"

#include <fmt/format.h>

#include <numeric>
#include <utility>

#include "tb/machine/counter_names.hpp"
#include "tb/machine/trace_fields.hpp"

namespace txc {
namespace {

using Stage = TokenAttempt::Stage;

constexpr int kDeepestTokenNest = 255;
// Once an access has stopped the other threads, little can make it trap again.
constexpr int kMostTrapsPastThreshold = 1000;

bool is_handlers(const Request& request) {
  return is_token_op(request.op) || request.intent == Intent::kRollback ||
         request.intent == Intent::kEscape;
}

bool is_read_only(const Request& release) { return (release.data & TXC_OPERAND_READ_ONLY) != 0; }

}  // namespace

TokenOracle::TokenOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard)
    : Oracle(machine, scoreboard),
      view_(view),
      committed_(scoreboard.golden().memory()),
      tokens_(machine, view, attempts_),
      logs_(machine.config().requesters()),
      layout_(token_machine(machine.config())),
      harts_(machine.config().requesters()),
      threads_(harts_.size()),
      counts_{{counter::kAbortsApproximation, 0},
              {counter::kTokensMisses, 0},
              {counter::kTokensOwnMisses, 0},
              {counter::kTokensSlowAborts, 0}} {
  std::iota(threads_.begin(), threads_.end(), 0);
}

void TokenOracle::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kLog || trace.kind == Trace::Kind::kLogError)
    follow_log_store(cycle, trace);
  if (trace.kind == Trace::Kind::kLock && trace.value != 0 &&
      LockReason(trace).origin == Origin::kPlain && LockReason(trace).kind <= RequestKind::kGetM) {
    count_miss(trace.unit, machine().pages().virtual_of(trace.addr));
  }
}

void TokenOracle::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  // A signal takes effect after the cycle's other instructions.
  for (const Operation& signal : std::exchange(signals_, {})) judge_signal(signal);
  Oracle::on_cycle(cycle, inputs, outputs);
  tokens_.check_changes();
}

std::vector<const Attempt*> TokenOracle::open_attempts() const {
  std::vector<const Attempt*> open;
  for (const TokenAttempt& attempt : attempts_.all()) {
    if (attempt.needs_tokens()) open.push_back(&attempt.attempt);
  }
  return open;
}

void TokenOracle::judge(const Operation& operation) {
  const Request& request = operation.request;
  HartState& hart = harts_.at(hart_of(operation));
  if (operation.is_barrier()) logs_.check_barrier(hart_of(operation), operation);
  if (operation.is_irrevocable()) return judge_irrevocable(operation, hart);
  follow_modified(operation);
  if (is_handlers(request)) return judge_handler(operation, hart);
  if (!is_well_formed(request) || request.op == Op::kPeek)
    return judge_instruction(operation, hart);
  if (operation.status == Status::kTrap) return note_trap(operation, hart);

  const auto trapped =
      std::ranges::find(hart.trapped_accesses, line_of(request.addr), &TrappedAccess::line);
  // A fresh access that is refused may have come behind one that has trapped.
  if (is_access(request.op) && request.intent == Intent::kRepeat &&
      trapped != hart.trapped_accesses.end())
    hart.trapped_accesses.erase(trapped);
  // An access that was under way when the abort came still takes effect, and is rolled back.
  if (operation.status != Status::kAbort || !hart.pending) judge_access(operation, hart);
}

void TokenOracle::judge_irrevocable(const Operation& operation, HartState& hart) {
  if (is_handlers(operation.request) || hart.attempt == nullptr)
    return require_irrevocable(operation, "it is outside any transaction");
  require(operation, Status::kAbort, "a transaction is open, or has aborted");
  if (hart.pending) return;
  hart.attempt->stage = Stage::kDoomed;
  hart.pending = hart.attempt->cause = Cause::kOther;
}

// A core can have a line Modified from its own store, even one that traps, until another core's
// access takes effect.
void TokenOracle::follow_modified(const Operation& operation) {
  const Op op = operation.request.op;
  if (!is_access(op) && op != Op::kClaim) return;
  const Addr line = line_of(operation.request.addr);
  std::bitset<kMaxCores>& cores = may_be_modified_[line];
  if (operation.status == Status::kOk) cores &= only(operation.core);
  if (is_load(op)) return;
  cores.set(operation.core);
  for (TokenAttempt* user : attempts_.users(line)) {
    TokenAttempt::Use& use = user->lines.at(line);
    if (user->hart && *user->hart % machine().config().cores == operation.core && !use.is_empty())
      use.looks_written = true;
  }
}

// The first hart to ask stops the others, until it lets them go.
void TokenOracle::follow_stop(const Operation& stop) {
  if (stop.request.data != 0) {
    stopper_ = stopper_.value_or(hart_of(stop));
  } else if (stopper_ == hart_of(stop)) {
    stopper_.reset();
    stop_ended_ = stop.end;
  }
}

void TokenOracle::judge_handler(const Operation& operation, HartState& hart) {
  const Request& request = operation.request;
  if (request.op == Op::kRelease) judge_release(operation, hart);
  if ((request.op == Op::kShare || request.op == Op::kClaim) && operation.status == Status::kOk &&
      operation.data != 0) {
    throw Failure(operation.place(operation.end), "result of " + describe(request), "0",
                  fmt::format("{:#x}", operation.data));
  }
  if (!is_escape(request) || page_of(request.addr) == kSparePage ||
      machine().pages().is_moving(request.addr))
    return;
  if (!is_well_formed(request) || request.op == Op::kPeek) return Oracle::judge(operation);
  if (took_effect(operation) && !reads_uncommitted_line(request)) scoreboard().plain(operation);
  if (request.op != Op::kStore) return;
  follow_running_thread(operation);
  follow_descriptor(operation);
}

// A thread that comes back with no transaction needs no restore, so only this store shows it.
void TokenOracle::follow_running_thread(const Operation& store) {
  const int hart = hart_of(store);
  if (store.request.addr != txc_running_thread_of(&layout_, hart)) return;
  threads_.at(hart) = static_cast<std::uint8_t>(store.request.data) ^ hart;
  const auto left = switched_out_.find(threads_[hart]);
  if (left != switched_out_.end() && left->second.attempt == nullptr) resume_handler(hart);
}

// A handler that was preempted goes on with the accesses that had trapped.
void TokenOracle::resume_handler(int hart) {
  const auto left = switched_out_.extract(threads_.at(hart));
  if (!left) return;
  harts_[hart].trapped_accesses = left.mapped().trapped_accesses;
  harts_[hart].in_release_handler = left.mapped().in_release_handler;
  harts_[hart].releasing = left.mapped().releasing;
}

// The store that marks an attempt as idle tells the other threads that it has ended. If its hart
// has an abort to acknowledge, it ends with that.
void TokenOracle::follow_descriptor(const Operation& store) {
  const Request& request = store.request;
  const Addr offset = request.addr - txc_descriptor_of(&layout_, 0);
  if (offset >= layout_.threads * kLineBytes || offset % kLineBytes != 0 ||
      static_cast<std::uint8_t>(request.data) != TXC_ATTEMPT_IDLE)
    return;
  TokenAttempt* attempt =
      attempts_.tagged(request.data >> TXC_STATE_BITS << kThreadIdBits | offset / kLineBytes);
  if (attempt == nullptr || attempt->stage == Stage::kRunning || attempt->stage == Stage::kRetired)
    throw Failure(store.place(store.end), "end of an attempt", "one that is ending", "none");
  if (harts_[hart_of(store)].attempt != attempt) retire(*attempt, store.end);
}

// An escape passes every token, and so sees a transaction's stores where they are.
bool TokenOracle::reads_uncommitted_line(const Request& escape) const {
  const Addr line = line_of(escape.addr);
  return is_load(escape.op) && line < kRuntimeBase &&
         std::ranges::any_of(attempts_.users(line), [&](const TokenAttempt* user) {
           return user->stage != Stage::kRetired && user->lines.at(line).written;
         });
}

void TokenOracle::judge_release(const Operation& release, const HartState& hart) {
  const TokenAttempt* owner = attempts_.tagged(release.request.data);
  if (is_read_only(release.request)) {
    const bool may_release =
        hart.in_release_handler || (owner != nullptr && owner->stage == Stage::kDoomed);
    if (owner == hart.attempt && may_release) return;
    throw Failure(release.place(release.end), "release of a read token",
                  "an early release, or a transaction that has aborted", "neither");
  }
  if (hart.in_release_handler) {
    if (owner == hart.attempt && hart.releasing == line_of(release.request.addr)) return;
    throw Failure(release.place(release.end), "release",
                  "a line that the program releases, and has only read", "another");
  }
  if (owner == nullptr || owner->stage == Stage::kRunning || owner->stage == Stage::kRetired)
    throw Failure(release.place(release.end), "release", "a transaction that is ending", "none");
}

// The line's tokens may go from the trap on, and must be gone when the handler repeats the
// operation.
void TokenOracle::release_early(const Operation& operation, HartState& hart) {
  const Addr line = line_of(operation.request.addr);
  const std::optional<Addr> released = std::exchange(hart.releasing, std::nullopt);
  hart.in_release_handler = operation.status == Status::kTrap;
  if (hart.pending) return require(operation, Status::kAbort, "its thread has aborted");
  if (hart.attempt == nullptr) return require(operation, Status::kOk, "no transaction is open");

  TokenAttempt& attempt = *hart.attempt;
  if (operation.request.intent == Intent::kRepeat) {
    require(operation, Status::kOk, "its handler has run");
    if (released) attempt.finish_release(*released, operation.end);
    return tokens_.recheck(line);
  }
  require(operation, Status::kTrap, "a transaction is open");
  const auto use = attempt.lines.find(line);
  if (use == attempt.lines.end() || use->second.is_empty() || use->second.written) return;
  use->second.releasing = true;
  hart.releasing = line;
  Scoreboard::release(attempt.attempt, line);
}

void TokenOracle::follow_log_store(Cycle cycle, const Trace& store) {
  const bool has_failed = store.kind == Trace::Kind::kLogError;
  const int hart = machine().config().hart_of(store.unit, static_cast<int>(store.slot));
  logs_.note_store(hart, store.addr, store.value, has_failed);
  if (has_failed) return;
  scoreboard().plain({.core = store.unit,
                      .request = {.op = Op::kStore, .addr = store.addr, .data = store.value},
                      .start = cycle,
                      .end = cycle});
}

void TokenOracle::on_request(const Operation& operation) {
  if (operation.request.op != Op::kRelease) return;
  const HartState& hart = harts_.at(hart_of(operation));
  TokenAttempt* owner = attempts_.tagged(operation.request.data);
  if (owner == nullptr || owner->stage != Stage::kDoomed || hart.in_release_handler) return;
  if (!is_read_only(operation.request)) return end(*owner);
  // A line that it has written still needs its token.
  const auto use = owner->lines.find(line_of(operation.request.addr));
  if (use != owner->lines.end()) use->second.releasing = true;
}

void TokenOracle::note_trap(const Operation& trap, HartState& hart) {
  if (!is_access(trap.request.op)) return;
  const Addr line = line_of(trap.request.addr);
  auto trapped = std::ranges::find(hart.trapped_accesses, line, &TrappedAccess::line);
  const bool is_first =
      trap.request.intent == Intent::kFresh || trapped == hart.trapped_accesses.end();
  if (is_first)
    trapped = hart.trapped_accesses.insert(
        hart.trapped_accesses.end(),
        {line, writes(trap.request.op), trap.start, bytes_of(trap.request)});

  const bool is_stopped = (stopper_ && stopper_ != hart_of(trap)) || stop_ended_ >= trap.start;
  if (!is_stopped &&
      ++trapped->traps > machine().config().tokens.retries + kMostTrapsPastThreshold) {
    throw Failure(trap.place(trap.end), "starvation of " + describe(trap.request),
                  "it to take effect",
                  fmt::format("{} traps since cycle {}", trapped->traps, trapped->since));
  }
  if (hart.attempt == nullptr) return;
  TokenAttempt::Use& use = attempts_.use(*hart.attempt, line);
  use.tried_write |= trapped->writes;
  use.add(trap.request);
}

void TokenOracle::judge_access(const Operation& access, HartState& hart) {
  if (!took_effect(access)) return;
  check_isolation(access, hart.attempt);
  if (hart.attempt == nullptr) return scoreboard().plain(access);
  record(access, *hart.attempt);
}

// Nobody else can have written the line, so even a doomed transaction reads what is committed.
void TokenOracle::record(const Operation& access, TokenAttempt& attempt) {
  const Request& request = access.request;
  const Addr line = line_of(request.addr);
  TokenAttempt::Use& use = attempts_.use(attempt, line);
  use.add(request);
  ++use.accesses;
  tokens_.note_demand(line);
  logs_.note_access(hart_of(access), access);
  if (!use.written) use.data = committed_.line(line);

  Operation as_load = access;
  if (is_store(request.op)) as_load.request.op = Op::kSwap;  // it returns the old value too
  check_read(as_load, use.data.read(request.addr, request.size), access.end, ", in a transaction");
  if (writes(request.op)) store_into(use.data, request, access.written());

  if (!(writes(request.op) ? std::exchange(use.written, true) : std::exchange(use.read, true)))
    tokens_.recheck(line);
  if (may_be_modified_[line].test(access.core)) use.looks_written = true;
  scoreboard().record(attempt.attempt, access);
}

void TokenOracle::judge_instruction(const Operation& operation, HartState& hart) {
  const Op op = operation.request.op;
  TokenAttempt* attempt = hart.attempt;
  if (op == Op::kSignal) signals_.push_back(operation);
  if (op == Op::kStop) follow_stop(operation);
  if (is_handler_barrier(op)) return require(operation, Status::kOk, "a handler may always call");
  if (op == Op::kEarlyRelease) return release_early(operation, hart);
  if (op == Op::kSave || op == Op::kRestore) return switch_threads(operation, hart);
  if (op == Op::kAbortAck) {
    require(operation, hart.pending ? Status::kOk : Status::kError, "by the pending abort");
    if (attempt == nullptr) return;
    retire(*attempt, operation.end);
    hart = {};
    return;
  }
  if (hart.pending) return require(operation, Status::kAbort, "its thread has aborted");
  if (op == Op::kBegin) return begin(operation, hart);
  if (op != Op::kCommit && op != Op::kAbort) return Oracle::judge(operation);

  if (attempt == nullptr) return require(operation, Status::kError, "no transaction is open");
  require(operation, op == Op::kAbort ? Status::kAbort : Status::kOk, "a transaction is open");
  if (op == Op::kAbort) {
    attempt->stage = Stage::kDoomed;
    hart.pending = attempt->cause = Cause::kExplicit;
  } else if (--attempt->depth == 0) {
    scoreboard().commit(attempt->attempt, operation);
    unfinished_.erase(attempt->age.second);
    attempt->stage = Stage::kEnding;
    hart.attempt = nullptr;
  }
}

void TokenOracle::switch_threads(const Operation& operation, HartState& hart) {
  require(operation, Status::kOk, "a handler may always switch threads");
  if (operation.request.op == Op::kSave) {
    if (hart.attempt != nullptr) {
      hart.attempt->hart.reset();
      hart.attempt->notified = hart.pending.has_value();
    }
    switched_out_[threads_.at(hart_of(operation))] = std::exchange(hart, {});
    return;
  }
  resume_handler(hart_of(operation));
  logs_.restore(hart_of(operation), operation.request.data);
  hart.attempt = attempts_.tagged(operation.request.data);
  if (hart.attempt == nullptr) return;
  hart.attempt->hart = hart_of(operation);
  if (hart.attempt->notified) hart.pending = hart.attempt->cause;
}

void TokenOracle::begin(const Operation& operation, HartState& hart) {
  if (hart.attempt != nullptr) {
    const bool fits = hart.attempt->depth < kDeepestTokenNest;
    hart.attempt->depth += fits ? 1 : 0;
    return require(operation, fits ? Status::kOk : Status::kError, "by its depth");
  }
  require(operation, Status::kOk, "nothing stands in its way");

  Cycle oldest_want = operation.end;
  for (int core = 0; core < machine().config().l1s(); ++core) {
    if (!machine().outstanding(core).empty())
      oldest_want = std::min(oldest_want, machine().outstanding(core).front().start);
  }
  const auto note_wants = [&](const HartState& other) {
    for (const TrappedAccess& trapped : other.trapped_accesses)
      oldest_want = std::min(oldest_want, trapped.since);
  };
  for (const HartState& other : harts_) note_wants(other);
  for (const auto& [thread, other] : switched_out_) note_wants(other);
  attempts_.forget_retired(oldest_want);

  const auto tag = static_cast<std::uint32_t>(operation.request.data);
  const int thread = thread_of_tag(tag);
  logs_.begin(hart_of(operation), tag);
  if ((operation.request.data & TXC_KEEPS_AGE) == 0 || !unfinished_.contains(thread))
    unfinished_[thread] = {operation.end, thread};
  hart.attempt = &attempts_.add({.tag = tag,
                                 .age = unfinished_[thread],
                                 .hart = hart_of(operation),
                                 .attempt = scoreboard().begin(operation.core, thread)});
}

void TokenOracle::end(TokenAttempt& attempt) {
  scoreboard().abort(attempt.attempt, machine().cycle(), attempt.cause);
  attempt.stage = Stage::kEnding;
}

void TokenOracle::retire(TokenAttempt& attempt, Cycle cycle) {
  if (attempt.stage == Stage::kDoomed) end(attempt);
  attempt.stage = Stage::kRetired;
  attempt.retired_in = cycle;
  for (const auto& [line, use] : attempt.lines) tokens_.recheck(line);
  std::erase_if(switched_out_, [&](const auto& left) { return left.second.attempt == &attempt; });
}

void TokenOracle::count_miss(int core, Addr line) {
  if (std::ranges::count(view_.holders(machine().pages().physical(line)), core,
                         &CachedLine::cache) != 0)
    return;
  for (const Operation& access : machine().outstanding(core)) {
    const TokenAttempt* attempt = harts_.at(hart_of(access)).attempt;
    if (attempt == nullptr || is_handlers(access.request) || line_of(access.request.addr) != line)
      continue;
    const auto use = attempt->lines.find(line);
    ++counts_[counter::kTokensMisses];
    if (use != attempt->lines.end() && (use->second.read || use->second.written))
      ++counts_[counter::kTokensOwnMisses];
  }
}

}  // namespace txc
