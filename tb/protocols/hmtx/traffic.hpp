// Random HMTX traffic: threads that start VIDs, hand them from core to core, commit them in order,
// abort, reset the flight, make plain accesses in between, and now and then misuse an instruction.
// They peek, take interrupts, and are switched out and back in on any core.
// Like real software, it knows only what the core ports tell it.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "tb/machine/machine.hpp"
#include "tb/traffic/saved_thread.hpp"
#include "tb/traffic/traffic_mix.hpp"

namespace txc {

class HmtxTraffic final : public Traffic {
 public:
  HmtxTraffic(Machine& machine, TrafficMix& mix, Rng& rng);

  void change() override;
  void step() override;

  void on_response(const Operation& operation) override;

 private:
  struct Thread {
    int id = 0;
    bool plain_only = false;  // never runs mtx_init, and so hears of no abort
    bool aborted = false;     // the notice, as last seen
    bool waiting = false;     // for an MTX instruction or an acknowledgment
    int vid = 0;
    int entering = 0;  // the VID of an mtx_begin that is not yet answered
    int accesses_left = 0;
    int retries_left = 0;  // of a commit or a reset that was refused
    int peeks = 0;         // since the last retire or squash
    int handler_accesses_left = 0;
    Addr pc_low = 0;
    Addr pc_high = 0;
    bool switched_out = false;  // the core has no thread
    SavedThread saved{};
  };

  static constexpr std::uint64_t kSwitching = 1;  // labels the operations of a switch

  struct Transaction {
    int bursts_left = 0;  // a burst is one thread's run of accesses in this VID
    bool shared = false;  // threads may be in it at the same time
  };

  void step(int core, Thread& thread);
  void access(int core, Thread& thread);
  void issue(int core, Request request, int vid);
  void resolve_branch(int core, Thread& thread);
  void interrupt(int core, Thread& thread);
  void use_register(int core);
  void switch_out(int core, Thread& thread);
  void switch_in(int core, Thread& thread);
  void follow_switch(const Operation& operation, Thread& thread);
  void choose(int core, Thread& thread);
  void misuse(int core, Thread& thread);
  int pick_transaction(const Thread& thread);
  void instruct(int core, Op op, std::uint64_t vid = 0);
  void forget_transactions();
  [[nodiscard]] bool has_room() const;
  [[nodiscard]] bool is_shared(int vid) const;
  [[nodiscard]] bool held_by_another(int vid, const Thread& thread) const;

  Machine& machine_;
  TrafficMix& mix_;
  Rng& rng_;
  Attachment attached_;
  std::vector<Thread> threads_;
  std::vector<Thread> off_core_;
  std::map<int, Transaction> open_;
  std::unordered_map<Addr, int> highest_;  // the latest VID sent to each line
  int lcvid_ = 0;
  int next_vid_ = 1;

  int most_open_ = 1;
  int longest_burst_ = 1;
  int plain_percent_ = 0;
  int conflict_permille_ = 0;  // how often a store that would conflict is sent all the same
  int abort_permille_ = 0;
  int peek_percent_ = 0;
  int longest_speculation_ = 1;  // peeks under one branch
  int interrupt_permille_ = 0;
  int switch_permille_ = 0;
};

}  // namespace txc
