#include "verif/hmtx_oracle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace txc {

void HmtxOracle::on_trace(Cycle cycle, const Trace& trace) {
  // The invariant checker makes sure that the set was in fact full.
  if (trace.kind == Trace::Kind::kNoRoom) out_of_room_ = true;
  if (trace.kind == Trace::Kind::kAbort) abort(cycle, static_cast<Cause>(trace.value));
}

void HmtxOracle::on_request(const Operation& operation) {
  threads_[operation.core].doomed[operation.id] =
      machine().pending_abort(operation.core).has_value();
}

std::vector<const Attempt*> HmtxOracle::open_attempts() const {
  std::vector<const Attempt*> attempts;
  for (const auto& [vid, open] : open_) attempts.push_back(&open.attempt);
  return attempts;
}

std::optional<Cause> HmtxOracle::expected_notice(int core, std::optional<Cause> seen) {
  Thread& thread = threads_[core];
  if (seen && seen == thread.maybe_pending) thread.pending = seen;
  thread.maybe_pending.reset();
  return thread.pending;
}

void HmtxOracle::judge(const Operation& operation) {
  Thread& thread = threads_[operation.core];
  const bool for_l1 = is_well_formed(operation.request);
  if (operation.request.op == Op::kAbortAck) {
    require(operation, thread.pending ? Status::kOk : Status::kError,
            thread.pending ? "an abort is pending" : "no abort is pending");
    thread.pending.reset();
  } else if (for_l1 ? thread.doomed[operation.id] : thread.pending.has_value()) {
    require(operation, Status::kAbort, "its thread has aborted");
  } else if (for_l1) {
    judge_memory(operation, thread);
  } else {
    judge_instruction(operation, thread);
  }
}

void HmtxOracle::judge_memory(const Operation& operation, const Thread& thread) {
  const Request& request = operation.request;
  // Instructions are barriers, so the thread's VID is still the one that the access went out with.
  const int vid = thread.vid;
  if (is_access(request.op) && thread.expired) {
    return require(operation, Status::kError, "its VID has committed");
  }
  if (!took_effect(operation)) return;

  if (const int later = later_accessor(request.addr, vid); later != 0 && writes(request.op)) {
    throw Failure(
        operation.place(operation.end), fmt::format("{} with VID {}", describe(request), vid),
        fmt::format("an abort (VID {} has accessed the line)", later), operation.outcome());
  }
  if (vid == 0) return ledger().plain(operation);

  // A transaction that later aborts must have read the right values too.
  Transaction& own = transaction(vid, operation.core);
  LineData line = visible_line(request.addr, vid);
  ledger().record(own.attempt, operation);
  check_read(operation, line.read(request.addr, request.size), operation.end, " in a transaction");
  if (writes(request.op)) {
    line.write(request.addr, request.size, operation.written());
    own.writes.set_line(request.addr, line);
  }
  int& last = last_accessor_[line_of(request.addr)];
  last = std::max(last, vid);
}

void HmtxOracle::judge_instruction(const Operation& operation, Thread& thread) {
  switch (operation.request.op) {
    case Op::kMtxInit:
      require(operation, Status::kOk, "it cannot fail");
      thread.registered = true;
      return;
    case Op::kMtxBegin:
      return begin(operation, thread);
    case Op::kMtxCommit:
      return commit(operation, thread);
    case Op::kMtxReset:
      return reset(operation);
    case Op::kMtxAbort:
      throw Failure(operation.place(operation.end), "mtx_abort", "all transactions to abort first",
                    operation.outcome());
    default:
      return Oracle::judge(operation);
  }
}

void HmtxOracle::begin(const Operation& operation, Thread& thread) {
  if (std::cmp_greater(operation.request.data, machine().config().last_vid())) {
    return require(operation, Status::kError, "the VID is beyond the flight");
  }
  const auto vid = static_cast<int>(operation.request.data);
  if (is_committed(vid)) return require(operation, Status::kError, "the VID has committed");
  require(operation, Status::kOk, "the VID is open");
  thread.vid = vid;
  thread.expired = false;
  if (vid != 0) transaction(vid, operation.core);
}

