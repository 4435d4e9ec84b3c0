#include "tb/traffic/wind_down.hpp"

namespace txc {
namespace {

void acknowledge_aborts(Ports& ports, int count) {
  ports.settle();
  for (int port = 0; port < count; ++port) {
    if (ports.pending_abort(port)) ports.issue(port, {.op = Op::kAbortAck});
  }
  ports.settle();
}

// A line may look as if it had tokens long after they have gone.
void finish_dma(Machine& machine) {
  Ports& ports = machine.ports();
  for (ports.settle(); machine.peripherals().dma().unfinished() != 0; ports.settle()) {
    const auto addr = static_cast<Addr>(machine.outputs().io.dma_trap.addr);
    ports.issue(0, {.op = Op::kAdd, .addr = addr});
    ports.settle();
    machine.peripherals().dma().resume();
  }
}

}  // namespace

void abort_transactions(Machine& machine) {
  const Protocol protocol = machine.config().protocol;
  const int count = machine.config().harts();
  Ports& ports = machine.ports();
  // The aborts come before any wait, as an access may be waiting for another thread's transaction.
  if (traits_of(protocol).thread_transactions) {
    for (int port = 0; port < count; ++port) ports.issue(port, {.op = Op::kAbort});
  }
  acknowledge_aborts(ports, count);
  for (const std::uint64_t context : ports.open_contexts()) {
    ports.issue(0, {.op = Op::kRestore, .data = context});
    ports.issue(0, {.op = Op::kAbort});
    acknowledge_aborts(ports, 1);
  }
  finish_dma(machine);
  if (!traits_of(protocol).keeps_versions) return;
  ports.issue(0, {.op = Op::kMtxAbort});
  acknowledge_aborts(ports, count);
}

void flush_caches(Machine& machine, const CacheView& view) {
  const PageMap& pages = machine.pages();
  for (const Addr addr : view.cached_addresses()) {
    for (const CachedLine& line : view.holders(addr)) {
      if (line.cache < machine.config().cores)
        machine.issue(line.cache, {.op = Op::kEvict, .addr = pages.virtual_of(addr)});
    }
  }
  machine.settle();

  int core = 0;
  for (const Addr addr : view.cached_addresses()) {
    machine.issue(core, {.op = Op::kFlush, .addr = pages.virtual_of(addr)});
    core = (core + 1) % machine.config().cores;
  }
  machine.settle();
}

}  // namespace txc
