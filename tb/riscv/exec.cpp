#include "tb/riscv/exec.hpp"

#include <fmt/format.h>

#include "tb/linux/shared_mappings.hpp"
#include "tb/protocols/software.hpp"
#include "tb/riscv/block_runner.hpp"
#include "tb/riscv/thread_runner.hpp"
#include "tb/support/interruption.hpp"
#include "tb/traffic/wind_down.hpp"

namespace txc::riscv {
namespace {

// Alternates between fast-forwarding the program and simulating it on the RTL.
class Execution {
 public:
  Execution(Machine& machine, const CacheView& view, const Invocation& invocation,
            ExecFigures& figures)
      : process_(invocation, machine, figures),
        machine_(machine),
        flush_([&] { flush_caches(machine, view); }),
        runners_(process_) {
    software_of(machine.config().protocol).prepare_process(machine);
  }

  void run() {
    if (process_.fast_forwards) fast_forward();
    while (!process_.has_ended) {
      process_.memory.copy_to(machine_);
      if (process_.invocation.fast_forwards) flush_();
      simulate();
      if (process_.has_ended) break;
      leave_rtl();
      fast_forward();
    }
    if (!process_.shared_mappings.empty()) write_back_files();
    if (!runners_.have_started() && process_.figures.exit_status == 0)
      process_.files.warn("the program never calls roi_begin(), so none of it has run on the RTL");
  }

 private:
  void leave_rtl() {
    machine_.ports().settle();
    flush_();
    process_.memory.copy_from(machine_);
  }

  // Shared file mappings reach the host however the program has ended.
  void write_back_files() {
    abort_transactions(machine_);
    leave_rtl();
    SystemCall call(process_, process_.threads[0], process_.memory);
    write_back_shared(call, 0, kUserEnd);
  }

  void fast_forward() {
    constexpr std::uint64_t kBetweenReports = 50'000'000;
    const std::uint64_t& done = process_.figures.fast_forwarded;
    Hart hart(process_, process_.memory);
    BlockRunner blocks(process_, hart);
    process_.fast_forwards = true;
    process_.leaves_rtl = false;
    for (std::uint64_t next_report = done + kBetweenReports; is_fast_forwarding();) {
      for (int id = 0; id < process_.threads.extent(); ++id)
        run_slice(process_.threads[id], hart, blocks);
      process_.advance_timers();
      check_limit();
      DeferredSignals::throw_if_noted();
      if (done < next_report || !process_.invocation.progress) continue;
      process_.invocation.progress(done);
      next_report = done + kBetweenReports;
    }
  }

  [[nodiscard]] bool is_fast_forwarding() const {
    return process_.fast_forwards && !process_.has_ended;
  }

  void run_slice(Thread& thread, Hart& hart, BlockRunner& blocks) {
    constexpr std::uint64_t kSlice = 2000;
    const auto pass = [&](std::uint64_t instructions) {
      process_.clock += instructions;
      process_.note_running(thread, instructions);
      process_.figures.fast_forwarded += instructions;
      return instructions;
    };
    process_.memory.drop_reservation();
    for (std::uint64_t done = 0; done < kSlice && process_.threads.is_ready(thread.id);) {
      if (!is_fast_forwarding() || std::exchange(thread.yields, false)) return;
      if (!process_.signals.is_due(thread.task)) done += pass(blocks.run(thread, kSlice - done));
      hart.step(thread);
      done += pass(1);
    }
  }

  // Runs the RTL until every hart has stopped or parked.
  void simulate() {
    while (runners_.run_a_cycle()) {
      machine_.ports().tick();
      ++process_.clock;
      ++simulated_;
      process_.advance_timers();
      check_limit();
    }
  }

  void check_limit() {
    const std::optional<Cycle> limit = process_.invocation.max_cycles;
    ExecFigures& figures = process_.figures;
    if (!limit || process_.has_ended ||
        simulated_ + figures.fast_forwarded / kFastInstructionsPerCycle < *limit)
      return;
    figures.has_hit_limit = true;
    process_.fail(fmt::format("the program has not ended within --max-cycles {}: {}", *limit,
                              process_.describe_threads()));
  }

  Process process_;
  Machine& machine_;
  std::function<void()> flush_;
  Runners runners_;
  Cycle simulated_ = 0;
};

}  // namespace

void exec(Machine& machine, const CacheView& view, const Invocation& invocation,
          ExecFigures& figures) {
  Execution(machine, view, invocation, figures).run();
}

}  // namespace txc::riscv
