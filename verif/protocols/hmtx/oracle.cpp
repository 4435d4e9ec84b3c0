#include "verif/protocols/hmtx/oracle.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "verif/checkers/footprint.hpp"

namespace txc {

HmtxOracle::HmtxOracle(const Machine& machine, const CacheView& view, Scoreboard& scoreboard)
    : Oracle(machine, scoreboard),
      view_(view),
      flight_(scoreboard),
      threads_(machine.config().l1s()) {
  for (std::uint32_t core = 0; core < threads_.size(); ++core) {
    threads_[core].registers = {core, 0, 0, highest_address()};
  }
}

void HmtxOracle::Context::abort(Cause cause) {
  if (!pending && (registered || vid != 0)) pending = cause;
  vid = 0;
  expired = false;
}

void HmtxOracle::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kNoRoom && may_lack_room(trace.addr)) out_of_room_ = true;
  if (trace.kind == Trace::Kind::kRecovered) recovering_ = false;
  if (trace.kind == Trace::Kind::kAbort) abort(cycle, static_cast<Cause>(trace.value));
  if (trace.kind == Trace::Kind::kSla || trace.kind == Trace::Kind::kSlaError)
    judge_sla(cycle, trace);
}

void HmtxOracle::on_request(const Operation& operation) {
  Thread& thread = threads_[operation.core];
  const bool in_range = thread.in_range(operation.request);
  Issued& issued = thread.issued[operation.id];
  issued = {.vid = in_range ? thread.vid : 0, .doomed = in_range && thread.pending};
  if (operation.request.op != Op::kPeek) return;

  // This peek is among those outstanding, and stands in for one answered in this very cycle.
  const auto peeks =
      std::ranges::count_if(machine().outstanding(operation.core),
                            [](const Operation& o) { return o.request.op == Op::kPeek; });
  const Config& config = machine().config();
  issued.may_mark_at_once =
      !config.hmtx.sla || peeks + std::ssize(thread.owing) >= config.hmtx.sla_entries;
}

void HmtxOracle::on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) {
  Oracle::on_cycle(cycle, inputs, outputs);
  if (!recovering_) check_marks(cycle);
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const CoreOutputs& out = outputs.cores[core];
    const auto handler = static_cast<Addr>(threads_[core].reg(Register::kHandler));
    if (out.abort_pending && out.abort_handler != handler) {
      throw Failure({cycle, core}, "abort handler", fmt::format("{:#x}", handler),
                    fmt::format("{:#x}", out.abort_handler));
    }
  }
}

std::optional<Cause> HmtxOracle::expected_notice(int core, std::optional<Cause> seen) {
  Thread& thread = threads_[core];
  if (seen && seen == thread.maybe_pending) thread.pending = seen;
  thread.maybe_pending.reset();
  return thread.pending;
}

void HmtxOracle::judge(const Operation& operation) {
  Thread& thread = threads_[operation.core];
  const Op op = operation.request.op;
  const bool ignores_aborts = op == Op::kAbortAck || op >= Op::kRegRead;
  if (operation.is_irrevocable()) {
    judge_irrevocable(operation, thread);
  } else if (op == Op::kEarlyRelease) {
    require(operation, thread.pending ? Status::kAbort : Status::kError, "the protocol lacks it");
  } else if (has_address(op) ? thread.issued[operation.id].doomed
                             : thread.pending && !ignores_aborts) {
    require(operation, Status::kAbort, "its thread has aborted");
  } else if (is_well_formed(operation.request)) {
    judge_memory(operation, thread);
  } else if (has_address(op) && thread.pending && thread.in_range(operation.request)) {
    require(operation, Status::kAbort, "its thread has aborted while the port held it");
  } else {
    judge_instruction(operation, thread);
  }
}

// Outside a transaction, an abort may come before the port has let the operation go, or after.
void HmtxOracle::judge_irrevocable(const Operation& operation, const Thread& thread) {
  const Issued& issued = thread.issued[operation.id];
  const bool may_abort = thread.pending && thread.in_range(operation.request);
  if (may_abort && operation.status == Status::kAbort) return;
  if (issued.vid == 0 && !issued.doomed)
    return require_irrevocable(operation, "it is outside any transaction");
  if (thread.expired) return require(operation, Status::kError, "its VID has committed");
  throw operation.failure("abort (a transaction is open, or has aborted)", operation.outcome());
}

