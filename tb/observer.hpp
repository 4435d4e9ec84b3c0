// How checkers, recorders and drivers hear what the machine does.
#pragma once

#include <span>

#include "tb/machine/operation.hpp"

namespace txc {

// Where a region of interest begins or ends. The first begin discards the figures so far.
enum class Boundary : std::uint8_t { kFirstBegin, kBegin, kEnd };

// Within a cycle, the calls come in the order below. An operation takes effect in the cycle before
// its response, and responses come in their order of effect: an mtx_commit or an mtx_reset comes
// last.
class Observer {
 public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  // Memory is preset, before any access to its line.
  virtual void on_init(Addr /*addr*/, std::uint64_t /*value*/) {}

  // Between two cycles.
  virtual void on_region(Boundary /*boundary*/) {}

  // An operation is queued for a port, between two cycles or from one of the calls below.
  virtual void on_issue(int /*port*/, const Request& /*request*/) {}

  virtual void on_tallies(Cycle /*cycle*/, std::span<const Trace> /*tallies*/) {}
  virtual void on_trace(Cycle /*cycle*/, const Trace& /*trace*/) {}
  virtual void on_response(const Operation& /*operation*/) {}
  virtual void on_request(const Operation& /*operation*/) {}
  virtual void on_cycle(Cycle /*cycle*/, const Inputs& /*inputs*/, const Outputs& /*outputs*/) {}
};

}  // namespace txc
