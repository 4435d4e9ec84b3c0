#include "verif/reservation_checker.hpp"

#include <fmt/format.h>

#include <utility>

namespace txc {

void ReservationChecker::on_trace(Cycle /*cycle*/, const Trace& trace) {
  if (trace.kind != Trace::Kind::kLock) return;
  for (HartState& hart : harts_) hart.may_fail |= hart.line == trace.addr;
}

void ReservationChecker::on_response(const Operation& operation) {
  const Request& request = operation.request;
  HartState& hart = harts_.at(machine_.config().hart_of(operation.core, request.hart));
  const bool is_ok = operation.status == Status::kOk;
  if (operation.unreserved && request.op != Op::kSc) {
    throw operation.failure("no word of a reservation", "a failure");
  }
  const bool releases_tokens =
      request.op == Op::kEarlyRelease && has_tokens(machine_.config().protocol);
  if (!has_address(request.op) || releases_tokens) return follow_instruction(operation, hart);
  if (is_ok && writes(request.op)) return follow_access(operation, hart);
  hart.may_fail |= !is_ok && operation.status != Status::kTrap;
}

void ReservationChecker::follow_instruction(const Operation& instruction, HartState& hart) {
  const Op op = instruction.request.op;
  hart.may_fail = true;
  if (!instruction.must_wait()) hart.lost = "a barrier has come between";
  if (machine_.config().protocol != Protocol::kDptm || instruction.status != Status::kOk) return;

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
    hart.line = line;
    hart.lost = {};
    hart.may_fail = view_.locked(line);
    return;
  }
  if (access.request.op == Op::kSc) {
    std::string_view lost = std::exchange(hart.lost, "it has no reservation");
    if (lost.empty() && hart.line != line) lost = "it has reserved another line";
    if (!lost.empty() && !access.unreserved) {
      throw access.failure(fmt::format("it to fail ({})", lost), "it store");
    }
    if (lost.empty() && !hart.may_fail && access.unreserved) {
      throw access.failure("it to store (nothing has come near its line)", "it fail");
    }
    if (access.unreserved) return;
  }
  if (hart.depth == 0) return note_store(hart, line);
  hart.deferred.push_back(line);
}

void ReservationChecker::note_store(const HartState& storer, Addr line) {
  for (HartState& hart : harts_) {
    if (&hart != &storer && hart.line == line && hart.depth == 0)
      hart.lost = "another hart has stored to the line";
  }
}

}  // namespace txc
