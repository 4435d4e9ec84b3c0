#include "tb/riscv/physical_memory.hpp"

#include <bit>
#include <cstring>

namespace txc::riscv {

static_assert(std::endian::native == std::endian::little, "the host's words serve as RISC-V's");

// A frame that no cache has seen is simply preset. Any other is updated by stores, so that the
// design, the checkers and the history all see the change.
void PhysicalMemory::copy_to(Machine& machine) {
  Ports& ports = machine.ports();
  for (const Addr page : frames_.used()) {
    Frame& frame = frames_[page];
    if (!std::exchange(frame.is_ahead, false)) continue;
    for (Addr line = page; line < page + kPageBytes; line += kLineBytes) {
      const LineData old = machine.memory().contents().line(line);
      for (Addr addr = line; addr < line + kLineBytes; addr += 8) {
        const std::uint64_t word = load({.addr = addr}, 0);
        if (word == old.read(addr, 8)) continue;
        if (!frame.was_cached) {
          machine.init(addr, word);
        } else {
          ports.issue(0, {.op = Op::kStore, .addr = addr, .data = word},
                      addr >= kSerialLog ? Operation::kWrongPath : 0);
        }
      }
    }
    if (frame.was_cached) ports.settle();
  }
}

void PhysicalMemory::copy_from(const Machine& machine) {
  for (const Addr page : frames_.used()) {
    Frame& frame = frames_[page];
    if (!std::exchange(frame.is_behind, false)) continue;
    for (Addr offset = 0; offset < kPageBytes; offset += kLineBytes) {
      std::memcpy(&frame.bytes[offset],
                  machine.memory().contents().line(page + offset).bytes.data(), kLineBytes);
    }
  }
}

std::uint64_t PhysicalMemory::load(const Request& request, std::uint64_t /*label*/) {
  std::uint64_t value = 0;
  std::memcpy(&value, bytes_at(request.addr, false), request.size);
  return value;
}

void PhysicalMemory::post(const Request& store, std::uint64_t /*label*/) {
  std::memcpy(bytes_at(store.addr, true), &store.data, store.size);
}

Operation PhysicalMemory::execute(const Request& request) {
  if (!is_access(request.op)) return {.request = request, .status = Status::kError};
  Operation atomic{.request = request, .data = load(request, 0)};
  if (request.op == Op::kLr) reserved_ = line_of(request.addr);
  if (request.op == Op::kSc)
    atomic.unreserved = std::exchange(reserved_, std::nullopt) != line_of(request.addr);
  post({.addr = request.addr, .size = request.size, .data = atomic.written()}, 0);
  return atomic;
}

}  // namespace txc::riscv
