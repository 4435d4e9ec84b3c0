#include "verif/checkers/reservation_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace txc {
namespace {

bool is_lr_or_sc(Op op) { return op == Op::kLr || op == Op::kSc; }

}  // namespace

void ReservationChecker::on_request(const Operation& operation) {
  if (is_lr_or_sc(operation.request.op)) hart_of(operation).is_waiting = true;
  for (HartState& hart : harts_) hart.is_contended |= contends(operation, hart);
}

// Whether the access may take the reserved line, or its way in the L1 or the L2.
bool ReservationChecker::contends(const Operation& access, const HartState& hart) const {
  const Request& request = access.request;
  const Config& config = machine_.config();
  const auto number = static_cast<int>(&hart - harts_.data());
  if (!has_address(request.op)) return false;
  // Two lines share a set if the low bits of their line numbers agree.
  const Addr differing_bits = (machine_.pages().physical(request.addr) ^ hart.line) / kLineBytes;
  // The hart's own pair needs the line only once. But with versions its PC and its intent decide an
  // access's VID, so the two may need different versions.
  if (is_lr_or_sc(request.op) && config.hart_of(access.core, request.hart) == number &&
      differing_bits == 0) {
    return config.traits().keeps_versions &&
           (request.pc != hart.pc || request.intent != hart.intent);
  }
  return differing_bits % config.l2.sets == 0 ||
         (access.core == number % config.cores && differing_bits % config.l1.sets == 0);
}

bool ReservationChecker::has_contender(const HartState& hart) const {
  for (int core = 0; core < machine_.config().l1s(); ++core) {
    for (const Operation& access : machine_.outstanding(core)) {
      if (contends(access, hart)) return true;
    }
  }
  return std::ranges::any_of(log_stores_,
                             [&](const Operation& store) { return contends(store, hart); });
}

void ReservationChecker::on_cycle(Cycle /*cycle*/, const Inputs& /*inputs*/,
                                  const Outputs& outputs) {
  if (outputs.idle && may_have_hidden_request_)
    may_have_hidden_request_ = std::ranges::any_of(harts_, &HartState::depth);
  for (int number = 0; number < std::ssize(harts_); ++number) {
    HartState& hart = harts_[number];
    hart.is_contended |= may_have_hidden_request_;
    if (hart.failures == 0 || hart.is_waiting) continue;
    if (outputs.cores[number % machine_.config().cores].ready) ++hart.round_cycles;
    // The core port promises progress only to a loop whose rounds take at most this many cycles.
    constexpr int kLongestRound = 63;
    if (hart.round_cycles > kLongestRound) hart.failures = 0;
  }
}

void ReservationChecker::on_trace(Cycle /*cycle*/, const Trace& trace) {
  if (trace.kind == Trace::Kind::kLock) {
    for (HartState& hart : harts_) hart.was_locked |= hart.line == trace.addr;
  } else if (trace.kind == Trace::Kind::kLogQueued) {
    log_stores_.push_back({.core = trace.unit, .request = {.op = Op::kStore, .addr = trace.addr}});
    on_request(log_stores_.back());
  } else if (trace.kind == Trace::Kind::kLog || trace.kind == Trace::Kind::kLogError) {
    std::erase_if(log_stores_,
                  [&](const Operation& store) { return store.request.addr == trace.addr; });
  }
}

void ReservationChecker::on_response(const Operation& operation) {
  const Request& request = operation.request;
  HartState& hart = hart_of(operation);
  const bool is_ok = operation.status == Status::kOk;
  may_have_hidden_request_ |= hart.depth != 0 || operation.status == Status::kAbort;
  if (is_lr_or_sc(request.op)) hart.is_waiting = false;
  if (operation.unreserved && request.op != Op::kSc) {
    throw operation.failure("no word of a reservation", "a failure");
  }
  const bool releases_tokens =
      request.op == Op::kEarlyRelease && machine_.config().traits().has_tokens;
  if (operation.is_barrier() || releases_tokens) return follow_instruction(operation, hart);
  // writes() is true of a load-reserved too.
  if (is_ok && writes(request.op)) return follow_access(operation, hart);
  hart.may_fail |= !is_ok && operation.status != Status::kTrap;
}

// An operation with no address, or an early release of tokens, is a barrier and ends the
// reservation. A begin that the scheduler has put off may end it, but need not.
void ReservationChecker::follow_instruction(const Operation& instruction, HartState& hart) {
  const Op op = instruction.request.op;
  hart.may_fail = true;
  hart.failures = 0;
  if (!instruction.must_wait()) hart.lost = "a barrier has come between";
  if (!machine_.config().traits().validates_values || instruction.status != Status::kOk) return;

  if (op == Op::kBegin) ++hart.depth;
  if (op == Op::kCommit && --hart.depth == 0) {
    for (const Addr line : hart.deferred) note_store(hart, line);
  }
  if (op == Op::kAbortAck || op == Op::kSave) hart.depth = 0;
  if (hart.depth == 0) hart.deferred.clear();
}

void ReservationChecker::follow_access(const Operation& access, HartState& hart) {
  const Addr line = line_of(machine_.pages().physical(access.request.addr));
  if (access.request.op == Op::kLr) {
    if (std::exchange(hart.line, line) != line) hart.failures = 0;
    hart.pc = access.request.pc;
    hart.intent = access.request.intent;
    hart.lost = {};
    hart.may_fail = false;
    hart.is_contended = has_contender(hart);
    hart.was_locked = view_.locked(line);
    return;
  }
  if (access.request.op == Op::kSc) {
    std::string_view lost = std::exchange(hart.lost, "it has no reservation");
    if (lost.empty() && hart.line != line) lost = "it has reserved another line";
    if (!lost.empty() && !access.unreserved) {
      throw access.failure(fmt::format("it to fail ({})", lost), "it store");
    }
    if (lost.empty() && !hart.may_fail && !(hart.is_contended && hart.was_locked) &&
        access.unreserved) {
      throw access.failure("it to store (nothing has come near its line)", "it fail");
    }
    if (lost.empty() && access.unreserved) return check_progress(access, hart);
    hart.failures = 0;
    if (access.unreserved) return;
  }
  if (hart.depth == 0 || is_escape(access.request)) return note_store(hart, line);
  hart.deferred.push_back(line);
}

// The limit grows with the harts, as the starvation guard may help each of the others first.
void ReservationChecker::check_progress(const Operation& failed, HartState& hart) const {
  hart.round_cycles = 0;
  if (hart.depth != 0 || ++hart.failures < 16 + 4 * std::ssize(harts_)) return;
  throw failed.failure("it to store (its loop is short, and nobody has stored to the line)",
                       fmt::format("it fail {} times in a row", hart.failures));
}

void ReservationChecker::note_store(const HartState& storer, Addr line) {
  for (HartState& hart : harts_) {
    if (hart.line == line) hart.failures = 0;
    if (&hart != &storer && hart.line == line && hart.depth == 0)
      hart.lost = "another hart has stored to the line";
  }
}

}  // namespace txc
