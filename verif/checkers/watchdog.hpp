// Fails a run in which the machine deadlocks, or any one operation starves.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "tb/machine/machine.hpp"

namespace txc {

class Watchdog final : public Observer {
 public:
  explicit Watchdog(const Machine& machine)
      : machine_(machine),
        limit_(machine.config().longest_wait(0)),
        port_free_(machine.config().l1s()) {}

  void on_trace(Cycle cycle, const Trace& trace) override;
  void on_response(const Operation& operation) override { last_response_ = operation.end; }
  void on_cycle(Cycle cycle, const Inputs& inputs, const Outputs& outputs) override;

 private:
  [[noreturn]] void fail(Cycle cycle, const Operation& operation, const char* awaited,
                         Cycle since) const;

  const Machine& machine_;
  Cycle limit_;
  std::unordered_set<std::uint32_t> parked_;  // slots of the overflow region that have been used
  Cycle last_response_ = 0;
  Cycle last_idle_ = 0;
  std::unordered_map<Addr, int> requesters_;  // of the lines that home is serving
  // A denied core must wait for the denier's transaction, so it does not starve while that makes
  // progress.
  std::array<Cycle, kMaxCores> excused_until_{};

  std::vector<Cycle> port_free_;  // when each port last had no request waiting
};

}  // namespace txc
