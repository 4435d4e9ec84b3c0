#include "tb/linux/process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <csignal>
#include <cstring>
#include <utility>

#include "tb/linux/loader.hpp"

namespace txc::riscv {

Process::Process(const Invocation& given, Machine& its_machine, ExecFigures& into)
    : invocation(given),
      executable(given.executable),
      files(given.files),
      machine(its_machine),
      config(machine.config()),
      figures(into),
      space(executable.is_bare()),
      threads(config.software_threads(), config.harts()),
      rng(given.seed, Rng::Stream::kWorkload),
      fast_forwards(given.fast_forwards) {
  if (fast_forwards) mark(Boundary::kEnd);
  Thread& first = *start_thread(executable.entry, kProcessId);
  first.x[kSp] = load_program(*this);
  given.arguments.front().copy(first.task.name.data(), first.task.name.size() - 1);
}

Thread* Process::start_thread(Word pc, int tid) {
  Thread* thread = threads.create();
  if (thread == nullptr) return nullptr;
  thread->pc = pc;
  thread->task.tid = tid;
  thread->mtx_register(Register::kThreadId) = thread->id;
  thread->mtx_register(Register::kPcHigh) = port_pc(kUserEnd);
  ++counts().threads;
  return thread;
}

void Process::start_harts() {
  if (!executable.is_bare() || std::exchange(harts_have_started_, true)) return;
  for (int hart = 1; hart < config.harts(); ++hart) {
    if (Thread* thread = start_thread(executable.entry, ++last_tid)) thread->x[kA0] = thread->id;
  }
}

void Process::exit(int status) {
  if (has_ended) return;
  fail(fmt::format("the program exits with status {}", status));
  figures.exit_status = status;
  if (status == 0) figures.failure.reset();
}

// The exit status is the one that a shell would show.
void Process::kill(int signal) {
  if (has_ended) return;
  figures.exit_status = 128 + signal;
  fail(fmt::format("signal {} ({}) kills the program, which exits with status {}", signal,
                   strsignal(signal), 128 + signal));
}

// Measuring ends here, so that the figures leave out what the harts do to stop.
void Process::fail(const std::string& reason) {
  if (std::exchange(has_ended, true)) return;
  figures.failure = reason;
  mark(Boundary::kEnd);
}

void Process::begin_region() {
  leaves_rtl = false;
  if (!has_ended && !(has_marked_ && is_measuring_))
    mark(std::exchange(has_marked_, true) ? Boundary::kBegin : Boundary::kFirstBegin);
}

void Process::end_region() {
  if (!has_marked_ && !invocation.fast_forwards) return;
  mark(Boundary::kEnd);
  leaves_rtl = invocation.fast_forwards && !fast_forwards;
}

void Process::measure_unless_marked() {
  if (!has_marked_ && !is_measuring_ && !has_ended) mark(Boundary::kFirstBegin);
}

void Process::mark(Boundary boundary) {
  if (boundary == Boundary::kFirstBegin) figures.counts = {};
  is_measuring_ = boundary != Boundary::kEnd;
  if (is_measuring_) figures.counts.threads = std::max(figures.counts.threads, threads.count());
  machine.mark(boundary);
}

bool Process::needs_rtl() {
  for (int id = 0; id < threads.extent(); ++id) {
    const Thread& thread = threads[id];
    if (threads.exists(id) &&
        (thread.speculates() || thread.awaits_turn || thread.recovery || thread.is_suspended))
      return true;
  }
  return last_begun_vid != 0;
}

void Process::advance_timers() {
  constexpr std::array kTimerSignals = {SIGALRM, SIGVTALRM, SIGPROF};
  if (!threads.any_is_ready() && !has_ended) {
    const bool alarm_wakes = signals.would_wake(threads, SIGALRM);
    const Cycle next = std::min(threads.next_deadline(), alarm_wakes ? timers[0].expiry : kNever);
    if (next == kNever) return fail("deadlock: every thread sleeps: " + describe_threads());
    clock = std::max(clock, next);
  }
  threads.wake_overdue(clock);
  for (std::size_t which = 0; which < timers.size(); ++which) {
    IntervalTimer& timer = timers[which];
    const Cycle now = which == 0 ? clock : cpu_time;
    if (now < timer.expiry) continue;
    timer.expiry =
        timer.period == 0 ? kNever : now + timer.period - (now - timer.expiry) % timer.period;
    signals.send(threads, {.signal = kTimerSignals[which], .code = SI_KERNEL});
  }
}

std::string Process::describe_threads() {
  std::vector<std::string> places;
  for (int id = 0; id < threads.extent(); ++id) {
    if (threads.exists(id))
      places.push_back(fmt::format("thread {} at pc {}", id, executable.describe(threads[id].pc)));
  }
  return fmt::format("{}", fmt::join(places, ", "));
}

}  // namespace txc::riscv
