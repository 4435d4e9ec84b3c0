#include "tb/protocols/token/handlers/trap_handler.hpp"

#include <utility>

#include "tb/protocols/token/variant.hpp"

namespace txc {
namespace {

// To drain the pipeline, enter the handler, and return.
constexpr int kTrapCycles = 20;

}  // namespace

TrapHandler::TrapHandler(Hart& hart, TokenThread* thread, const Operation& operation,
                         HandlerFigures& figures)
    : hart_(hart),
      thread_(is_access(operation.request.op) ? thread : nullptr),
      request_(operation.request),
      label_flags_(operation.label & Operation::kWrongPath),
      line_(line_of(request_.addr)),
      figures_(figures),
      may_linger_(is_variant(hart.config(), Variant::kOneBit)) {}

Operation TrapHandler::run() {
  if (thread_ != nullptr) thread_->log().propose(hart_, request_, false);
  return resume(hart_.execute(request_, label_flags_));
}

Operation TrapHandler::resume(Operation trap) {
  bool spilled = false;
  while (trap.status == Status::kTrap) {
    spilled = TokenReport(trap.data).spilled;
    trap = handle(trap);
  }
  if (stopping_) hart_.execute({.op = Op::kStop, .data = 0});
  if (thread_ == nullptr) return trap;
  if (trap.took_token && hart_.config().tokentm.hybrid) thread_->note_token(hart_, line_, spilled);
  thread_->log().conclude(hart_, trap);
  return trap;
}

Operation TrapHandler::handle(const Operation& trap) {
  const TokenReport report(trap.data);
  if (report.trap == Trap::kUnlogged || report.trap == Trap::kReplay) return repeat();

  const Stopwatch timing(hart_, figures_.trap_cycles);
  // The handler is slow, so it first withdraws the log entries for a token that it did not get.
  if (thread_ != nullptr) thread_->log().conclude(hart_, trap);
  hart_.compute(kTrapCycles);
  if (report.trap == Trap::kStopped) {
    while (hart_.execute({.op = Op::kStop, .data = 0}).data == 0 && !hart_.pending_abort())
      hart_.compute(kTrapCycles);
    return repeat();
  }

  if (++traps_ > hart_.config().tokens.retries) stop_others();
  if (report.trap == Trap::kBusy) {
    ++figures_.busy_traps;
    if (await_zero(lock_of(line_))) await_zero(kExcessClearings);
    return repeat();
  }
  ++figures_.conflicts;
  if (report.has_several_readers() && report.holders == 0) {
    ++figures_.shared_conflicts;
    may_linger_ = true;
  }
  return report.trap == Trap::kConflict ? on_conflict(trap) : on_potential_conflict(report);
}

Operation TrapHandler::on_conflict(const Operation& trap) {
  const TokenReport report(trap.data);
  ConflictResolver rivals = resolver();
  if (report.holders != 0 || report.sibling) {
    rivals.identify_harts(trap);
  } else if (report.kind() == TokenKind::kCounted || report.kind() == TokenKind::kUncounted ||
             (thread_ != nullptr && report.attribute() == thread_->descriptor().thread)) {
    return on_anonymous_readers(report);
  } else {
    rivals.identify_thread(trap, report.attribute());
  }
  rivals.resolve();
  return repeat();
}

// TokenTM: a store has met read tokens that may be this thread's own (3.3).
Operation TrapHandler::on_anonymous_readers(const TokenReport& report) {
  const bool counted = report.kind() != TokenKind::kUncounted;
  const int own = own_tokens();

  const int foreign = report.kind() == TokenKind::kCounted ? report.attribute() : 1;
  if (counted && own >= foreign && claim(own, own)) {
    ++figures_.self_walk_hits;
    return repeat();
  }

  // An overflowed count can only be cleared, and no other thread may add to it meanwhile.
  if (!counted && !stop_others()) return repeat();

  ConflictResolver rivals = resolver();
  if (!rivals.walk_all_logs() && !counted) claim(own, kOperandSole);
  rivals.resolve();
  return repeat();
}

// LiteTM: first the self log-walk (4.2). It ends by touching the line, which it may have evicted.
// The stores are the longer part of the log, so it reads them only if home has not told the state.
Operation TrapHandler::on_potential_conflict(const TokenReport& report) {
  if (thread_ == nullptr) return on_others_tokens(0);
  ++figures_.self_walks;
  const Log& log = thread_->log();
  std::uint64_t& steps = figures_.self_walk_steps;
  if (!log.has(hart_, Log::Part::kTokens, line_, steps)) return on_others_tokens(0);

  const bool told = report.tokens != 0 && !is_variant(hart_.config(), Variant::kOneBit);
  if (told ? report.kind() == TokenKind::kWriter
           : log.has(hart_, Log::Part::kWrites, line_, steps)) {
    claim(1, 0);
  } else if (!writes(request_.op)) {
    share(0);
  } else {
    return on_others_tokens(log.count_tokens(hart_, line_, figures_.all_walk_steps));
  }
  ++figures_.self_walk_hits;
  return repeat();
}

// A walk that only looks for rivals need not make the line busy. One that may clear tokens must.
Operation TrapHandler::on_others_tokens(int own) {
  if (may_linger_ || own > 0) return clear_lazily(own);

  ConflictResolver rivals = resolver();
  const bool held = rivals.walk_all_logs();
  may_linger_ = !rivals.has_rivals();
  if (held && may_linger_) return clear_lazily(own);
  rivals.resolve();
  return repeat();
}

// Section 4.4. While the line is busy nobody gets a token for it, so what the logs say stays true.
// The handler never waits for another thread meanwhile, whose rollback may need the line.
Operation TrapHandler::clear_lazily(int own_tokens) {
  do {
    if (!await_zero(lock_of(line_))) return repeat();
  } while (!hart_.compare_and_swap(lock_of(line_), 0, 1));
  ++figures_.busy_walks;
  const TokenReport found(hart_.execute({.op = Op::kBusy, .addr = line_}).data);
  if (found.excess) {
    ++figures_.excess_clearings;
    hart_.add(kExcessClearings, 1);
  }

  ConflictResolver rivals = resolver();
  if (!rivals.walk_all_logs()) {
    ++figures_.lazy_clearings;
    if (writes(request_.op)) {
      claim(own_tokens, kOperandSole);
    } else {
      // A claim would leave the line Modified, and the load would pass for a store.
      hart_.execute_with_retries({.op = Op::kExchange, .addr = line_});
      share(kOperandSole);
    }
  } else if (!rivals.has_rivals()) {
    share(kOperandSole);
  }
  hart_.execute({.op = Op::kUnbusy, .addr = line_});

  std::optional<Operation> done;
  if (!rivals.has_rivals()) done = repeat();
  if (found.excess) hart_.add(kExcessClearings, -1);
  hart_.unlock(lock_of(line_));
  if (done) return *done;
  rivals.resolve();
  return repeat();
}

// Returns false if this thread is aborted first, as its winner must not wait behind it.
bool TrapHandler::await_zero(Addr addr) {
  const Stopwatch timing(hart_, figures_.busy_cycles);
  hart_.spin([&] { return hart_.pending_abort() || hart_.load(addr) == 0; });
  return !hart_.pending_abort();
}

ConflictResolver TrapHandler::resolver() const {
  return {hart_, thread_ == nullptr ? nullptr : &thread_->descriptor(), request_, figures_};
}

int TrapHandler::own_tokens() {
  if (thread_ == nullptr) return 0;
  ++figures_.self_walks;
  return thread_->log().count_tokens(hart_, line_, figures_.self_walk_steps);
}

// Returns false if another thread has stopped this one instead.
bool TrapHandler::stop_others() {
  if (stopping_) return true;
  stopping_ = hart_.execute({.op = Op::kStop, .data = 1}).data != 0;
  if (stopping_) ++figures_.stops;
  return stopping_;
}

// Trades all the line's tokens for one write token, or for none if none is this thread's.
bool TrapHandler::claim(int own_tokens, std::uint64_t operand) {
  if (own_tokens > 0) operand |= kOperandKeeps;
  log_ahead();
  const bool done =
      hart_.execute_with_retries({.op = Op::kClaim, .addr = line_, .data = operand}).status ==
      Status::kOk;
  merged_tokens_ = done && own_tokens > 1;
  return done;
}

void TrapHandler::share(std::uint64_t operand) {
  log_ahead();
  hart_.execute_with_retries({.op = Op::kShare, .addr = line_, .data = operand});
}

void TrapHandler::log_ahead() {
  if (thread_ != nullptr) thread_->log().propose(hart_, request_, true);
}

// This must directly follow a claim or a share: in a small cache, any other access could evict the
// line.
Operation TrapHandler::repeat() {
  log_ahead();
  Request again = request_;
  again.intent = Intent::kRepeat;
  const Operation done = hart_.execute(again, label_flags_);
  if (std::exchange(merged_tokens_, false)) thread_->log().keep_one_token(hart_, line_);
  return done;
}

}  // namespace txc
