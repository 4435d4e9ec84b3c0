// k-means. Each thread finds the nearest centre for each of its points, and adds the point to that
// cluster's sums in a transaction. Between rounds, the last thread to arrive moves the centres.
#include <fmt/format.h>

#include <limits>

#include "sim/workloads/workloads.hpp"
#include "tb/runtime/host_cpu.hpp"

namespace txc {
namespace {

class Cluster final : public Program {
 public:
  using Program::Program;

  void prepare(Cpu& cpu, Rng& rng) override {
    HostCpu host(expected_);
    const auto preset = [&](Addr addr, std::uint64_t value) {
      cpu.store(addr, 4, value);
      host.store(addr, 4, value);
    };
    for (int d = 0; d < kDimensions; ++d) {
      for (int p = 0; p < points(); ++p) preset(point(p) + 4 * d, rng.below(kRange));
      for (int k = 0; k < kClusters; ++k) preset(centre(k) + 4 * d, rng.below(kRange));
    }
    for (int round = 0; round < kRounds; ++round) {
      for (int k = 0; k < kClusters; ++k) preset(sums(round, k), 0);
    }
    preset(kArrivals, 0);
    preset(kRoundsDone, 0);

    // Sums do not depend on the order of their terms, so one thread gets the same.
    for (int round = 0; round < kRounds; ++round) {
      for (int p = 0; p < points(); ++p) add(host, point(p), sums(round, nearest(host, point(p))));
      move_centres(host, round);
    }
  }

  void run(TxCpu& cpu, Rng& /*rng*/) override {
    const int first = cpu.thread_id() * setup().iterations;
    for (int round = 0; round < kRounds; ++round) {
      for (int p = first; cpu.branch(p < first + setup().iterations); ++p) {
        const Addr into = sums(round, nearest(cpu, point(p)));
        cpu.atomically([&] { add(cpu, point(p), into); });
      }
      end_round(cpu, round);
    }
  }

  [[nodiscard]] std::string objection(const Memory& memory) const override {
    for (int k = 0; k < kClusters; ++k) {
      for (const Addr line : {sums(0, k), sums(kRounds - 1, k), centre(k)}) {
        if (memory.line(line).bytes != expected_.line(line).bytes)
          return fmt::format("cluster {} differs from one thread's, in line {:#x}", k, line);
      }
    }
    return "";
  }

 private:
  static constexpr int kDimensions = 8;
  static constexpr int kClusters = 32;
  static constexpr int kRounds = 2;
  static constexpr int kRange = 1000;
  static constexpr Addr kArrivals = 0x1'0000;
  static constexpr Addr kRoundsDone = kArrivals + kLineBytes;
  static constexpr Addr kCount = 4 * kDimensions;  // follows a cluster's sums

  static Addr centre(int k) { return 0x1'1000 + k * 4 * kDimensions; }
  static Addr sums(int round, int k) { return 0x1'2000 + (round * kClusters + k) * kLineBytes; }
  static Addr point(int p) { return 0x10'0000 + p * 4 * kDimensions; }
  [[nodiscard]] int points() const { return setup().threads * setup().iterations; }

  static int nearest(Cpu& cpu, Addr at) {
    std::array<std::uint64_t, kDimensions> coordinates{};
    for (int d = 0; d < kDimensions; ++d) coordinates.at(d) = cpu.load(at + 4 * d, 4);
    std::pair best(std::numeric_limits<std::uint64_t>::max(), 0);
    for (int k = 0; cpu.branch(k < kClusters); ++k) {
      std::uint64_t distance = 0;
      for (int d = 0; d < kDimensions; ++d) {
        const std::uint64_t gap = coordinates.at(d) - cpu.load(centre(k) + 4 * d, 4);
        distance += gap * gap;
        cpu.compute(2);
      }
      if (cpu.branch(distance < best.first)) best = {distance, k};
    }
    return best.second;
  }

  static void add(Cpu& cpu, Addr at, Addr into) {
    for (Addr offset = 0; cpu.branch(offset < kCount); offset += 4) {
      const std::uint64_t coordinate = cpu.load(at + offset, 4);
      cpu.store(into + offset, 4, cpu.load(into + offset, 4) + coordinate);
    }
    cpu.store(into + kCount, 4, cpu.load(into + kCount, 4) + 1);
  }

  static void move_centres(Cpu& cpu, int round) {
    for (int k = 0; k < kClusters; ++k) {
      const std::uint64_t count = cpu.load(sums(round, k) + kCount, 4);
      for (Addr offset = 0; cpu.branch(count != 0 && offset < kCount); offset += 4) {
        cpu.compute(8);
        cpu.store(centre(k) + offset, 4, cpu.load(sums(round, k) + offset, 4) / count);
      }
    }
  }

  // Threads spin on a line that no transaction writes, as a plain load would abort that.
  void end_round(TxCpu& cpu, int round) const {
    std::uint64_t arrivals = 0;
    cpu.atomically([&] { cpu.store(kArrivals, 4, arrivals = cpu.load(kArrivals, 4) + 1); });
    if (cpu.branch(std::cmp_equal(arrivals, (round + 1) * setup().threads))) {
      move_centres(cpu, round);
      cpu.atomically([] {});  // a fence
      cpu.store(kRoundsDone, 4, round + 1);
    }
    while (cpu.branch(std::cmp_less_equal(cpu.load(kRoundsDone, 4), round))) cpu.compute(4);
  }

  Memory expected_;
};

}  // namespace

std::unique_ptr<Program> make_cluster(const Setup& setup) {
  return std::make_unique<Cluster>(setup);
}

}  // namespace txc
