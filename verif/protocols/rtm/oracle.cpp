#include "verif/protocols/rtm/oracle.hpp"

#include <utility>

namespace txc {

void RtmOracle::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kDenied)
    throw Failure({cycle, trace.unit, trace.addr}, "probe", "the requester to win", "a denial");
  if (trace.kind == Trace::Kind::kHeld) judge_hold(cycle, trace.unit, trace.addr);
  BestEffortOracle::on_trace(cycle, trace);
}

void RtmOracle::judge_hold(Cycle cycle, int core, Addr addr) {
  const HomeRequest* request = request_for(addr);
  const bool invalidates = is_victim(addr) || (request != nullptr && request->exclusive);
  if (!is_committing(core) || !collides(thread_of(core).footprint.line(addr), invalidates))
    throw Failure({cycle, core, addr}, "held probe", "a commit that needs the line", "none");
  cores_[core].holds_probe = true;
}

void RtmOracle::judge(const Operation& operation) {
  CoreState& core = cores_[operation.core];
  const Request& request = operation.request;
  if (std::exchange(core.holds_probe, false))
    require(operation, Status::kOk, "it has held a probe");
  if (operation.status == Status::kAbort && is_valid_access(request)) {
    Request& kept = core.aborted.try_emplace(line_of(request.addr), request).first->second;
    if (!writes(kept.op) && writes(request.op)) kept = request;
  }
  BestEffortOracle::judge(operation);
  if (!thread_of(operation.core).pending) core.aborted.clear();
}

// The miss of an aborted transaction goes on, and wins like any other request.
std::optional<Request> RtmOracle::access_behind(int core, Addr addr) const {
  const std::optional<Request> outstanding = BestEffortOracle::access_behind(core, addr);
  const auto aborted = cores_[core].aborted.find(addr);
  if (aborted == cores_[core].aborted.end() || (outstanding && writes(outstanding->op)))
    return outstanding;
  return aborted->second;
}

}  // namespace txc
