// The micro-benchmarks of Tabba et al.'s section 5.2: threads insert, remove and look up random
// keys of one set, each in a transaction. Keys and pointers have four bytes, and null is zero.
#pragma once

#include <array>
#include <vector>

#include "tb/runtime/program.hpp"

namespace txc {

class IntegerSet : public Program {
 public:
  void prepare(Cpu& cpu, Rng& rng) final;
  void run(TxCpu& cpu, Rng& rng) final;
  [[nodiscard]] std::string objection(const Memory& memory) const final;

 protected:
  using Key = std::uint32_t;
  static constexpr Key kKeys = 256;

  IntegerSet(const Setup& setup, int roots, Addr node_bytes);

  virtual bool contains(Cpu& cpu, Key key) const = 0;
  // Returns whether the key was absent, and so has taken `node`.
  virtual bool insert(Cpu& cpu, Key key, Addr node) const = 0;
  // Returns the node that has come free, or null if the key was absent.
  virtual Addr remove(Cpu& cpu, Key key) const = 0;
  // Collects the keys. Returns what is wrong with the structure, if anything.
  virtual std::string inspect(const Memory& memory, std::vector<Key>& keys) const = 0;

  // The address of a pointer into the structure: a list's head, a bucket or a tree's root.
  [[nodiscard]] Addr root(Addr index = 0) const;

 private:
  // The `index`th node of a thread's pool. The first keys' nodes are in a pool of their own.
  [[nodiscard]] Addr node(int pool, int index) const;

  int roots_;
  Addr node_bytes_;
  std::array<int, kKeys> expected_{};  // insertions less removals, as the threads were told
};

}  // namespace txc
