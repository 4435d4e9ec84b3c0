// The one rule for every protocol: memory is a flat array, a plain access takes effect at one
// instant, a committed transaction replays whole at one instant, and an aborted one never gets
// here. A load that its transaction has released is not replayed.
#pragma once

#include <span>

#include "tb/machine/memory.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

// Throws Failure unless the access read `expected`. `context` says where that value comes from.
void check_read(const Operation& access, std::uint64_t expected, Cycle cycle,
                std::string_view context);

class GoldenModel {
 public:
  void init(Addr addr, std::uint64_t value) { memory_.write(addr, 8, value); }

  // These throw Failure if an access read anything but what the array holds at that instant.
  void apply(const Operation& plain_access) { apply(plain_access, plain_access.end, ""); }
  void replay(std::span<const Operation> transaction, Cycle commit);

  // Throws Failure at the first word that differs.
  void compare(const Memory& actual, Cycle cycle, bool spares_overflow_region = false) const;

  [[nodiscard]] const Memory& memory() const { return memory_; }

 private:
  void apply(const Operation& access, Cycle cycle, std::string_view context);

  Memory memory_;
};

}  // namespace txc
