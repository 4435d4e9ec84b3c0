#include "verif/checkers/watchdog.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/machine/cache_view.hpp"

namespace txc {

void Watchdog::on_trace(Cycle cycle, const Trace& trace) {
  if (trace.kind == Trace::Kind::kLock && machine_.config().traits().denies_requests) {
    requesters_[trace.addr] = trace.unit;
    if (trace.value == 0) requesters_.erase(trace.addr);
  }
  if (trace.kind == Trace::Kind::kDenied) {
    Cycle& excused = excused_until_.at(requesters_[trace.addr]);
    excused = std::max({excused, machine_.last_work(trace.unit), excused_until_.at(trace.unit)});
    last_idle_ = cycle;
  }
  if (trace.kind != Trace::Kind::kLine || trace.unit != CachedLine::kRegion) return;
  parked_.insert(trace.slot);
  limit_ = machine_.config().longest_wait(parked_.size());
}

void Watchdog::on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& outputs) {
  bool waiting = false;
  for (int core = 0; core < machine_.config().l1s(); ++core) {
    const std::span<const Operation> outstanding = machine_.outstanding(core);
    if (!outstanding.empty() &&
        cycle - std::max(outstanding.front().start, excused_until_[core]) > limit_) {
      fail(cycle, outstanding.front(), "a response", outstanding.front().start);
    }
    if (!machine_.offered(core).valid || !outstanding.empty()) port_free_[core] = cycle;
    if (outstanding.empty() && cycle - port_free_[core] > 2 * limit_) {
      fail(cycle, {.core = core, .request = machine_.offered(core).request}, "the port to take it",
           port_free_[core]);
    }
    // A core that runs from its instruction cache keeps the machine busy, with no operation.
    waiting = waiting || machine_.unanswered(core) != 0 || outputs.io.fetch.at(core).valid != 0;
  }

  if (outputs.idle || waiting) last_idle_ = cycle;
  if (cycle - last_idle_ > limit_) {
    throw Failure({cycle}, "deadlock", "the machine to fall idle",
                  fmt::format("it busy with no operation since cycle {}", last_idle_));
  }
}

void Watchdog::fail(Cycle cycle, const Operation& operation, const char* awaited,
                    Cycle since) const {
  const bool others_go_on = cycle - last_response_ < limit_ / 2;
  throw Failure(operation.place(cycle),
                fmt::format("{} of {}", others_go_on ? "starvation" : "deadlock",
                            describe(operation.request)),
                awaited, fmt::format("nothing since cycle {}", since));
}

}  // namespace txc
