// Handlers that poll keep the ports busy, so the watchdog cannot see them wait for ever. This check
// fails a run in which the program's own operations make no progress.
#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "tb/machine/machine.hpp"
#include "tb/protocols/software.hpp"

namespace txc {

class LivelockCheck final : public Observer {
 public:
  // `allowance` is for work that grows with the program, such as a rollback.
  explicit LivelockCheck(const Machine& machine, Cycle allowance = 0)
      : machine_(machine), latest_(machine.cycle()) {
    const Config& config = machine.config();
    const Cycle wait = config.longest_wait(std::min(config.dimensions().overflow_lines, 1024));
    patience_ = (4 * wait + allowance) * software_of(config.protocol).slowdown(config);
  }

  void note_progress() { latest_ = machine_.cycle(); }

  void on_cycle(Cycle cycle, const Inputs& /*inputs*/, const Outputs& /*outputs*/) override {
    if (cycle <= latest_ + patience_) return;
    throw Failure({cycle}, "livelock", "accesses to complete",
                  fmt::format("none since cycle {}", latest_));
  }

 private:
  const Machine& machine_;
  Cycle latest_;
  Cycle patience_ = 0;
};

}  // namespace txc
