#include "verif/protocols/besteffort/oracle.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/machine/counter_names.hpp"

namespace txc {

BestEffortOracle::BestEffortOracle(const Machine& machine, Scoreboard& scoreboard, int granule)
    : Oracle(machine, scoreboard),
      granule_(granule),
      committed_(scoreboard.golden().memory()),
      threads_(machine.config().l1s()) {
  for (const std::string_view counter :
       {counter::kAbortsTrueConflict, counter::kAbortsFalseSharing, counter::kAbortsCapacity,
        counter::kAbortsCapacityWriteBuffer, counter::kAbortsCapacityL1Set,
        counter::kAbortsCapacityL2, counter::kAbortsCapacityOther})
    add_counter(counter);
}

void BestEffortOracle::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kLock) follow_lock(cycle, trace);
  if (trace.kind == Trace::Kind::kDenied) judge_denial(cycle, trace.unit, trace.addr);
}

void BestEffortOracle::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  Oracle::on_cycle(cycle, inputs, outputs);
  const bool falls_idle = !std::exchange(idle_, outputs.idle) && outputs.idle;
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const Thread& thread = threads_[core];
    if (thread.pending && thread.pending->retry != machine().retry_may_succeed(core)) {
      throw Failure({cycle, core}, "retry hint", fmt::format("{}", thread.pending->retry),
                    "the opposite");
    }
    // A transaction that has read a stale value must not be left running, as it might never end.
    if (falls_idle && thread.depth > 0) check_unchanged(cycle, core, "idle machine");
  }
}

std::vector<const Attempt*> BestEffortOracle::open_attempts() const {
  std::vector<const Attempt*> open;
  for (const Thread& thread : threads_) {
    if (thread.depth > 0) open.push_back(&thread.attempt);
  }
  return open;
}

std::optional<Cause> BestEffortOracle::expected_notice(int core, std::optional<Cause> /*seen*/) {
  notice_abort(machine().cycle(), core);
  const std::optional<Notice>& pending = threads_[core].pending;
  return pending ? std::optional(pending->cause) : std::nullopt;
}

void BestEffortOracle::judge(const Operation& operation) {
  Thread& thread = threads_[operation.core];
  const Op op = operation.request.op;
  const auto others = machine().outstanding(operation.core);
  if (others.empty() || others.front().start > operation.start) thread.advanced = operation.end;
  notice_abort(operation.end, operation.core, &operation);

  if (thread.pending && !is_escape(operation.request) && op != Op::kAbortAck && op != Op::kSave &&
      op != Op::kRestore) {
    require(operation, Status::kAbort, "its thread has aborted");
  } else if (operation.is_irrevocable()) {
    if (thread.depth > 0 && !is_escape(operation.request))
      require(operation, Status::kAbort, "a transaction is open");
    require_irrevocable(operation, "it is outside any transaction");
  } else if (is_well_formed(operation.request) && op != Op::kPeek) {
    judge_access(operation, thread);
  } else {
    judge_instruction(operation, thread);
  }
}

void BestEffortOracle::judge_access(const Operation& access, Thread& thread) {
  const bool is_plain = thread.depth == 0 || is_escape(access.request);
  if (!is_plain) require(access, Status::kOk, "in a transaction, a failed read aborts");
  if (!took_effect(access)) return;
  check_isolation(access);
  if (is_plain) {
    if (thread.depth > 0 && overwrites_read_set(access))
      throw access.failure("its own core's transaction to abort", "it go on");
    on_visible(access);
    return scoreboard().plain(access);
  }

  scoreboard().record(thread.attempt, access);
  if (reads(access.request.op)) judge_read(access, thread);
  if (writes(access.request.op)) thread.footprint.write(access.request, access.written());
}

// A read sees the transaction's own stores, then what it has marked, and else what the L1 holds.
void BestEffortOracle::judge_read(const Operation& access, Thread& thread) {
  const LineData current = committed_.line(access.request.addr);
  const LineData source = prediction_for(access).value_or(current);
  check_read(access, thread.footprint.read(access.request, source, current), access.end,
             ", in a transaction");
}

void BestEffortOracle::judge_instruction(const Operation& operation, Thread& thread) {
  switch (operation.request.op) {
    case Op::kBegin:
      return begin(operation, thread);
    case Op::kCommit:
      return commit(operation, thread);
    case Op::kAbort:
      return require(operation, thread.depth > 0 ? Status::kAbort : Status::kError,
                     "it aborts a transaction, if one is open");
    case Op::kAbortAck:
      require(operation, thread.pending ? Status::kOk : Status::kError, "by the pending abort");
      return thread.pending.reset();
    case Op::kSave:
      require(operation, thread.depth > 0 ? Status::kAbort : Status::kOk,
              "a switch aborts the transaction first");
      saved_[operation.data] = std::exchange<Context>(thread, {});
      return;
    case Op::kRestore:
      return restore(operation, thread);
    case Op::kEarlyRelease:
      return release_early(operation, thread);
    default:
      return Oracle::judge(operation);
  }
}

void BestEffortOracle::begin(const Operation& operation, Thread& thread) {
  require(operation, thread.depth < kDeepestNest ? Status::kOk : Status::kAbort, "by its depth");
  if (thread.depth++ > 0) return;
  if (!thread.unfinished || (operation.request.data & kRetry) == 0) {
    thread.age = {operation.end, operation.core};
  }
  thread.attempt = scoreboard().begin(operation.core, machine().thread_on(operation.core));
  thread.footprint = Footprint(granule_);
  on_begin(operation.core);
}

void BestEffortOracle::commit(const Operation& operation, Thread& thread) {
  if (thread.depth == 0) return require(operation, Status::kError, "no transaction is open");
  require(operation, Status::kOk, "no abort is pending");
  if (thread.depth == 1) check_unchanged(operation.end, operation.core, "commit");
  if (--thread.depth > 0) return;
  thread.unfinished = false;
  for (const Operation& access : thread.attempt.accesses) on_visible(access);
  scoreboard().commit(thread.attempt, operation);
}

void BestEffortOracle::release_early(const Operation& operation, Thread& thread) {
  require(operation, Status::kOk, "no abort is pending");
  const Addr addr = line_of(operation.request.addr);
  if (thread.depth == 0 || thread.footprint.line(addr).written != 0) return;
  on_early_release(operation);
  thread.footprint.forget(addr);
  Scoreboard::release(thread.attempt, addr);
}

void BestEffortOracle::restore(const Operation& operation, Thread& thread) {
  if (thread.depth > 0 || thread.pending) {
    return require(operation, Status::kError, "the core has a thread");
  }
  require(operation, Status::kOk, "the core is free");
  static_cast<Context&>(thread) = saved_[operation.request.data];
}

}  // namespace txc
