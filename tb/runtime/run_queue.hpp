// The threads that wait for a hart, first come first served: a ring in simulated memory, under a
// lock. One that the scheduler keeps waiting is passed over, and keeps its place.
#pragma once

#include <optional>
#include <utility>

#include "tb/machine/memory_map.hpp"
#include "tb/runtime/port_cpu.hpp"

namespace txc {

class RunQueue {
 public:
  // Threads `first` to `count` - 1 start out waiting.
  static void prepare(Machine& machine, int first, int count) {
    ThreadSet members = 0;
    for (int thread = first; thread < count; ++thread) {
      machine.init(slot(thread - first), thread);
      members |= only(thread);
    }
    machine.init(kTail, count - first);
    machine.init(kMembers, members);
  }

  // Needs no lock.
  static ThreadSet members(PortCpu& cpu) { return cpu.load(kMembers, 8); }

  // Takes the next thread that can run, if there is one, and then adds `leaving`.
  static std::optional<int> next(PortCpu& cpu, std::optional<int> leaving) {
    const std::uint64_t ticket = cpu.fetch_add(kTickets, 1);
    while (cpu.load(kServed, 8) != ticket) cpu.compute(4);

    ThreadSet queued = members(cpu);
    std::optional<int> next;
    if (const ThreadSet ready = queued & ~cpu.waiters(); ready != 0) {
      next = take_first(cpu, ready);
      queued &= ~only(*next);
      if (leaving) {
        cpu.store(slot(cpu.fetch_add(kTail, 1)), 8, *leaving);
        queued |= only(*leaving);
      }
      cpu.store(kMembers, 8, queued);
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
  static constexpr Addr kMembers = kRunQueue + kLineBytes;  // polled, so away from the lock

  static Addr slot(std::uint64_t index) {
    return kRunQueue + 2 * kLineBytes + 8 * (index % kMaxThreads);
  }

  // Removes the first thread that is ready. Each thread ahead of it moves back one slot, to close
  // the gap.
  static int take_first(PortCpu& cpu, ThreadSet ready) {
    std::uint64_t index = cpu.fetch_add(kHead, 1);
    std::uint64_t thread = cpu.load(slot(index), 8);
    while ((ready >> thread & 1) == 0) {
      const std::uint64_t passed = std::exchange(thread, cpu.load(slot(++index), 8));
      cpu.store(slot(index), 8, passed);
    }
    return static_cast<int>(thread);
  }
};

}  // namespace txc