void HmtxOracle::commit(const Operation& operation, Thread& thread) {
  if (thread.expired || thread.vid != lcvid_ + 1)
    return require(operation, Status::kError, "it is out of VID order");
  require(operation, Status::kOk, "it is next in VID order");
  lcvid_ = std::exchange(thread.vid, 0);
  for (Thread& other : threads_) other.expired = other.expired || other.vid == lcvid_;
  ledger().commit(transaction(lcvid_, operation.core).attempt, operation, lcvid_);
  open_.erase(lcvid_);
}

void HmtxOracle::reset(const Operation& operation) {
  if (std::ranges::any_of(open_,
                          [](const auto& open) { return !open.second.attempt.accesses.empty(); })) {
    return require(operation, Status::kError, "a transaction that has accessed memory is open");
  }
  require(operation, Status::kOk, "no open transaction has accessed memory");
  lcvid_ = 0;
  last_accessor_.clear();
}

void HmtxOracle::abort(Cycle cycle, Cause cause) {
  if (!is_justified(cause)) {
    constexpr std::array<std::string_view, 4> kReasons = {
        "a store waiting for a line that a later VID has accessed", "a full L2 set", "an mtx_abort",
        "one of HMTX's causes"};
    throw Failure({cycle}, fmt::format("needless abort ({})", name_of(cause)),
                  std::string(kReasons.at(static_cast<std::size_t>(cause))), "none");
  }
  for (int core = 0; core < std::ssize(threads_); ++core) {
    Thread& thread = threads_[core];
    for (const Operation& operation : machine().outstanding(core)) {
      if (thread.vid != 0) thread.doomed.set(operation.id);
      if (operation.request.op == Op::kMtxAbort && !thread.pending) thread.maybe_pending = cause;
    }
    if (!thread.pending && (thread.registered || thread.vid != 0)) thread.pending = cause;
    thread.vid = 0;
    thread.expired = false;
  }
  for (const auto& [vid, open] : open_) ledger().abort(open.attempt, cycle, cause);
  open_.clear();
  last_accessor_.clear();
  out_of_room_ = false;
}

bool HmtxOracle::is_justified(Cause cause) const {
  if (cause == Cause::kCapacity) return out_of_room_;
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const Thread& thread = threads_[core];
    for (const Operation& operation : machine().outstanding(core)) {
      const Request& request = operation.request;
      if (cause == Cause::kExplicit && request.op == Op::kMtxAbort && !thread.pending) return true;
      if (cause == Cause::kConflict && writes(request.op) && !is_misaligned(request) &&
          !thread.doomed[operation.id] && !thread.expired &&
          later_accessor(request.addr, thread.vid) != 0) {
        return true;
      }
    }
  }
  return false;
}

int HmtxOracle::later_accessor(Addr addr, int vid) const {
  const auto last = last_accessor_.find(line_of(addr));
  return last != last_accessor_.end() && last->second > std::max(vid, lcvid_) ? last->second : 0;
}

// Uncommitted value forwarding: the line as the latest writer up to `vid` left it.
LineData HmtxOracle::visible_line(Addr addr, int vid) {
  for (auto open = std::make_reverse_iterator(open_.upper_bound(vid)); open != open_.rend();
       ++open) {
    if (open->second.writes.lines().contains(line_of(addr))) return open->second.writes.line(addr);
  }
  return ledger().golden().memory().line(addr);
}

HmtxOracle::Transaction& HmtxOracle::transaction(int vid, int core) {
  auto open = open_.find(vid);
  if (open == open_.end()) open = open_.emplace(vid, Transaction{ledger().begin(core)}).first;
  return open->second;
}

}  // namespace txc
