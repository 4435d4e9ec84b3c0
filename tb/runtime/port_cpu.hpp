// A thread on an in-order core, as a fiber. With more threads than harts, a timer preempts it, in
// the runtime and in a handler as in the program.
//
// It starts one instruction a cycle. It waits for a load, but not for a store. A mispredicted
// branch issues the first load of the wrong path. In a multithreaded transaction each load is a
// peek. The next branch retires the peeks before it, and squashes a peek on its wrong path.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include "tb/runtime/cpu.hpp"
#include "tb/runtime/fiber_port.hpp"
#include "tb/runtime/kernel.hpp"

namespace txc {

// The jump to the abort handler. Whoever catches it must leave the catch block before the next
// instruction, as C++ keeps one stack of caught exceptions for all fibers.
struct Aborted : Failure {
  Aborted() : Failure("an abort has come where no transaction can be open") {}
};

class PortCpu final : public Cpu, private HartPort {
 public:
  using Thread = std::function<void(PortCpu&)>;

  // For run() alone. The thread's number is its place in `all`.
  PortCpu(Machine& machine, std::deque<PortCpu>& all, const Thread& thread);

  // Runs `count` copies of `thread`, each to its end. Throws Failure if a checker objects, or
  // if the threads only wait for each other.
  static void run(Machine& machine, int count, const Thread& thread);

  std::uint64_t load(Addr addr, int size) override;
  void store(Addr addr, int size, std::uint64_t value) override;
  void compute(int instructions) override;
  int thread_id() override;
  [[noreturn]] void fault(const std::string& reason) override;

  std::uint64_t fetch_add(Addr addr, std::uint64_t value);
  // Waits for all stores.
  void fence() override { port_.fence(); }
  // Spins until the word is as wanted, or at least `least`, and returns for how long.
  enum class OnAbort : std::uint8_t { kThrow, kGoOn };
  Cycle await(Addr addr, const std::function<bool(std::uint64_t)>& wanted,
              OnAbort on_abort = OnAbort::kThrow);
  Cycle await(Addr addr, std::uint64_t least, OnAbort on_abort = OnAbort::kThrow) {
    return await(
        addr, [least](std::uint64_t word) { return word >= least; }, on_abort);
  }

  // Lets another thread have the hart, if one can use it. No transaction may be open.
  void yield();
  // The threads that the scheduler keeps waiting.
  ThreadSet waiters() { return kernel_.waiters(); }

  // Each of these throws Aborted if it meets an abort. A begin first waits for the scheduler.
  void tx_begin(bool is_retry);
  void tx_commit();
  [[noreturn]] void tx_abort();
  void mtx_init();
  void mtx_begin(int vid);
  void mtx_commit();
  [[noreturn]] void mtx_abort();
  // Returns false if it meets an abort.
  bool mtx_reset();
  int flight_size();

  struct AbortStatus {
    Cause cause;
    bool retry;
  };
  AbortStatus acknowledge_abort();

  // These tell the TimeAccount what the thread is doing. A wait lasts until a transaction begins,
  // in hardware or under the lock.
  void note_waiting() { waits_ = true; }
  void note_locked();
  void note_unlocked(bool has_committed);

  [[nodiscard]] Cycle cycle() const { return machine_.cycle(); }

 private:
  void resolve(const Site& site, bool taken, const Paths& paths) override;

  void next_cycle() { fiber_.pause(); }
  [[nodiscard]] bool has_core() const { return port_.number() != kNoCore; }
  [[nodiscard]] bool shares_harts() const;
  [[nodiscard]] bool has_context() const;
  void preempt();
  void switch_threads();
  void await_turn();
  void exit_thread();
  void hand_over(std::optional<int> next);
  void switch_in(std::uint64_t context);
  void take_interrupts();
  void start_access(const Request& access, int size);
  Request prepare(Request request);
  void post(const Request& request, std::uint64_t label) override;
  Operation execute(const Request& request) override;
  void spend(int cycles) override { compute(cycles); }
  [[nodiscard]] bool only_spins() const;
  [[nodiscard]] std::optional<TimeAccount::Owner> open_attempt() const;
  void charge_cycle();
  [[nodiscard]] bool speculates() const { return vid_ != 0 && mode() == Mode::kProgram; }

  static constexpr int kNoCore = FiberPort::kNoPort;

  Machine& machine_;
  std::deque<PortCpu>& all_;
  int id_;
  FiberPort port_;  // kNoCore while it is switched out
  int offered_core_ = kNoCore;
  std::map<Site, int> counters_;  // the branch predictor: two bits for each site
  bool in_tx_ = false;
  bool is_locked_ = false;
  bool waits_ = false;
  int vid_ = 0;
  bool spinning_ = false;
  bool is_switching_;
  Cycle last_issue_ = 0;
  Kernel kernel_;
  Fiber fiber_;  // last, as unwinding it uses the rest
};

}  // namespace txc
