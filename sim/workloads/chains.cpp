// A set as sorted, singly linked lists: one for `list`, and one for each bucket of `hash`.
#include <fmt/format.h>

#include "sim/workloads/integer_set.hpp"
#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

class Chains final : public IntegerSet {
 public:
  Chains(const Setup& setup, int chains) : IntegerSet(setup, chains, kNodeBytes), chains_(chains) {}

 private:
  static constexpr Addr kKey = 0;
  static constexpr Addr kNext = 4;
  static constexpr Addr kNodeBytes = 8;

  // Where a key belongs: `link` points to `node`, the first whose key is not below it.
  struct Spot {
    Addr link = 0;
    Addr node = 0;
    bool found = false;
  };

  Spot find(Cpu& cpu, Key key) const {
    cpu.compute(2);
    for (Addr link = root(key % chains_);;) {
      const auto node = static_cast<Addr>(cpu.load(link, 4));
      if (cpu.branch(node == 0)) return {link};
      const std::uint64_t there = cpu.load(node + kKey, 4);
      if (cpu.branch(there >= key)) return {link, node, cpu.branch(there == key)};
      link = node + kNext;
    }
  }

  bool contains(Cpu& cpu, Key key) const override { return find(cpu, key).found; }

  bool insert(Cpu& cpu, Key key, Addr node) const override {
    const Spot spot = find(cpu, key);
    if (spot.found) return false;
    cpu.store(node + kKey, 4, key);
    cpu.store(node + kNext, 4, spot.node);
    cpu.store(spot.link, 4, node);
    return true;
  }

  Addr remove(Cpu& cpu, Key key) const override {
    const Spot spot = find(cpu, key);
    if (!spot.found) return 0;
    cpu.store(spot.link, 4, cpu.load(spot.node + kNext, 4));
    return spot.node;
  }

  // Keys that only rise also rule out a cycle.
  std::string inspect(const Memory& memory, std::vector<Key>& keys) const override {
    for (Key chain = 0; chain < chains_; ++chain) {
      std::uint64_t least = 0;
      for (Addr node = memory.read(root(chain), 4); node != 0;
           node = memory.read(node + kNext, 4)) {
        const Key key = keys.emplace_back(memory.read(node + kKey, 4));
        if (key < least || key % chains_ != chain)
          return fmt::format("key {} is out of place in chain {}", key, chain);
        least = std::uint64_t{key} + 1;
      }
    }
    return "";
  }

  Key chains_;
};

}  // namespace

std::unique_ptr<Program> make_list(const Setup& setup) {
  return std::make_unique<Chains>(setup, 1);
}

// As many buckets as the set has keys, on average.
std::unique_ptr<Program> make_hash(const Setup& setup) {
  return std::make_unique<Chains>(setup, 128);
}

}  // namespace txc
