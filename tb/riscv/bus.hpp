// Where a hart's memory operations go: to a core port, or while fast-forwarding to a flat array.
#pragma once

#include <optional>

#include "tb/machine/operation.hpp"

namespace txc::riscv {

// An operation has been answered with an abort, which is now pending.
struct Aborted {};

class Bus {
 public:
  Bus() = default;
  Bus(const Bus&) = delete;
  Bus& operator=(const Bus&) = delete;
  virtual ~Bus() = default;

  // These wait for the response. They throw Aborted; an access that is refused throws Fault.
  virtual std::uint64_t load(const Request& request, std::uint64_t label) = 0;
  virtual Operation execute(const Request& request) = 0;
  // This waits only until the operation is taken.
  virtual void post(const Request& request, std::uint64_t label) = 0;
  // Waits for all that was posted.
  virtual void fence() = 0;
  virtual void spend(int cycles) = 0;

  // What only a design with transactions has.
  struct Notice {
    Cause cause = Cause::kOther;
    bool retry = false;
    Addr handler = 0;
    std::optional<Addr> pc{};  // of the first operation to meet the abort
  };
  // Throws Aborted if an abort is pending, or else Fault if a posted store has been refused.
  virtual void poll() {}
  virtual Notice acknowledge_abort() { return {}; }
  // A branch is resolved, after this load on its wrong path if any.
  virtual void resolve(const std::optional<Request>& /*astray*/) {}
};

}  // namespace txc::riscv
