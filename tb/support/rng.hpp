// Random numbers that are the same on every platform. The standard fixes mt19937_64 and seed_seq,
// but not its distributions, so those are here.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace txc {

class Rng {
 public:
  // Each user of a seed has its own stream, so that one's draws never shift another's.
  enum class Stream : std::uint8_t {
    kPowerUp,
    kStalls,
    kMemory,
    kTraffic,
    kWorkload,
    kBackoff,
    kIdlePins,
    kPeripherals
  };

  Rng(std::uint64_t seed, Stream stream) : engine_(seeded(seed, stream)) {}

  std::uint64_t bits() { return engine_(); }

  // From 0 to `count` - 1. The bias, at most count / 2^32, is too small to matter.
  int below(int count) { return static_cast<int>((bits() >> 32) * count >> 32); }
  int between(int least, int most) { return least + below(most - least + 1); }
  bool percent(int chance) { return below(100) < chance; }
  bool permille(int chance) { return below(1000) < chance; }
  bool one_in(int count) { return below(count) == 0; }

  template <typename Range>
  auto pick(const Range& choices) {
    return *std::next(std::begin(choices), below(static_cast<int>(std::size(choices))));
  }
  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return pick<std::initializer_list<T>>(choices);
  }

  // Each bit is set with about this chance, to the nearest 64th.
  std::uint64_t mask(int chance) {
    const int sixty_fourths = (chance * 64 + 50) / 100;
    std::uint64_t result = 0;
    for (int digit = 0; digit < 6; ++digit) {
      result = (sixty_fourths >> digit & 1) != 0 ? result | bits() : result & bits();
    }
    return result;
  }

 private:
  static std::mt19937_64 seeded(std::uint64_t seed, Stream stream) {
    std::seed_seq sequence{seed, seed >> 32, static_cast<std::uint64_t>(stream)};
    return std::mt19937_64(sequence);
  }

  std::mt19937_64 engine_;
};

}  // namespace txc
