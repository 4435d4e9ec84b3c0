#include "tb/protocols/token/handlers/transaction.hpp"

#include <utility>

namespace txc {
namespace {

// The cost of calling a handler and returning. Logging is inline, and does not pay it.
constexpr int kEndingCycles = 20;

void release_tokens(Hart& hart, const Log& log, const Descriptor& owner) {
  log.for_each_token(
      hart, [&](Addr line) { hart.post({.op = Op::kRelease, .addr = line, .data = owner.tag()}); });
  hart.fence();
}

// The tokens go only once every old value is back, so nobody sees a new one.
void undo(Hart& hart, const Log& log, const Descriptor& owner) {
  log.for_each_write(hart, [&](const Request& store) {
    while (hart.execute_with_retries(store).status == Status::kTrap) {
      hart.await_zero(lock_of(store.addr));
      hart.await_zero(kExcessClearings);
    }
  });
  release_tokens(hart, log, owner);
}

// A log-walk stops at the first unused descriptor. So a thread puts its own descriptor and all
// lower ones into use before it takes a token.
void start_using_descriptor(Hart& hart, int thread) {
  const int first = hart.config().harts();
  if (thread < first || Descriptor::read(hart, thread).state != AttemptState::kUnused) return;
  for (int lower = first; lower <= thread; ++lower)
    Descriptor{lower}.change(hart, AttemptState::kUnused, AttemptState::kIdle);
}

}  // namespace

void undo_parked(Hart& hart, const Descriptor& parked) {
  // No hart will tell the scheduler of this abort.
  if (hart.config().schedules()) hart.execute(forfeit_thread(parked.thread));
  Log log(hart.config(), parked.thread, parked.attempt);
  log.find_lengths(hart);
  undo(hart, log, parked);
  parked.publish(hart, AttemptState::kUndone);
}

Operation TokenThread::begin(Hart& hart, bool is_retry) {
  const bool outermost = !in_transaction();
  const bool keeps_age = is_retry && unfinished_;
  const std::uint32_t last_attempt = self_.attempt;
  if (last_attempt == 0) start_using_descriptor(hart, self_.thread);
  if (outermost) self_.attempt = self_.attempt % Descriptor::kLastAttempt + 1;
  const Operation done =
      hart.execute({.op = Op::kBegin, .data = self_.tag() | (keeps_age ? kKeepsAge : 0)});
  if (done.status == Status::kOk) ++depth_;
  if (done.must_wait()) self_.attempt = last_attempt;
  if (!outermost || done.must_wait()) return done;

  self_.began = done.end;
  if (!keeps_age) self_.age = done.end;
  unfinished_ = true;
  in_software_ = false;
  running_ = AttemptState::kRunning;
  log_ = Log(hart.config(), self_.thread, self_.attempt);
  self_.publish_times(hart);
  self_.publish(hart, AttemptState::kRunning);
  return done;
}

Operation TokenThread::commit(Hart& hart) {
  const Operation done = hart.execute({.op = Op::kCommit});
  if (done.status != Status::kOk || --depth_ > 0) return done;
  unfinished_ = false;
  if (const bool tokens_have_moved = done.data != 0; tokens_have_moved) {
    const Stopwatch timing(hart, figures_->ending_cycles);
    ++figures_->slow_commits;
    hart.compute(kEndingCycles);
    leave_running(hart, AttemptState::kEnding);
    release_tokens(hart, log_, self_);
  }
  self_.publish(hart, AttemptState::kIdle);
  return done;
}

Operation TokenThread::release_early(Hart& hart, Request request) {
  const Operation trap = hart.execute(request);
  if (trap.status != Status::kTrap) return trap;
  const Stopwatch timing(hart, figures_->release_cycles);
  hart.compute(kEndingCycles);
  const Addr line = line_of(request.addr);
  log_.drop_read_tokens(hart, line, [&] {
    // Else a narrowing could leave a T' for a token that is gone.
    if (running_ != AttemptState::kReleasing) leave_running(hart, AttemptState::kReleasing);
    running_ = AttemptState::kReleasing;
    hart.execute_with_retries({.op = Op::kRelease, .addr = line, .data = self_.tag()});
    ++figures_->early_releases;
  });
  request.intent = Intent::kRepeat;
  return hart.execute(request);
}

void TokenThread::roll_back(Hart& hart) {
  const Stopwatch timing(hart, figures_->ending_cycles);
  pending_ = hart.pending_abort();
  depth_ = 0;
  hart.compute(kEndingCycles);
  leave_running(hart, AttemptState::kEnding);
  undo(hart, log_, self_);
  self_.publish(hart, AttemptState::kIdle);
  hart.execute({.op = Op::kAbortAck});
}

// The next thread would take a T bit for its own, and LiteTM cannot always turn one into a T'
// (4.5).
void TokenThread::switch_out(Hart& hart) {
  if (!in_transaction()) return;
  ++figures_->switches;
  if (hart.config().protocol == Protocol::kLiteTm) {
    log_.for_each_token(hart, [&](Addr line) {
      hart.post({.op = Op::kEvict, .addr = line, .intent = Intent::kEscape});
    });
  }
  context_ = hart.execute({.op = Op::kSave}).data;
  leave_running(hart, AttemptState::kParked);
}

void TokenThread::switch_in(Hart& hart) {
  hart.store(running_thread_of(hart.number()), hart.now() << 8 | (self_.thread ^ hart.number()));
  hart.fence();
  const std::optional<std::uint64_t> context = std::exchange(context_, std::nullopt);
  if (!context) return;
  if (self_.change(hart, AttemptState::kParked, running_)) {
    hart.execute({.op = Op::kRestore, .data = *context});
    return;
  }
  hart.spin([&] { return !Descriptor::read(hart, self_.thread).holds_tokens(); });
  pending_ = Cause::kConflict;
  depth_ = 0;
}

void TokenThread::note_token(Hart& hart, Addr line, bool spilled) {
  const auto announce = [&](Addr held) {
    hart.store(kHybridTable + 8 * (held / kLineBytes % kHybridTableWords), self_.tag());
  };
  if (spilled && !std::exchange(in_software_, true)) {
    ++figures_->hybrid_transactions;
    log_.for_each_token(hart, announce);
  }
  if (in_software_) announce(line);
}

void TokenThread::leave_running(Hart& hart, AttemptState next) const {
  while (!self_.change(hart, running_, next)) {
    hart.spin([&] { return Descriptor::read(hart, self_.thread).state != AttemptState::kPinned; });
  }
}

}  // namespace txc
