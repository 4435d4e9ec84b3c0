// The threads that wait for a hart, first come first served: a ring in simulated memory, under a
// lock.
#pragma once

#include <optional>

#include "tb/runtime/memory_map.hpp"
#include "tb/runtime/port_cpu.hpp"

namespace txc {

class RunQueue {
 public:
  // Threads `first` to `count` - 1 start out waiting.
  static void prepare(Machine& machine, int first, int count) {
    for (int thread = first; thread < count; ++thread) machine.init(slot(thread - first), thread);
    machine.init(kTail, count - first);
  }

  // Takes the next thread, if one waits, and then adds `leaving`.
  static std::optional<int> next(PortCpu& cpu, std::optional<int> leaving) {
    const std::uint64_t ticket = cpu.fetch_add(kTickets, 1);
    while (cpu.load(kServed, 8) != ticket) cpu.compute(4);

    const std::uint64_t head = cpu.load(kHead, 8);
    const std::uint64_t tail = cpu.load(kTail, 8);
    std::optional<int> next;
    if (head != tail) {
      next = static_cast<int>(cpu.load(slot(head), 8));
      cpu.store(kHead, 8, head + 1);
    }
    if (next && leaving) {
      cpu.store(slot(tail), 8, *leaving);
      cpu.store(kTail, 8, tail + 1);
    }
    cpu.fence();
    cpu.store(kServed, 8, ticket + 1);
    cpu.fence();
    return next;
  }

 private:
  static constexpr Addr kTickets = kRunQueue;
  static constexpr Addr kServed = kRunQueue + 8;
  static constexpr Addr kHead = kRunQueue + 16;
  static constexpr Addr kTail = kRunQueue + 24;

  static Addr slot(std::uint64_t index) {
    return kRunQueue + kLineBytes + 8 * (index % kMaxThreads);
  }
};

}  // namespace txc
