// The part of HmtxOracle that judges loads, stores, atomics, forwarded loads, peeks and their SLAs.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "verif/protocols/hmtx/oracle.hpp"

namespace txc {

// A load may be forwarded only from a store of its transaction that covers all its bytes (section
// 4.7).
bool HmtxOracle::is_forwarded(const Operation& load) const {
  if (!is_load(load.request.op) || load.status != Status::kOk) return false;
  const Operation* store = machine().overtaken_by(load);
  if (store == nullptr || store->request.op != Op::kStore) return false;
  const auto& issued = threads_[load.core].issued;
  return issued[load.id].vid != 0 && issued[load.id].vid == issued[store->id].vid &&
         load.request.addr >= store->request.addr &&
         load.request.addr + load.request.size <= store->request.addr + store->request.size;
}

void HmtxOracle::judge_memory(const Operation& operation, Thread& thread) {
  const Request& request = operation.request;
  const int vid = thread.issued[operation.id].vid;
  if (is_access(request.op) && vid != 0 && thread.expired) {
    return require(operation, Status::kError, "its VID has committed");
  }
  if (!took_effect(operation)) {
    if (!thread.issued[operation.id].forwarded.empty())
      thread.must_abort = thread.must_abort.value_or(Cause::kOther);
    return;
  }
  if (operation.needs_sla &&
      (request.op != Op::kPeek || vid == 0 || !machine().config().hmtx.sla ||
       flight_.last_accessor(request.addr) >= vid || is_forwarded(operation))) {
    throw operation.failure("no need of an SLA", "the need");
  }
  if (is_forwarded(operation)) return judge_forwarded(operation, thread);

  if (const int later = flight_.later_accessor(request.addr, vid);
      later != 0 && writes(request.op)) {
    throw Failure(
        operation.place(operation.end), fmt::format("{} with VID {}", describe(request), vid),
        fmt::format("an abort (VID {} has accessed the line)", later), operation.outcome());
  }
  if (vid == 0) return scoreboard().plain(operation);
  judge_speculative(operation, thread);
}

void HmtxOracle::judge_forwarded(const Operation& load, Thread& thread) {
  const Operation& store = *machine().overtaken_by(load);
  const std::uint64_t shifted =
      store.request.data >> (8 * (load.request.addr - store.request.addr));
  check_read(load, truncate(shifted, load.request.size), load.end, ", forwarded from a store");
  thread.issued[store.id].forwarded.push_back(load);
}

// A transaction that later aborts must have read the right values too.
void HmtxOracle::judge_speculative(const Operation& access, Thread& thread) {
  const Request& request = access.request;
  Issued& issued = thread.issued[access.id];
  record(access, thread);
  check_read(access, flight_.read(request, thread.vid), access.end, " in a transaction");
  if (access.needs_sla) return;

  if (request.op == Op::kPeek && flight_.last_accessor(request.addr) < thread.vid &&
      !issued.may_mark_at_once) {
    throw access.failure("the need of an SLA", "none");
  }
  flight_.mark(request.addr, thread.vid);
  if (!writes(request.op)) return;

  const auto on_line = [&](const TimedAccess& peek) {
    return line_of(peek.access.request.addr) == line_of(request.addr);
  };
  if (std::ranges::any_of(thread.owing, on_line)) {
    throw access.failure("the SLAs of its line to hold first", access.outcome());
  }
  flight_.write(access, thread.vid);
  for (const Operation& load : std::exchange(issued.forwarded, {})) record(load, thread);
}

// A lost mark or a stray one would otherwise show only if some store happened to meet it.
void HmtxOracle::check_marks(Cycle cycle) const {
  for (const Addr addr : view_.changes()) {
    if (view_.locked(addr)) continue;
    int marked = 0;
    for (const CachedLine& line : view_.holders(addr)) marked = std::max(marked, line.high);
    if (const int expected = flight_.later_accessor(addr, 0); marked != expected) {
      throw Failure({.cycle = cycle, .addr = addr}, "mark",
                    expected == 0 ? "none" : fmt::format("VID {}'s", expected),
                    view_.describe(addr));
    }
  }
}

void HmtxOracle::record(const Operation& access, Thread& thread) {
  if (access.request.op == Op::kPeek) {
    (access.needs_sla ? thread.owing : thread.confirmed).push_back(scoreboard().timed(access));
  } else {
    scoreboard().record(flight_.attempt(thread.vid, access.core), access);
  }
}

void HmtxOracle::judge_sla(Cycle cycle, const Trace& sla) {
  Thread& thread = threads_[sla.unit];
  if (thread.expired && sla.kind == Trace::Kind::kSlaError) return;

  const auto peek = std::ranges::find_if(thread.owing, [&](const TimedAccess& owing) {
    const Operation& load = owing.access;
    return load.request.addr == sla.addr && load.request.size == sla.slot && load.data == sla.value;
  });
  const std::span<const Operation> outstanding = machine().outstanding(sla.unit);
  if (peek == thread.owing.end() || outstanding.empty() ||
      !(confirms(outstanding.back().request.op) ||
        (writes(outstanding.back().request.op) &&
         line_of(outstanding.back().request.addr) == line_of(sla.addr)))) {
    throw Failure({cycle, sla.unit, sla.addr}, "SLA", "a peek that is being retired", "none");
  }

  std::optional<Cause> failure;
  if (sla.kind == Trace::Kind::kSla) {
    flight_.mark(sla.addr, thread.vid);
    if (flight_.read(peek->access.request, thread.vid) != sla.value) failure = Cause::kConflict;
  } else if (excuses_error(sla.addr, outstanding.back().start)) {
    failure = Cause::kOther;
  } else {
    throw Failure({cycle, sla.unit, sla.addr}, "SLA", "ok (nothing stands in its way)", "error");
  }
  if (!thread.must_abort) {
    thread.must_abort = failure;
    thread.failed_sla = sla.addr;
  }
  if (failure) return;
  thread.confirmed.push_back(scoreboard().timed(peek->access));
  thread.owing.erase(peek);
}

void HmtxOracle::retire_peeks(const Operation& instruction, Thread& thread) {
  if (!thread.expired && (thread.must_abort || !thread.owing.empty())) {
    throw instruction.failure(thread.must_abort
                                  ? "an abort (an SLA or a forwarded store has failed)"
                                  : "every SLA to be sent first",
                              instruction.outcome());
  }
  if (!thread.confirmed.empty())
    scoreboard().record(flight_.attempt(thread.vid, instruction.core), thread.confirmed);
  thread.drop_peeks();
  thread.must_abort.reset();
}

}  // namespace txc
