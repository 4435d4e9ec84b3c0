#include "sim/workloads/integer_set.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tb/machine/memory_map.hpp"

namespace txc {
namespace {

constexpr Addr kSetRoots = 0x1'0000;
constexpr int kWarmNodes = 16;  // of each pool; a thread reuses what it frees, so it needs few

}  // namespace

IntegerSet::IntegerSet(const Setup& setup, int roots, Addr node_bytes)
    : Program(setup), roots_(roots), node_bytes_(setup.padded ? kLineBytes : node_bytes) {}

// Half full, as equal shares of insertions and removals keep it.
void IntegerSet::prepare(Cpu& cpu, Rng& rng) {
  for (int index = 0; index < roots_; ++index) cpu.store(root(index), 4, 0);
  for (int pool = 0; pool < setup().threads; ++pool) {
    for (int index = 0; index < kWarmNodes; ++index) cpu.store(node(pool, index), 4, 0);
  }
  for (int size = 0; size < static_cast<int>(kKeys / 2);) {
    const Key key = rng.below(kKeys);
    if (!insert(cpu, key, node(setup().threads, size))) continue;
    ++expected_.at(key);
    ++size;
  }
}

void IntegerSet::run(TxCpu& cpu, Rng& rng) {
  constexpr int kBookkeeping = 20;  // instructions to draw an operation, and to mind the pool
  std::vector<Addr> spare;
  int taken = 0;
  for (int i = 0; cpu.branch(i < setup().iterations); ++i) {
    if (spare.empty()) spare.push_back(node(cpu.thread_id(), taken++));
    const int operation = rng.below(setup().high_mix ? 2 : 3);
    const Key key = rng.below(kKeys);
    cpu.compute(kBookkeeping);

    bool inserted = false;
    Addr removed = 0;
    cpu.atomically([&] {
      if (operation == 0) inserted = insert(cpu, key, spare.back());
      if (operation == 1) removed = remove(cpu, key);
      if (operation == 2) contains(cpu, key);
    });
    if (inserted) {
      spare.pop_back();
      ++expected_.at(key);
    } else if (removed != 0) {
      spare.push_back(removed);
      --expected_.at(key);
    }
  }
}

std::string IntegerSet::objection(const Memory& memory) const {
  std::vector<Key> keys;
  if (std::string flaw = inspect(memory, keys); !flaw.empty()) return flaw;
  for (const Key key : keys) {
    if (key >= kKeys) return fmt::format("the set has {}, which is no key", key);
  }
  for (Key key = 0; key < kKeys; ++key) {
    const auto copies = std::ranges::count(keys, key);
    if (copies != expected_.at(key) || copies > 1) {
      return fmt::format("key {} is in the set {} times, and its insertions less removals are {}",
                         key, copies, expected_.at(key));
    }
  }
  return "";
}

Addr IntegerSet::root(Addr index) const {
  return kSetRoots + index * (setup().padded ? kLineBytes : 4);
}

Addr IntegerSet::node(int pool, int index) const {
  return nth_area(kArenas, kArenaBytes, pool) + index * node_bytes_;
}

}  // namespace txc
