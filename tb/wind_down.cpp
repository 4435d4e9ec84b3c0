#include "tb/wind_down.hpp"

namespace txc {
namespace {

void acknowledge_aborts(Machine& machine) {
  machine.settle();
  for (int core = 0; core < machine.config().cores; ++core) {
    if (machine.pending_abort(core)) machine.issue(core, {.op = Op::kAbortAck});
  }
  machine.settle();
}

}  // namespace

void abort_transactions(Machine& machine) {
  // Not after settling: one thread's access may be waiting for another's transaction to end.
  if (is_best_effort(machine.config().protocol)) {
    for (int core = 0; core < machine.config().cores; ++core)
      machine.issue(core, {.op = Op::kAbort});
  }
  acknowledge_aborts(machine);
  if (machine.config().protocol != Protocol::kHmtx) return;
  machine.issue(0, {.op = Op::kMtxAbort});
  acknowledge_aborts(machine);
}

void flush_caches(Machine& machine, const CacheView& view) {
  for (const Addr addr : view.cached_addresses()) {
    for (const CachedLine& line : view.holders(addr)) {
      if (line.in_l1()) machine.issue(line.cache, {.op = Op::kEvict, .addr = addr});
    }
  }
  machine.settle();

  int core = 0;
  for (const Addr addr : view.cached_addresses()) {
    machine.issue(core, {.op = Op::kFlush, .addr = addr});
    core = (core + 1) % machine.config().cores;
  }
  machine.settle();
}

}  // namespace txc
