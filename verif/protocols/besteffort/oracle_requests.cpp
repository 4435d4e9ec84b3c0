// The best-effort oracle on what home is serving. The monitor says only that home has taken a
// core's request for a line. Who stands behind that, and how old they are, comes from the core's
// port.
#include <algorithm>

#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {
namespace {

// From when a commit is alone on its port until the monitor has shown the last request from before.
constexpr Cycle kCyclesToStartCommit = 3;

}  // namespace

void BestEffortOracle::follow_lock(Cycle cycle, const Trace& lock) {
  const Purpose purpose(lock);
  const bool is_taken = lock.value != 0;
  if (purpose.by == Purpose::By::kRecall) {
    if (!is_taken) victims_.extract(lock.addr);
    if (is_taken && needs_recall(lock.unit, lock.addr)) victims_.insert(lock.addr);
    return;
  }
  flushes_.erase(lock.addr);
  if (const auto served = contenders_.extract(lock.addr); served && !served.mapped().denied) {
    threads_[served.mapped().core].overruled.reset();
  }
  if (!is_taken) return;
  if (purpose.kind == Purpose::Kind::kFlush && may_flush(lock.unit, lock.addr))
    flushes_.insert(lock.addr);
  if (purpose.kind > Purpose::Kind::kGetM) return;

  const bool exclusive = purpose.kind == Purpose::Kind::kGetM;
  if (exclusive && !may_ask_to_write(lock.unit, lock.addr)) {
    throw Failure({cycle, lock.unit, lock.addr}, "needless request to write",
                  "a store that needs the line", "none");
  }
  std::set<Addr>& asked = asked_of_l2_[l2_set_of(lock.addr)];
  if (std::ssize(asked) <= machine().config().l2.ways) asked.insert(lock.addr);
  add_contender(cycle, lock.unit, lock.addr, exclusive);
}

void BestEffortOracle::add_contender(Cycle cycle, int core, Addr addr, bool exclusive) {
  Thread& thread = threads_[core];
  const Footprint::Line used = thread.footprint.line(addr);
  Contender contender{.core = core,
                      .thread = machine().thread_on(core),
                      .since = cycle,
                      .age = thread.age,
                      .plain = thread.depth == 0 && !thread.pending,
                      .may_be_background = may_ask_in_background(cycle, core, addr),
                      .exclusive = exclusive,
                      .may_have_read = used.read,
                      .may_have_written = used.written};
  const auto outstanding = machine().outstanding(core);
  if (const Operation* access = first_access(core, addr)) {
    const Request& request = contender.missed.emplace(access->request);
    if (reads(request.op)) contender.may_have_read |= bytes_of(request);
    if (writes(request.op)) contender.may_have_written |= bytes_of(request);
    if (access == &outstanding.front()) {
      // An access may find a refetch under way. Once that is denied, it asks for itself.
      contender.holds_up = access->start;
      if (std::exchange(thread.put_off, std::nullopt) == access->start && !thread.pending)
        contender.may_be_background = false;
    }
  }
  // The access behind the request may have been answered with the abort, and left no record.
  if (thread.pending) contender.may_have_written = ~ByteSet{0};
  if (contender.plain && !outstanding.empty()) contender.age = {oldest_since(core), kMaxCores};
  contenders_.emplace(addr, contender);
}

// Only a running transaction does: to refetch a line that it has read, or under GetX for a store.
bool BestEffortOracle::may_ask_in_background(Cycle cycle, int core, Addr addr) const {
  const Thread& thread = threads_[core];
  if (thread.pending) return true;
  if (thread.depth == 0) return false;
  if (is_committing(core) && cycle > oldest_since(core) + kCyclesToStartCommit) return false;
  const Footprint::Line used = thread.footprint.line(addr);
  return used.marked != 0 || thread.released.contains(addr) ||
         (machine().config().dptm.getx && used.written != 0);
}

bool BestEffortOracle::may_ask_to_write(int core, Addr addr) const {
  const Thread& thread = threads_[core];
  if (thread.pending) return true;
  if (lazy() && thread.depth > 0) {
    return thread.footprint.line(addr).written != 0 &&
           (machine().config().dptm.getx || is_committing(core));
  }
  const Operation* access = first_access(core, addr);
  return access != nullptr && writes(access->request.op);
}

bool BestEffortOracle::may_flush(int core, Addr addr) const {
  return threads_[core].pending ||
         std::ranges::any_of(machine().outstanding(core), [&](const Operation& operation) {
           return operation.request.op == Op::kFlush && line_of(operation.request.addr) == addr;
         });
}

// The line is being flushed; or the core needs a way of its set, and the set may be full.
bool BestEffortOracle::needs_recall(int core, Addr addr) const {
  if (flushes_.contains(addr)) return true;
  const auto asked = asked_of_l2_.find(l2_set_of(addr));
  return asked != asked_of_l2_.end() && std::ssize(asked->second) > machine().config().l2.ways &&
         std::ranges::any_of(contenders_, [&](const auto& entry) {
           const auto& [wanted, contender] = entry;
           return contender.core == core && wanted != addr && l2_set_of(wanted) == asked->first;
         });
}

const Operation* BestEffortOracle::first_access(int core, Addr addr) const {
  for (const Operation& operation : machine().outstanding(core)) {
    if (is_valid_access(operation.request) && line_of(operation.request.addr) == addr)
      return &operation;
  }
  return nullptr;
}

Cycle BestEffortOracle::oldest_since(int core) const {
  return std::max(machine().outstanding(core).front().start, threads_[core].advanced);
}

}  // namespace txc
