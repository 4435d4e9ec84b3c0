// The part of BestEffortOracle that judges whether each denial and each abort has a reason.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "tb/machine/counter_names.hpp"
#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {
namespace {

std::set<Addr> written_blocks(const Footprint& footprint, int size) {
  std::set<Addr> blocks;
  for (const auto& [addr, line] : footprint.lines()) {
    for (Addr offset = 0; offset < kLineBytes; offset += size) {
      if ((line.written & bytes_of(offset, size)) != 0) blocks.insert((addr + offset) / size);
    }
  }
  return blocks;
}

}  // namespace

void BestEffortOracle::judge_denial(Cycle cycle, int core, Addr addr) {
  const HomeRequest* requester = request_for(addr);
  if (threads_[core].depth > 0 && requester != nullptr &&
      accept_denial(cycle, core, addr, *requester))
    return;
  throw Failure({cycle, core, addr}, "needless denial",
                "a transaction that needs the line, and outranks the request", "none");
}

bool BestEffortOracle::accept_denial(Cycle /*cycle*/, int core, Addr addr,
                                     const HomeRequest& requester) {
  const Thread& holder = threads_[core];
  return collides(holder.footprint.line(addr), requester.exclusive) && !requester.plain &&
         holder.age < requester.age;
}

bool BestEffortOracle::wins(const HomeRequest& requester, const Thread& holder) const {
  return requester.plain || requester.age < holder.age;
}

Oracle::Requesters BestEffortOracle::requesters_against(int core) const {
  const auto is_used = [&](Addr addr) {
    const Footprint::Line line = threads_[core].footprint.line(addr);
    return (line.marked | line.written) != 0 || first_access(core, addr) != nullptr;
  };
  Requesters found{.other = std::ranges::any_of(victims_, is_used)};
  for (const auto& [addr, requester] : home_requests_) {
    if (requester.core == core || !is_used(addr)) continue;
    if (requester.plain) {
      found.other = true;
    } else {
      found.transactions.push_back(requester.core);
    }
  }
  return found;
}

// By the time that an access takes effect, each transaction that it conflicts with must have
// aborted.
void BestEffortOracle::check_isolation(const Operation& access) const {
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const Thread& other = threads_[core];
    if (core != access.core && other.depth > 0 &&
        collides(other.footprint.line(access.request.addr), writes(access.request.op))) {
      throw access.failure(fmt::format("it denied, or core {}'s transaction aborted", core),
                           "neither");
    }
  }
}

void BestEffortOracle::check_unchanged(Cycle cycle, int core, std::string_view when) const {
  for (const auto& [addr, line] : threads_[core].footprint.lines()) {
    if (const ByteSet changed = line.changed(committed_.line(addr)); changed != 0) {
      throw Failure({cycle, core, addr}, std::string(when),
                    fmt::format("an abort (marked byte {} has changed)", std::countr_zero(changed)),
                    "none");
    }
  }
}

void BestEffortOracle::notice_abort(Cycle cycle, int core, const Operation* answered) {
  Thread& thread = threads_[core];
  const std::optional<Cause> cause = machine().pending_abort(core);
  if (thread.depth == 0 || !cause) return;

  const bool retry = machine().retry_may_succeed(core);
  std::optional<Reason> reason;
  std::optional<std::string_view> overflowed;
  std::string_view wanted;
  bool justified = false;
  if (cause == Cause::kConflict) {
    reason = find_conflict(core);
    if (!reason && answered != nullptr) reason = overwrites_read_set(*answered);
    justified = retry && reason;
    wanted = conflict_rule();
  } else if (cause == Cause::kCapacity) {
    overflowed = retry ? counter::kAbortsCapacityL2 : overflow(core);
    justified = retry ? is_recalled(core) : overflowed.has_value();
    wanted = retry ? "a recall of a marked line" : "a transaction that does not fit";
  } else if (cause == Cause::kExplicit) {
    justified = !retry && awaits(core, Op::kAbort);
    wanted = "an abort instruction";
  } else {
    justified = retry ? awaits(core, Op::kSave) : awaits_irrevocable(core) || read_failed(core);
    wanted = retry ? "a thread switch" : "a device or a failed read of memory";
  }
  if (!justified) {
    throw Failure({cycle, core},
                  fmt::format("needless abort ({}, retry hint {:d})", name_of(*cause), retry),
                  std::string(wanted), "none");
  }
  if (overflowed) {
    ++reasons_.at(std::string(counter::kAbortsCapacity));
    ++reasons_.at(std::string(*overflowed));
  }
  if (reason) {
    ++reasons_.at(std::string(reason->counter));
    scoreboard().blame(reason->conflict);
  }
  scoreboard().abort(thread.attempt, cycle, *cause);
  thread.pending = {*cause, retry};
  thread.unfinished = true;
  thread.depth = 0;
}

