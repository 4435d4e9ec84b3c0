// The loop of Figure 3.1 of Fix's dissertation:
//
//   while (node) { w = work(node); if (w > MAX) break; node = node->next; }
//
// The work is to sort the node's keys, and w is the largest. A few nodes also swap their two
// successors, which stage 1 has long since passed: that is the real misspeculation.
#include <algorithm>
#include <numeric>
#include <vector>

#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class ListWalk final : public Loop {
 public:
  ListWalk(int iterations, int swap_percent, Rng& rng) {
    // The list goes on beyond its exit, and lies scattered in memory.
    std::vector<Addr> places(iterations + kNodesBeyondExit);
    std::iota(places.begin(), places.end(), 0);
    for (int left = static_cast<int>(places.size()); left > 1; --left) {
      std::swap(places[left - 1], places[rng.below(left)]);
    }

    preset(kNode, 8, kHead);
    Addr last = kHead;
    for (const Addr place : places) {
      const Addr addr = kNodes + place * kNodeBytes;
      // A swap never moves the exit.
      const bool may_swap = std::ssize(nodes_) + 3 < iterations;
      Node& node = nodes_.emplace_back(Node{.swaps = rng.percent(swap_percent) && may_swap});
      for (std::uint32_t& key : node.keys) key = rng.below(kMax);
      if (std::ssize(nodes_) == iterations) node.keys.front() = kMax + 1;

      preset(std::exchange(last, addr) + kNext, 8, addr);
      preset(addr + kSwaps, 8, node.swaps ? 1 : 0);
      for (Addr i = 0; i < kKeyCount; ++i) preset(addr + kKeys + 4 * i, 4, node.keys.at(i));
    }
  }

  // As in the figure, stage 2 finds its node in its own version of a global.
  std::optional<std::uint64_t> advance(Cpu& cpu, std::uint64_t /*index*/,
                                       Input& /*input*/) const override {
    const Addr next = cpu.load(cpu.load(kNode, 8) + kNext, 8);
    cpu.store(kNode, 8, next);
    return cpu.branch(next != 0) ? std::optional(0) : std::nullopt;
  }

  bool work(Cpu& cpu, std::uint64_t /*item*/, Output& output) const override {
    const Addr node = cpu.load(kNode, 8);
    sort(cpu, node + kKeys);
    output.write(4, cpu.load(node + kKeys + 4 * (kKeyCount / 2), 4));
    const std::uint64_t largest = cpu.load(node + kKeys + 4 * (kKeyCount - 1), 4);
    if (cpu.branch(cpu.load(node + kSwaps, 8) != 0, {.taken = node + kNext}))
      swap_successors(cpu, node);
    return !cpu.branch(largest > kMax);
  }

  [[nodiscard]] std::string_view carried_dependence() const override {
    return "each finds its node through the last one's";
  }

  [[nodiscard]] std::string objection(std::string_view output) const override {
    std::vector<Node> nodes = nodes_;
    std::string medians;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      std::ranges::sort(nodes[i].keys);
      for (int byte = 0; byte < 4; ++byte)
        medians += static_cast<char>(nodes[i].keys[kKeyCount / 2] >> (8 * byte));
      if (nodes[i].swaps && i + 2 < nodes.size()) std::swap(nodes[i + 1], nodes[i + 2]);
      if (nodes[i].keys.back() > kMax) break;
    }
    return output == medians ? "" : "it is not the nodes' medians, up to the exit";
  }

 private:
  static constexpr int kNodesBeyondExit = 40;
  static constexpr int kMax = 1'000'000;
  static constexpr Addr kKeyCount = 48;

  static constexpr Addr kNode = 0x1'0000;
  static constexpr Addr kHead = kNode + kLineBytes;
  static constexpr Addr kNodes = 0x10'0000;
  // A node's keys start a new line, as conflicts are by line.
  static constexpr Addr kNext = 0;
  static constexpr Addr kSwaps = 8;
  static constexpr Addr kKeys = kLineBytes;
  static constexpr Addr kNodeBytes = kKeys + 4 * kKeyCount;

  struct Node {
    bool swaps = false;
    std::array<std::uint32_t, kKeyCount> keys{};
  };

  static void sort(Cpu& cpu, Addr keys) {
    for (Addr next = keys + 4; cpu.branch(next < keys + 4 * kKeyCount, {.taken = next});
         next += 4) {
      const std::uint64_t key = cpu.load(next, 4);
      Addr hole = next;
      for (; cpu.branch(hole > keys, {.taken = hole - 4}); hole -= 4) {
        const std::uint64_t before = cpu.load(hole - 4, 4);
        if (!cpu.branch(before > key, {.taken = hole - 8})) break;
        cpu.store(hole, 4, before);
        cpu.compute(1);
      }
      cpu.store(hole, 4, key);
      cpu.compute(2);
    }
  }

  static void swap_successors(Cpu& cpu, Addr node) {
    const Addr first = cpu.load(node + kNext, 8);
    if (cpu.branch(first == 0)) return;
    const Addr second = cpu.load(first + kNext, 8);
    if (cpu.branch(second == 0)) return;
    cpu.store(first + kNext, 8, cpu.load(second + kNext, 8));
    cpu.store(second + kNext, 8, first);
    cpu.store(node + kNext, 8, second);
  }

  std::vector<Node> nodes_;
};

}  // namespace

std::unique_ptr<Loop> make_listwalk(int iterations, const Config& config, Rng& rng) {
  return std::make_unique<ListWalk>(iterations, config.bench.misspeculation, rng);
}

}  // namespace txc
