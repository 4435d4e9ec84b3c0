// The part of SchedulerChecker that judges the responses of the core ports.
#include <fmt/format.h>

#include <utility>

#include "tb/machine/tokens.hpp"
#include "verif/checkers/sched/scheduler_checker.hpp"

namespace txc {

void SchedulerChecker::on_response(const Operation& operation) {
  const Request& request = operation.request;
  if (operation.to_device || (config_.has_io_l1() && operation.core == config_.io_port())) return;
  HartState& hart = harts_.at(config_.hart_of(operation.core, request.hart));
  if (is_scheduler_op(request.op)) return judge_instruction(operation, hart);
  if (operation.status != Status::kOk && operation.status != Status::kTrap) return;
  if (request.op == Op::kSignal) return collect_signal(request);
  follow_transaction(operation, hart);
}

void SchedulerChecker::collect_signal(const Request& signal) {
  const int loser = thread_of_tag(signal.data);
  if (!is_thread(loser) || !has_thread(open_, loser)) return;
  const std::uint64_t winner = signal.expected;
  const bool names_another = winner <= predictors_.size() && std::cmp_not_equal(winner, 1 + loser);
  signals_.push_back({loser, names_another ? winner : 0});
}

void SchedulerChecker::follow_transaction(const Operation& operation, HartState& hart) {
  switch (operation.request.op) {
    case Op::kBegin:
      return judge_begin(operation, hart);
    case Op::kCommit:
      if (hart.depth > 0) --hart.depth;
      if (hart.depth == 0) events_.commits |= only(hart.thread);
      return;
    case Op::kSave:
      saved_depths_[operation.data] = std::exchange(hart.depth, 0);
      hart.is_vacant = true;
      return;
    case Op::kRestore:
      hart.depth = saved_depths_[operation.request.data];
      hart.is_vacant = false;
      return;
    default:
      return;
  }
}

void SchedulerChecker::judge_begin(const Operation& begin, HartState& hart) {
  const bool outermost = hart.depth == 0;
  if (outermost && has_thread(begin_rules_.unjudged, hart.thread)) {
    fail(hart.thread, "answer to a begin", "a verdict first, as it is contended", begin.outcome());
  }
  if (outermost && has_thread(begin_rules_.waiting, hart.thread)) {
    return require(begin, Status::kTrap, "its thread has to wait");
  }
  require(begin, Status::kOk, "it has nobody to wait for");
  ++hart.depth;
  hart.is_vacant = false;
  if (outermost) events_.begins |= only(hart.thread);
  hart.begins = outermost;
}

void SchedulerChecker::judge_instruction(const Operation& operation, HartState& hart) {
  const Request& request = operation.request;
  if (request.op == Op::kWaiters) {
    require(operation, Status::kOk, "it is never refused");
    if (operation.data == begin_rules_.waiting) return;
    throw Failure(operation.place(operation.end), "scheduler's waiters",
                  fmt::format("{:#x}", begin_rules_.waiting), operation.outcome());
  }
  if (!is_thread(request.data)) return require(operation, Status::kError, "it names no thread");
  const int thread = static_cast<int>(request.data);
  if (request.op == Op::kForfeit) {
    require(operation, Status::kOk, "it names a thread");
    events_.forfeits |= only(thread);
  } else if (hart.depth > 0 || hart.aborting) {
    require(operation, Status::kError, "the hart has a transaction open, or an abort pending");
  } else {
    require(operation, Status::kOk, "the hart is free");
    hart.next_thread = thread;
  }
}

void SchedulerChecker::require(const Operation& operation, Status status, std::string_view reason) {
  if (operation.status == status) return;
  throw Failure(operation.place(operation.end),
                "scheduler's answer to " + describe(operation.request),
                fmt::format("{} ({})", name_of(status), reason), operation.outcome());
}

}  // namespace txc
