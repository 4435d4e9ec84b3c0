// The SharingPatterns of Tabba et al.'s section 5.2. A transaction adds one to a counter in each
// of 20 lines: the first, the last or all of them shared, and the rest the thread's own. Under
// false sharing each thread has its own four bytes of a shared line.
#include <fmt/format.h>

#include <map>

#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class SharingPattern final : public Program {
 public:
  SharingPattern(const Setup& setup, Sharing sharing, SharedLines shared)
      : Program(setup), sharing_(sharing), shared_(shared) {}

  void prepare(Cpu& cpu, Rng& /*rng*/) override {
    for (const auto& [addr, total] : totals()) cpu.store(addr, 4, 0);
  }

  void run(TxCpu& cpu, Rng& rng) override {
    const int thread = cpu.thread_id();
    for (int i = 0; cpu.branch(i < setup().iterations); ++i) {
      cpu.compute(rng.below(kMostJitter));
      cpu.atomically([&] {
        for (int step = 0; step < kSteps; ++step) {
          const std::uint64_t count = cpu.load(counter(thread, step), 4);
          cpu.compute(1);
          cpu.store(counter(thread, step), 4, count + 1);
        }
      });
    }
  }

  [[nodiscard]] std::string objection(const Memory& memory) const override {
    for (const auto& [addr, total] : totals()) {
      if (memory.read(addr, 4) != total)
        return fmt::format("the counter at {:#x} is {}, not {}", addr, memory.read(addr, 4), total);
    }
    return "";
  }

 private:
  static constexpr int kSteps = 20;
  // Without it, threads that never abort would run alike for every seed.
  static constexpr int kMostJitter = 8;
  static constexpr Addr kCounters = 0x1'0000;

  [[nodiscard]] Addr counter(int thread, int step) const {
    const bool shared =
        shared_ == SharedLines::kAll || step == (shared_ == SharedLines::kFirst ? 0 : kSteps - 1);
    if (!shared) return kCounters + ((thread + 1) * kSteps + step) * kLineBytes;
    if (sharing_ == Sharing::kTrue) return kCounters + step * kLineBytes;
    // A line has room for 16 threads; each further 16 have lines of their own, below the first's.
    return kCounters + (step - thread / 16 * kSteps) * kLineBytes + 4 * (thread % 16);
  }

  [[nodiscard]] std::map<Addr, std::uint64_t> totals() const {
    std::map<Addr, std::uint64_t> totals;
    for (int thread = 0; thread < setup().threads; ++thread) {
      for (int step = 0; step < kSteps; ++step) totals[counter(thread, step)] += setup().iterations;
    }
    return totals;
  }

  Sharing sharing_;
  SharedLines shared_;
};

}  // namespace

std::unique_ptr<Program> make_pattern(const Setup& setup, Sharing sharing, SharedLines shared) {
  return std::make_unique<SharingPattern>(setup, sharing, shared);
}

}  // namespace txc
