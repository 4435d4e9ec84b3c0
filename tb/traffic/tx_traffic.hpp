// Random single-thread transactions: threads that begin, nest, commit, abort and retry them, make
// plain accesses in between, are switched out, even in a handler, wait for the scheduler, and now
// and then misuse an instruction. Like real software, it knows only what the core ports tell it.
#pragma once

#include <optional>
#include <vector>

#include "tb/machine/machine.hpp"
#include "tb/traffic/traffic_mix.hpp"

namespace txc {

class TxTraffic final : public Traffic {
 public:
  // Some transactions make half as many accesses again as `capacity`, so that they overflow it.
  TxTraffic(Machine& machine, TrafficMix& mix, Rng& rng, int capacity);

  void change() override;
  void step() override;

  void on_response(const Operation& operation) override;

 private:
  // A thread's state once all that it has issued is answered, unless it aborts.
  struct Thread {
    int id = 0;
    int depth = 0;
    bool queued = false;  // its last begin had to wait for the scheduler
    int accesses_left = 0;
    bool waiting = false;  // for a response
  };

  enum class Seat : std::uint8_t { kTaken, kChanging, kEmpty };

  struct Saved {
    std::uint64_t context = 0;
    Thread thread;
    Cycle since = 0;
  };

  void step(int core, Thread& thread);
  void act(int core, Thread& thread);
  void resume(int core, Thread& thread);
  void switch_with(int core, const Request& request);
  void follow_switch(const Operation& operation);
  void queue(int core, Thread& thread);
  void access(int core, Thread& thread);
  void release(int core);
  void choose(int core, Thread& thread);
  void misuse(int core, const Thread& thread);
  void begin(int core, Thread& thread);
  int burst_length();
  void await(int core, const Request& request);
  [[nodiscard]] std::optional<std::size_t> overdue() const;
  [[nodiscard]] std::size_t next_to_run() const;

  Machine& machine_;
  const Config& config_;
  Ports& ports_;
  TrafficMix& mix_;
  Rng& rng_;
  int capacity_;
  Attachment attached_;
  std::vector<Thread> threads_;
  std::array<Seat, kMaxCores> seats_{};  // whether each core has a thread
  std::vector<Saved> off_core_;
  std::array<std::array<Addr, 4>, kMaxCores> recent_{};  // each core's last addresses, newest first
  ThreadSet waiters_ = 0;                                // when last asked

  int longest_burst_ = 1;
  int plain_percent_ = 0;
  int silent_percent_ = 0;
  int release_percent_ = 0;
  int abort_permille_ = 0;
  int switch_permille_ = 0;
  int preempt_permille_ = 0;          // in each cycle of a handler
  bool spares_transactions_ = false;  // a transaction issues no evict and no flush
  bool moves_page_ = false;
};

}  // namespace txc
