// Where a hart's memory operations go: to a core port, or while fast-forwarding to a flat array.
#pragma once

#include <optional>

#include "tb/runtime/kernel.hpp"

namespace txc::riscv {

// An operation has been answered with an abort, which is now pending.
struct Aborted {};

// load() and execute() throw Aborted if the response is an abort, and Fault if it refuses an
// access.
class Bus : public HartPort {
 public:
  // Waits for the value.
  virtual std::uint64_t load(const Request& request, std::uint64_t label) = 0;

  // The rest matters only on a design with transactions.
  struct AbortNotice {
    Cause cause = Cause::kOther;
    bool retry = false;
    Addr handler = 0;
    std::optional<Addr> pc{};  // of the first operation to meet the abort
  };
  // Throws Aborted if an abort is pending, or else Fault if a posted store has been refused.
  virtual void poll() {}
  virtual AbortNotice acknowledge_abort() { return {}; }
  // Resolves a branch. `wrong_path_load` is the load that its mispredicted path issues, if any.
  virtual void resolve(const std::optional<Request>& /*wrong_path_load*/) {}
};

}  // namespace txc::riscv
