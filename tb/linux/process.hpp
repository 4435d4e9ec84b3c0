// A running program: all that its harts and its kernel share.
#pragma once

#include <map>
#include <string>

#include "tb/linux/address_space.hpp"
#include "tb/linux/signals.hpp"
#include "tb/linux/threads.hpp"
#include "tb/riscv/code_cache.hpp"
#include "tb/riscv/exec.hpp"
#include "tb/riscv/store_logger.hpp"

namespace txc::riscv {

// Clamps a 64-bit PC to the core port's 32 bits, below the kernel's PC.
constexpr Addr port_pc(Word pc) { return std::min<Word>(pc, kKernelPc - 1); }

// A cycle is a nanosecond.
inline constexpr Cycle kSecond = 1'000'000'000;
inline constexpr Cycle kTicksASecond = 100;

struct IntervalTimer {
  Cycle expiry = kNever;
  Cycle period = 0;
};

// Part of a file, mapped with MAP_SHARED.
struct SharedMapping {
  Word start = 0;
  Word end = 0;
  Word offset = 0;
  Word inode = 0;
  HostFiles::Held file{};
  bool may_write = false;
};

struct Process {
  // Loads the executable, and creates the first thread.
  Process(const Invocation& given, Machine& its_machine, ExecFigures& into);

  // Returns null if there are too many threads.
  Thread* start_thread(Word pc, int tid);
  // Starts a thread on each other hart of a bare program, once.
  void start_harts();

  // These end the program. Only the first call counts.
  void exit(int status);
  void kill(int signal);
  void fail(const std::string& reason);

  void begin_region();
  void end_region();
  // A program that needs the RTL before its first region is measured from then on.
  void measure_unless_marked();
  // Outside a region, what is counted here is thrown away.
  ExecCounts& counts() { return is_measuring_ ? figures.counts : uncounted_; }
  // Whether a region of interest has ended, and the design holds nothing speculative.
  [[nodiscard]] bool may_fast_forward() { return leaves_rtl && !has_ended && !needs_rtl(); }

  void note_running(Thread& thread, Cycle cycles) {
    thread.task.cpu_time += cycles;
    cpu_time += cycles;
  }
  // Ends the program if no thread can ever run again, and else lets time pass until one can.
  void advance_timers();
  // Like "thread 0 at pc 0x1021c (main+0x1c), thread 1 at ...".
  std::string describe_threads();

  const Invocation& invocation;
  const Executable& executable;
  HostFiles& files;
  Machine& machine;
  const Config& config;
  ExecFigures& figures;

  AddressSpace space;
  PhysicalMemory memory;
  CodeCache code;
  Threads threads;
  Signals signals;
  Rng rng;

  bool has_ended = false;
  bool fast_forwards;
  bool leaves_rtl = false;  // it is to fast-forward as soon as it may
  int last_begun_vid = 0;   // 0 once that transaction has ended
  StoreLogger logger;

  Cycle clock = 0;  // what the program sees; fast-forwarding and sleep advance it too
  Cycle cpu_time = 0;
  std::array<IntervalTimer, 3> timers;  // ITIMER_REAL, ITIMER_VIRTUAL and ITIMER_PROF

  int last_tid = kProcessId;
  Word heap_start = 0;
  Word heap_end = 0;
  std::vector<SharedMapping> shared_mappings;
  std::map<int, std::array<Word, 2>> limits;  // that the program has set

 private:
  bool needs_rtl();
  void mark(Boundary boundary);

  bool is_measuring_ = true;
  bool has_marked_ = false;
  ExecCounts uncounted_;
  bool harts_have_started_ = false;
};

}  // namespace txc::riscv