void HmtxOracle::abort(Cycle cycle, Cause cause) {
  if (!is_justified(cause)) {
    constexpr std::array<std::string_view, 4> kReasons = {
        "a store waiting for a line that a later VID has accessed, or a failed SLA",
        "a version with nowhere to go", "an mtx_abort",
        "a device, or a memory error on an SLA, a forwarded store or the overflow region"};
    throw Failure({cycle}, fmt::format("needless abort ({})", name_of(cause)),
                  std::string(kReasons.at(static_cast<std::size_t>(cause))), "none");
  }
  if (const auto conflict = cause == Cause::kConflict ? find_conflict() : std::nullopt)
    scoreboard().blame(*conflict);
  for (int core = 0; core < std::ssize(threads_); ++core) {
    Thread& thread = threads_[core];
    for (const Operation& operation : machine().outstanding(core)) {
      Issued& issued = thread.issued[operation.id];
      issued.doomed = issued.doomed || issued.vid != 0;
      if (operation.request.op == Op::kMtxAbort && !thread.pending) thread.maybe_pending = cause;
    }
    thread.abort(cause);
    thread.drop_peeks();
    thread.must_abort.reset();
  }
  // The totals count each transaction that the abort takes.
  const std::uint64_t& total = scoreboard().totals().aborts.at(static_cast<std::size_t>(cause));
  const std::uint64_t before = total;
  flight_.abort(cycle, cause);
  if (cause == Cause::kCapacity)
    (machine().config().overflows() ? region_aborts_ : l2_aborts_) += total - before;
  last_cause_ = cause;
  recovering_ = true;
  out_of_room_ = false;
}

bool HmtxOracle::is_justified(Cause cause) const {
  if (cause == Cause::kConflict) return find_conflict().has_value();
  if (cause == Cause::kCapacity) return out_of_room_;
  if (cause == Cause::kOther && region_is_unreadable()) return true;
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const Thread& thread = threads_[core];
    if (thread.must_abort == cause) return true;
    for (const Operation& operation : machine().outstanding(core)) {
      if (cause == Cause::kExplicit && operation.request.op == Op::kMtxAbort && !thread.pending)
        return true;
      if (cause == Cause::kOther && operation.is_irrevocable() && !thread.expired &&
          thread.issued[operation.id].vid != 0)
        return true;
    }
  }
  return false;
}

// The accesses must have made more versions than fit. Which cache has each is the design's choice,
// so it is the invariant checker that looks at the ways.
bool HmtxOracle::may_lack_room(Addr addr) const {
  const Config& config = machine().config();
  // The last resort is the bank's part of the overflow region, or else the set of the L2.
  const int parts = config.overflows() ? config.home.banks : config.l2.sets;
  const int room = config.overflows() ? config.hmtx.overflow_lines / parts : config.l2.ways;
  const auto part_of = [&](Addr line) { return line / kLineBytes % parts; };
  return flight_.most_pinned([&](Addr line) { return part_of(line) == part_of(addr); }) > room;
}

// Several outstanding stores may conflict, but only one that home is serving can have caused the
// abort.
std::optional<Conflict> HmtxOracle::find_conflict() const {
  std::optional<Conflict> found;
  for (int core = 0; core < std::ssize(threads_); ++core) {
    const Thread& thread = threads_[core];
    if (thread.must_abort == Cause::kConflict)
      return Conflict{line_of(thread.failed_sla), true, machine().thread_on(core)};
    for (const Operation& operation : machine().outstanding(core)) {
      const Request& request = operation.request;
      const Issued& issued = thread.issued[operation.id];
      if (writes(request.op) && !is_misaligned(request) && !issued.doomed &&
          !(issued.vid != 0 && thread.expired) &&
          flight_.later_accessor(request.addr, issued.vid) != 0 &&
          (!found || !view_.locked(found->line))) {
        found = conflict_of(operation, issued.vid);
      }
    }
  }
  return found;
}

// The loser is a thread of a later VID that has accessed the line; by preference, one that has
// accessed the stored bytes.
Conflict HmtxOracle::conflict_of(const Operation& store, int vid) const {
  std::vector<Operation> later = flight_.accesses_after(vid);
  for (const Thread& thread : threads_) {
    for (const TimedAccess& peek : thread.confirmed) {
      if (thread.vid > vid) later.push_back(peek.access);
    }
  }
  const int winner = machine().thread_on(store.core);
  Conflict conflict{.line = line_of(store.request.addr), .winner = winner};
  for (const Operation& access : later) {
    if (line_of(access.request.addr) != conflict.line || conflict.true_sharing) continue;
    conflict.loser = machine().thread_on(access.core);
    conflict.true_sharing = (bytes_of(access.request) & bytes_of(store.request)) != 0;
  }
  return conflict;
}

}  // namespace txc
