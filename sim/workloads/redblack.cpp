// A set as a red-black tree.
#include <fmt/format.h>

#include <optional>

#include "sim/workloads/integer_set.hpp"
#include "sim/workloads/tree.hpp"
#include "sim/workloads/workloads.hpp"

namespace txc {
namespace {

using redblack::Field;
using redblack::Tree;
using enum Field;

class RedBlack final : public IntegerSet {
 public:
  explicit RedBlack(const Setup& setup) : IntegerSet(setup, 1, kFields) {}

 private:
  bool contains(Cpu& cpu, Key key) const override { return Tree(cpu, root()).find(key).node != 0; }

  bool insert(Cpu& cpu, Key key, Addr node) const override {
    Tree tree(cpu, root());
    const Tree::Spot spot = tree.find(key);
    if (spot.node == 0) tree.attach(spot, node, key);
    return spot.node == 0;
  }

  Addr remove(Cpu& cpu, Key key) const override {
    Tree tree(cpu, root());
    const Addr node = tree.find(key).node;
    return node == 0 ? 0 : tree.detach(node);
  }

  std::string inspect(const Memory& memory, std::vector<Key>& keys) const override {
    struct Visit {
      Addr node;
      Addr parent;
      bool may_be_red;
      int blacks;
      Key least;
      Key beyond;
    };
    std::vector<Visit> due = {{static_cast<Addr>(memory.read(root(), 4)), 0, false, 0, 0, kKeys}};
    std::optional<int> height;
    while (!due.empty()) {
      const Visit at = due.back();
      due.pop_back();
      if (at.node == 0) {
        if (height.value_or(at.blacks) != at.blacks) return "paths differ in their black nodes";
        height = at.blacks;
        continue;
      }
      const auto field = [&](Field which) -> Addr { return memory.read(at.node + which, 4); };
      const Key key = keys.emplace_back(field(kNodeKey));
      const bool red = field(kRed) != 0;
      if (key < at.least || key >= at.beyond) return fmt::format("key {} is out of place", key);
      if (field(kParent) != at.parent) return fmt::format("key {} has the wrong parent", key);
      if (red && !at.may_be_red) return fmt::format("key {} may not be red", key);
      const int blacks = at.blacks + (red ? 0 : 1);
      due.push_back({field(kLeft), at.node, !red, blacks, at.least, key});
      due.push_back({field(kRight), at.node, !red, blacks, key + 1, at.beyond});
    }
    return "";
  }
};

}  // namespace

std::unique_ptr<Program> make_redblack(const Setup& setup) {
  return std::make_unique<RedBlack>(setup);
}

}  // namespace txc
