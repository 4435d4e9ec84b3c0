// What a thread tells the others about its current attempt, in a line of simulated memory.
#pragma once

#include <tuple>

#include "tb/protocols/token/handlers/hart.hpp"
#include "tb/protocols/token/handlers/layout.hpp"
#include "tb/protocols/token/handlers/report.hpp"

namespace txc {

enum class AttemptState : std::uint8_t {
  kIdle,
  kRunning,
  kPinned,     // running, but another handler counts on its token, so it may not end yet
  kParked,     // switched out
  kEnding,     // it is being rolled back, or its tokens are being released
  kUndone,     // by another thread, while it was parked
  kReleasing,  // running, but it releases lines early, so no handler may count on its tokens
  kUnused,     // neither this thread nor any with a higher number has begun a transaction
};

struct Descriptor {
  static constexpr std::uint32_t kLastAttempt = (1 << 28) - 1;

  int thread = 0;
  std::uint32_t attempt = 0;
  AttemptState state = AttemptState::kIdle;
  Cycle began = 0;
  Cycle age = 0;  // when its first attempt began

  // Marks the threads that a program has yet to create as unused, so that log-walks skip them.
  static void preset_unused(Machine& machine) {
    const Config& config = machine.config();
    for (int thread = config.harts(); thread < config.software_threads(); ++thread)
      machine.init(descriptor_of(thread), Descriptor{thread}.word(AttemptState::kUnused));
  }

  // Leaves out `began` and `age`, which few callers need.
  static Descriptor read(Hart& hart, int thread) {
    const std::uint64_t word = hart.load(descriptor_of(thread));
    return {thread, static_cast<std::uint32_t>(word >> 8), static_cast<AttemptState>(word & 0xff)};
  }
  void read_times(Hart& hart) {
    began = hart.load(descriptor_of(thread) + 8);
    age = hart.load(descriptor_of(thread) + 16);
  }

  void publish_times(Hart& hart) const {
    hart.store(descriptor_of(thread) + 8, began);
    hart.store(descriptor_of(thread) + 16, age);
  }
  void publish(Hart& hart, AttemptState next) const {
    hart.store(descriptor_of(thread), word(next));
  }
  bool change(Hart& hart, AttemptState from, AttemptState to) const {
    return hart.compare_and_swap(descriptor_of(thread), word(from), word(to));
  }

  [[nodiscard]] std::uint32_t tag() const { return attempt << kThreadIdBits | thread; }
  [[nodiscard]] bool holds_tokens() const {
    return state != AttemptState::kIdle && state != AttemptState::kUndone &&
           state != AttemptState::kUnused;
  }
  [[nodiscard]] bool may_commit() const { return holds_tokens() && state != AttemptState::kEnding; }
  [[nodiscard]] bool is_older_than(const Descriptor& other) const {
    return std::tie(age, thread) < std::tie(other.age, other.thread);
  }

 private:
  [[nodiscard]] std::uint64_t word(AttemptState as) const {
    return std::uint64_t{attempt} << 8 | static_cast<std::uint64_t>(as);
  }
};

}  // namespace txc
