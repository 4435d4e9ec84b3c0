// Memory with no caches and no time. It holds the program as loaded, and serves it while it
// fast-forwards. The machine has a copy of its own, and the two take turns to be current.
#pragma once

#include "tb/machine/machine.hpp"
#include "tb/riscv/bus.hpp"
#include "tb/riscv/isa/page_table.hpp"

namespace txc::riscv {

// Above lie the undo log of a transaction under the lock, and then the runtime's memory.
inline constexpr Addr kProgramMemoryEnd = 0xe000'0000;
inline constexpr Addr kSerialLog = kProgramMemoryEnd;

class PhysicalMemory final : public Bus {
 public:
  // The pointer is valid up to the end of the frame.
  char* bytes_at(Addr addr, bool for_writing) {
    Frame& frame = frames_[addr];
    frame.is_ahead = frame.is_ahead || for_writing;
    return &frame.bytes[addr % kPageBytes];
  }

  // Records that a hart has sent this request to the RTL.
  void note_sent(const Request& request) {
    if (!has_address(request.op) || request.addr >= kRuntimeBase) return;
    Frame& frame = frames_[request.addr];
    frame.was_cached = true;
    frame.is_behind = frame.is_behind || writes(request.op);
  }
  // Whether this copy of the address may be out of date.
  [[nodiscard]] bool is_behind(Addr addr) { return frames_[addr].is_behind; }

  // These bring the machine's copy, or this one, up to date. The caches must be empty.
  void copy_to(Machine& machine);
  void copy_from(const Machine& machine);

  // Call this before another thread runs.
  void drop_reservation() { reserved_.reset(); }

  std::uint64_t load(const Request& request, std::uint64_t label) override;
  void post(const Request& store, std::uint64_t label) override;
  Operation execute(const Request& request) override;
  void fence() override {}
  void spend(int /*cycles*/) override {}

 private:
  struct Frame {
    std::array<char, kPageBytes> bytes{};
    bool is_ahead = false;  // newer than the machine's copy
    bool is_behind = false;
    bool was_cached = false;
  };

  PageTable<Frame> frames_;
  std::optional<Addr> reserved_;
};

}  // namespace txc::riscv
