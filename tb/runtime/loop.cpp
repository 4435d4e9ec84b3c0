#include "tb/runtime/loop.hpp"

#include "tb/machine/memory_map.hpp"
#include "tb/support/error.hpp"

namespace txc {

std::uint64_t Input::read(int size) {
  if (std::cmp_less(left(), size)) cpu_.fault("it reads beyond its input");
  const Cpu::ModeGuard system(cpu_, Cpu::Mode::kSystem);
  return cpu_.load(kInputStream + std::exchange(position_, position_ + size), size);
}

void Output::write(int size, std::uint64_t value) {
  if (length_ + size > capacity_) cpu_.fault("its output is too long");
  const Cpu::ModeGuard system(cpu_, Cpu::Mode::kSystem);
  for (int byte = 0; byte < size; ++byte) cpu_.store(start_ + length_++, 1, value >> (8 * byte));
}

Addr scratch(Cpu& cpu) { return nth_area(kArenas, kArenaBytes, cpu.thread_id()); }

// An arena is the scratch area, a line that counts the bytes taken, and then those bytes.
Addr allocate(Cpu& cpu, Addr bytes) {
  constexpr Addr kRoom = kArenaBytes - kScratchBytes - kLineBytes;
  const Addr count = scratch(cpu) + kScratchBytes;
  const std::uint64_t taken = cpu.load(count, 8);
  if (taken + bytes > kRoom) cpu.fault("its arena is full");
  cpu.compute(4);
  cpu.store(count, 8, taken + line_of(bytes + kLineBytes - 1));
  return count + kLineBytes + taken;
}

void run_iteration(const Loop& loop, Cpu& cpu, Position& position) {
  const Cpu::ModeGuard program(cpu, Cpu::Mode::kProgram);
  Input input(cpu, position.input, loop.input().size());
  Output output(cpu, kOutputStream + position.output, kOutputBytes - position.output);
  const std::optional<std::uint64_t> item = loop.advance(cpu, position.index, input);
  const bool goes_on = item && loop.work(cpu, *item, output);
  position = {position.index + 1, input.position(), position.output + output.length(), !goes_on};
}

Memory initial_memory(const Loop& loop) {
  if (loop.input().size() > kInputBytes) throw InputError("the workload's input is too long");
  Memory memory = loop.image();
  Addr next = kInputStream;
  for (const char byte : loop.input()) memory.write(next++, 1, byte);
  return memory;
}

std::string output_in(const Memory& memory, const Position& end) {
  std::string output;
  for (Addr offset = 0; offset < end.output; ++offset) {
    output += static_cast<char>(memory.read(kOutputStream + offset, 1));
  }
  return output;
}

}  // namespace txc