std::optional<BestEffortOracle::Reason> BestEffortOracle::find_conflict(int core) const {
  const Thread& thread = threads_[core];
  std::optional<Reason> reason;
  for (const auto& [addr, requester] : home_requests_) {
    if (requester.core == core || !requester.missed) continue;
    const Request& request = *requester.missed;
    const Footprint::Line line = thread.footprint.line(addr);
    if (!collides(line, writes(request.op)) || !wins(requester, thread)) continue;
    const ByteSet in_the_way = line.written | (writes(request.op) ? line.read : 0);
    const bool is_true = (bytes_of(request) & in_the_way) != 0;
    reason = {is_true ? counter::kAbortsTrueConflict : counter::kAbortsFalseSharing,
              {addr, is_true, machine().thread_on(core), requester.thread}};
    if (is_true) break;
  }
  return reason;
}

std::optional<BestEffortOracle::Reason> BestEffortOracle::overwrites_read_set(
    const Operation& escape) const {
  const Request& request = escape.request;
  const Footprint::Line line = threads_[escape.core].footprint.line(request.addr);
  if (!is_escape(request) || !writes(request.op) || escape.status != Status::kOk ||
      line.marked == 0)
    return std::nullopt;
  const bool is_true = (bytes_of(request) & line.read) != 0;
  const int thread = machine().thread_on(escape.core);
  return Reason{is_true ? counter::kAbortsTrueConflict : counter::kAbortsFalseSharing,
                {line_of(request.addr), is_true, thread, thread}};
}

// Of several operations in flight, the oldest that does not fit gets the blame.
std::optional<std::string_view> BestEffortOracle::overflow(int core) const {
  const Config& config = machine().config();
  const Thread& thread = threads_[core];
  std::map<Addr, std::set<Addr>> sets;
  const int entry_bytes = config.besteffort.entry_bytes;
  std::set<Addr> blocks = written_blocks(thread.footprint, entry_bytes);
  const auto overfills_set = [&](Addr line) {
    std::set<Addr>& set = sets[line / kLineBytes % config.l1.sets];
    set.insert(line);
    return std::ssize(set) > config.l1.ways;
  };
  for (const auto& [addr, line] : thread.footprint.lines()) {
    if (pins(core, line) && overfills_set(addr)) return counter::kAbortsCapacityL1Set;
  }
  for (const Operation& operation : machine().outstanding(core)) {
    const Request& request = operation.request;
    if (is_maintenance(request.op) && pins(core, thread.footprint.line(request.addr)))
      return counter::kAbortsCapacityOther;
    if (!is_valid_access(request) || operation.to_device) continue;
    if (writes(request.op) && !is_escape(request)) blocks.insert(request.addr / entry_bytes);
    if (std::ssize(blocks) > config.besteffort.write_buffer)
      return counter::kAbortsCapacityWriteBuffer;
    const bool needs_line = holds_written_lines(core) || reads(request.op) || is_escape(request);
    if (needs_line && overfills_set(line_of(request.addr))) return counter::kAbortsCapacityL1Set;
  }
  if (thread.depth == kDeepestNest && awaits(core, Op::kBegin))
    return counter::kAbortsCapacityOther;
  return std::nullopt;
}

bool BestEffortOracle::is_recalled(int core) const {
  return std::ranges::any_of(
      victims_, [&](Addr addr) { return pins(core, threads_[core].footprint.line(addr)); });
}

bool BestEffortOracle::read_failed(int core) {
  return std::ranges::any_of(home_requests_, [&](const auto& entry) {
    const auto& [addr, requester] = entry;
    return requester.core == core && excuses_error(addr, requester.since) &&
           (requester.missed || pins(core, threads_[core].footprint.line(addr)));
  });
}

bool BestEffortOracle::pins(int core, const Footprint::Line& line) const {
  return line.marked != 0 || (line.written != 0 && holds_written_lines(core));
}

bool BestEffortOracle::is_committing(int core) const {
  return threads_[core].depth == 1 && awaits(core, Op::kCommit);
}

bool BestEffortOracle::awaits_irrevocable(int core) const {
  const auto outstanding = machine().outstanding(core);
  return outstanding.size() == 1 && outstanding.front().is_irrevocable() &&
         !is_escape(outstanding.front().request);
}

// An instruction runs only when it is alone.
bool BestEffortOracle::awaits(int core, Op op) const {
  const auto outstanding = machine().outstanding(core);
  return outstanding.size() == 1 && outstanding.front().request.op == op;
}

}  // namespace txc
