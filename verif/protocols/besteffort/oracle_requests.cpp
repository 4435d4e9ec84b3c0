// The part of BestEffortOracle that follows home's requests. The monitor says only that home has
// taken a core's request for a line. The access behind it, and its age, come from the core's port.
#include <algorithm>

#include "tb/machine/trace_fields.hpp"
#include "verif/protocols/besteffort/oracle.hpp"

namespace txc {

void BestEffortOracle::follow_lock(Cycle cycle, const Trace& lock) {
  const LockReason reason(lock);
  const bool is_taken = lock.value != 0;
  if (reason.origin == Origin::kRecall) {
    if (!is_taken) victims_.extract(lock.addr);
    if (is_taken && needs_recall(lock.unit, lock.addr)) victims_.insert(lock.addr);
    return;
  }
  flushes_.erase(lock.addr);
  home_requests_.erase(lock.addr);
  if (!is_taken) return;
  if (reason.kind == RequestKind::kFlush && may_flush(lock.unit, lock.addr))
    flushes_.insert(lock.addr);
  if (reason.kind > RequestKind::kGetM) return;

  const bool exclusive = reason.kind == RequestKind::kGetM;
  if (exclusive && !may_ask_to_write(lock.unit, lock.addr)) {
    throw Failure({cycle, lock.unit, lock.addr}, "needless request to write",
                  "a store that needs the line", "none");
  }
  std::set<Addr>& asked = asked_of_l2_[l2_set_of(lock.addr)];
  if (std::ssize(asked) <= machine().config().l2.ways) asked.insert(lock.addr);
  add_request(cycle, lock.unit, lock.addr, exclusive);
}

void BestEffortOracle::add_request(Cycle cycle, int core, Addr addr, bool exclusive) {
  const Thread& thread = threads_[core];
  const Operation* access = first_access(core, addr);
  const bool escapes = access != nullptr && is_escape(access->request);
  HomeRequest requester{.core = core,
                        .thread = machine().thread_on(core),
                        .since = cycle,
                        .age = thread.age,
                        .plain = escapes || (thread.depth == 0 && !thread.pending),
                        .exclusive = exclusive,
                        .missed = access_behind(core, addr)};
  if (requester.plain && thread.depth == 0 && !machine().outstanding(core).empty())
    requester.age = {oldest_since(core), kMaxCores};
  home_requests_.emplace(addr, requester);
}

std::optional<Request> BestEffortOracle::access_behind(int core, Addr addr) const {
  const Operation* access = first_access(core, addr);
  return access == nullptr ? std::nullopt : std::optional(access->request);
}

bool BestEffortOracle::may_ask_to_write(int core, Addr addr) const {
  const std::optional<Request> access = access_behind(core, addr);
  return threads_[core].pending || (access && writes(access->op));
}

bool BestEffortOracle::may_flush(int core, Addr addr) const {
  return threads_[core].pending ||
         std::ranges::any_of(machine().outstanding(core), [&](const Operation& operation) {
           return is_flush(operation.request.op) && line_of(operation.request.addr) == addr;
         });
}

// The line is being flushed; or the core needs a way of its set, and the set may be full.
bool BestEffortOracle::needs_recall(int core, Addr addr) const {
  if (flushes_.contains(addr)) return true;
  const auto asked = asked_of_l2_.find(l2_set_of(addr));
  return asked != asked_of_l2_.end() && std::ssize(asked->second) > machine().config().l2.ways &&
         std::ranges::any_of(home_requests_, [&](const auto& entry) {
           const auto& [wanted, requester] = entry;
           return requester.core == core && wanted != addr && l2_set_of(wanted) == asked->first;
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
