// Clocks, sleep and timers. All run on simulated time.
#include <sys/resource.h>
#include <sys/time.h>

#include <ctime>

#include "tb/linux/calls/system_call.hpp"

namespace txc::riscv {
namespace {

using Result = SystemCall::Result;

// Linux's struct timeval.
struct TimeValue {
  std::int64_t seconds = 0;
  std::int64_t microseconds = 0;

  static TimeValue of(Cycle cycles) {
    const TimeSpec time = TimeSpec::of(cycles);
    return {time.seconds, time.nanoseconds / 1000};
  }
  [[nodiscard]] Cycle cycles() const {
    require(microseconds >= 0 && microseconds < 1'000'000, EINVAL);
    return TimeSpec{seconds, microseconds * 1000}.cycles();
  }
};

// A negative number names the CPU time of a process or of a thread.
Cycle read_clock(SystemCall& call, int clock) {
  Process& process = call.process;
  if (clock < 0) {
    const int owner = ~(clock >> 3);
    const Thread* thread = owner == 0 ? &call.thread : process.threads.with_tid(owner);
    if (thread == nullptr) throw Errno{EINVAL};
    return (clock & 4) != 0 ? thread->task.cpu_time : process.cpu_time;
  }
  switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_TAI:
      return kStartDate + process.clock;
    case CLOCK_MONOTONIC:
    case CLOCK_MONOTONIC_RAW:
    case CLOCK_MONOTONIC_COARSE:
    case CLOCK_BOOTTIME:
      return process.clock;
    case CLOCK_PROCESS_CPUTIME_ID:
      return process.cpu_time;
    case CLOCK_THREAD_CPUTIME_ID:
      return call.thread.task.cpu_time;
    default:
      throw Errno{EINVAL};
  }
}

Result sleep_on_clock(SystemCall& call, int clock, bool is_absolute, Word request, Word left) {
  const Cycle& now = call.process.clock;
  Cycle deadline = call.thread.task.deadline;
  if (!call.wakeup) {
    const Cycle start = read_clock(call, clock) - now;
    require(clock != CLOCK_THREAD_CPUTIME_ID, EINVAL);
    require(clock >= 0 && clock != CLOCK_PROCESS_CPUTIME_ID, ENOTSUP);
    const Cycle time = call.load<TimeSpec>(request).cycles();
    deadline = is_absolute ? time - std::min(time, start) : now + time;
  }
  if (deadline <= now) return 0;
  if (!call.process.signals.is_due(call.thread.task)) return call.sleep(deadline);
  if (!is_absolute) call.store_unless_null(left, TimeSpec::of(deadline - now));
  return -EINTR;
}

using TimerSetting = std::array<TimeValue, 2>;  // the period, and the time that is left

// Returns the old setting.
TimerSetting exchange_timer(SystemCall& call, std::optional<TimerSetting> setting) {
  require(call[0] <= ITIMER_PROF, EINVAL);
  IntervalTimer& timer = call.process.timers.at(call[0]);
  const Cycle now = call[0] == ITIMER_REAL ? call.process.clock : call.process.cpu_time;
  const Cycle left = timer.expiry == kNever ? 0 : std::max(timer.expiry, now + 1000) - now;
  const TimerSetting old = {TimeValue::of(timer.period), TimeValue::of(left)};
  if (setting) {
    const Cycle period = setting->front().cycles();
    const Cycle first = setting->back().cycles();
    timer = first == 0 ? IntervalTimer{} : IntervalTimer{now + first, period};
  }
  return old;
}

Result sys_setitimer(SystemCall& call) {
  const TimerSetting setting = call[1] == 0 ? TimerSetting{} : call.load<TimerSetting>(call[1]);
  return call.store_unless_null(call[2], exchange_timer(call, setting));
}

// All CPU time counts as the user's.
Result sys_getrusage(SystemCall& call) {
  struct {
    TimeValue user;
    TimeValue system;
    Word resident_kb = 0;
    std::array<Word, 13> counts{};
  } usage;
  const int who = call.integer(0);
  require(who == RUSAGE_SELF || who == RUSAGE_THREAD || who == RUSAGE_CHILDREN, EINVAL);
  if (who != RUSAGE_CHILDREN) {
    usage.user =
        TimeValue::of(who == RUSAGE_SELF ? call.process.cpu_time : call.thread.task.cpu_time);
    usage.resident_kb = call.process.space.resident_bytes() / 1024;
  }
  return call.store(call[1], usage);
}

Result sys_times(SystemCall& call) {
  constexpr Cycle kTick = kSecond / kTicksASecond;
  call.store_unless_null(call[0], std::array<Word, 4>{call.process.cpu_time / kTick});
  return static_cast<Result>(call.process.clock / kTick);
}

}  // namespace

CallTable time_calls() {
  return {
      {"clock_getres",
       [](SystemCall& call) {
         read_clock(call, call.integer(0));
         return call.store_unless_null(call[1], TimeSpec::of(1));
       }},
      {"clock_gettime",
       [](SystemCall& call) {
         return call.store(call[1], TimeSpec::of(read_clock(call, call.integer(0))));
       }},
      {"clock_nanosleep",
       [](SystemCall& call) {
         return sleep_on_clock(call, call.integer(0), (call[1] & TIMER_ABSTIME) != 0, call[2],
                               call[3]);
       }},
      {"getitimer",
       [](SystemCall& call) { return call.store(call[1], exchange_timer(call, std::nullopt)); }},
      {"getrusage", sys_getrusage},
      {"gettimeofday",
       [](SystemCall& call) {
         call.store_unless_null(call[0], TimeValue::of(read_clock(call, CLOCK_REALTIME)));
         return call.store_unless_null<Word>(call[1], 0);
       }},
      {"nanosleep",
       [](SystemCall& call) {
         return sleep_on_clock(call, CLOCK_MONOTONIC, false, call[0], call[1]);
       }},
      {"setitimer", sys_setitimer},
      {"times", sys_times}};
}

}  // namespace txc::riscv
