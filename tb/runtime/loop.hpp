// A sequential loop in two stages, and the services that its iterations may use:
//
//   for (index = 0; (item = advance(index)); ++index)
//     if (!work(item)) break;
//
// Whatever one iteration leaves for the next must be in simulated memory, where an abort undoes it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tb/runtime/cpu.hpp"

namespace txc {

// Reads the input stream, outside the transaction. The runtime rewinds it after an abort.
class Input {
 public:
  Input(Cpu& cpu, Addr position, Addr size) : cpu_(cpu), position_(position), size_(size) {}

  [[nodiscard]] Addr position() const { return position_; }
  [[nodiscard]] Addr left() const { return size_ - position_; }
  // The position must be a multiple of `size`.
  std::uint64_t read(int size);

 private:
  Cpu& cpu_;
  Addr position_;
  Addr size_;
};

// Appends to the output stream; or in a transaction, to a buffer that is held until the commit.
class Output {
 public:
  Output(Cpu& cpu, Addr start, Addr capacity) : cpu_(cpu), start_(start), capacity_(capacity) {}

  [[nodiscard]] Addr length() const { return length_; }
  // The low `size` bytes, little-endian.
  void write(int size, std::uint64_t value);

 private:
  Cpu& cpu_;
  Addr start_;
  Addr capacity_;
  Addr length_ = 0;
};

// The calling thread's own kScratchBytes, with whatever it last left there.
Addr scratch(Cpu& cpu);
// Takes memory from the calling thread's own arena, in whole lines. An abort gives it back.
Addr allocate(Cpu& cpu, Addr bytes);

class Loop {
 public:
  Loop() = default;
  Loop(const Loop&) = delete;
  Loop& operator=(const Loop&) = delete;
  virtual ~Loop() = default;

  // Memory and the input stream, before the loop.
  [[nodiscard]] const Memory& image() const { return image_; }
  [[nodiscard]] virtual std::string_view input() const { return {}; }

  // Stage 1, which carries the loop on. Returns the item for stage 2, or nothing at the end.
  virtual std::optional<std::uint64_t> advance(Cpu& cpu, std::uint64_t index,
                                               Input& input) const = 0;
  // Stage 2. Returns false to leave the loop.
  virtual bool work(Cpu& cpu, std::uint64_t item, Output& output) const = 0;

  // Says what stage 1 needs from the previous iteration, apart from the input's position. Empty if
  // it needs only the index.
  [[nodiscard]] virtual std::string_view carried_dependence() const { return {}; }
  // What is wrong with this output, judged without running the loop; empty if nothing is.
  [[nodiscard]] virtual std::string objection(std::string_view output) const = 0;

 protected:
  void preset(Addr addr, int size, std::uint64_t value) { image_.write(addr, size, value); }

 private:
  Memory image_;
};

// How far a loop has come.
struct Position {
  std::uint64_t index = 0;
  Addr input = 0;
  Addr output = 0;
  bool done = false;
};

// Runs the next iteration as the sequential program does, with no transaction.
void run_iteration(const Loop& loop, Cpu& cpu, Position& position);

// The loop's image, with its input stream in place.
Memory initial_memory(const Loop& loop);
std::string output_in(const Memory& memory, const Position& end);

}  // namespace txc
