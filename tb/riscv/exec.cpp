#include "tb/riscv/exec.hpp"

#include <fmt/format.h>

#include <deque>

#include "tb/interruption.hpp"
#include "tb/riscv/core.hpp"

namespace txc::riscv {
namespace {

void check_limit(Process& process, Cycle simulated) {
  const std::optional<Cycle> limit = process.invocation.max_cycles;
  if (limit && simulated + process.figures.fast_forwarded / kFastInstructionsPerCycle >= *limit)
    process.fail(fmt::format("the program has not ended within --max-cycles {}: {}", *limit,
                             process.whereabouts()));
}

void run_slice(Process& process, Hart& hart, Thread& thread) {
  constexpr int kSlice = 1000;
  process.image.drop_reservation();
  for (int left = kSlice; left > 0 && process.threads.is_ready(thread.id); --left) {
    if (process.has_ended || !process.fast_forwards || std::exchange(thread.yields, false)) return;
    hart.step(thread);
    ++process.clock;
    ++process.figures.fast_forwarded;
  }
}

void fast_forward(Process& process) {
  Hart hart(process, process.image);
  while (process.fast_forwards && !process.has_ended) {
    for (int id = 0; id < process.threads.extent(); ++id)
      run_slice(process, hart, process.threads[id]);
    process.await_a_thread();
    check_limit(process, 0);
    DeferredSignals::throw_if_noted();
  }
}

void simulate(Process& process, Machine& machine) {
  process.image.copy_to(machine);
  std::vector<std::optional<Word>> contexts(process.threads.limit());
  std::deque<Core> cores;
  for (int port = 0; port < machine.config().harts(); ++port)
    cores.emplace_back(process, machine, port, contexts);

  for (Cycle simulated = 1;; ++simulated) {
    bool any_runs = false;
    for (Core& core : cores) any_runs = core.run_a_cycle() || any_runs;
    if (!any_runs) return;
    machine.note_threads_in_use(process.threads.extent());
    machine.ports().tick();
    ++process.clock;
    if (process.is_measuring)
      process.figures.measured_cycles = process.figures.measured_cycles.value_or(0) + 1;
    process.await_a_thread();
    if (!process.has_ended) check_limit(process, simulated);
  }
}

}  // namespace

void exec(Machine& machine, const Invocation& invocation, ExecFigures& figures) {
  Process process(invocation, machine.config(), figures);
  if (process.fast_forwards) fast_forward(process);
  if (!process.has_ended) return simulate(process, machine);
  figures.measured_cycles = 0;
  if (figures.exit_status == 0)
    invocation.files.warn("the program never calls roi_begin(), so none of it has run on the RTL");
}

}  // namespace txc::riscv
