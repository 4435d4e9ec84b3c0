// A red-black tree with parent pointers, in simulated memory. It has no shared leaf and makes no
// needless store, as either would be a conflict between all transactions.
#pragma once

#include "tb/runtime/cpu.hpp"

namespace txc::redblack {

// The offsets of a node's fields. A side is that of a child.
enum Field : Addr { kLeft = 0, kRight = 4, kParent = 8, kNodeKey = 12, kRed = 16, kFields = 20 };

constexpr Field opposite(Field side) { return side == kLeft ? kRight : kLeft; }

// The tree's algorithms, as one CPU runs them.
class Tree {
 public:
  Tree(Cpu& cpu, Addr root) : cpu_(cpu), root_(root) {}

  // The key's node; or null, and where it would hang.
  struct Spot {
    Addr node = 0;
    Addr parent = 0;
    Field side = kLeft;
  };

  Spot find(Addr key) {
    Spot spot{.node = static_cast<Addr>(cpu_.load(root_, 4))};
    while (cpu_.branch(spot.node != 0)) {
      const Addr there = get(spot.node, kNodeKey);
      if (cpu_.branch(there == key)) break;
      cpu_.compute(2);
      const Field side = key < there ? kLeft : kRight;
      spot = {get(spot.node, side), spot.node, side};
    }
    return spot;
  }

  void attach(const Spot& spot, Addr node, Addr key) {
    set(node, kNodeKey, key);
    set(node, kLeft, 0);
    set(node, kRight, 0);
    set(node, kParent, spot.parent);
    set(node, kRed, spot.parent == 0 ? 0 : 1);
    cpu_.store(spot.parent == 0 ? root_ : spot.parent + spot.side, 4, node);
    mend_red_pair(node, spot.parent);
  }

  // Returns the node that leaves the tree, which has one child at most.
  Addr detach(Addr node) {
    Addr left = get(node, kLeft);
    Addr right = get(node, kRight);
    if (cpu_.branch(left != 0 && right != 0)) {
      Addr next = right;
      while (cpu_.branch((left = get(next, kLeft)) != 0)) next = left;
      set(node, kNodeKey, get(next, kNodeKey));
      node = next;
      right = get(node, kRight);
    }
    const Addr child = left != 0 ? left : right;
    // An only child is red, under a black node.
    if (cpu_.branch(child != 0)) {
      set(child, kRed, 0);
    } else if (!is_red(node)) {
      mend_short_path(node);
    }
    replace(node, child);
    return node;
  }

 private:
  Addr get(Addr node, Field field) { return cpu_.load(node + field, 4); }
  void set(Addr owner, Field field, Addr value) { cpu_.store(owner + field, 4, value); }
  bool is_red(Addr node) { return cpu_.branch(node != 0 && get(node, kRed) != 0); }
  Field side_of(Addr lower, Addr upper) {
    cpu_.compute(1);
    return get(upper, kLeft) == lower ? kLeft : kRight;
  }

  void replace(Addr node, Addr heir) {
    const Addr parent = get(node, kParent);
    cpu_.store(cpu_.branch(parent == 0) ? root_ : parent + side_of(node, parent), 4, heir);
    if (cpu_.branch(heir != 0)) set(heir, kParent, parent);
  }

  // The node sinks to that side, and its other child rises.
  void rotate(Addr node, Field side) {
    const Addr riser = get(node, opposite(side));
    const Addr middle = get(riser, side);
    set(node, opposite(side), middle);
    if (cpu_.branch(middle != 0)) set(middle, kParent, node);
    replace(node, riser);
    set(riser, side, node);
    set(node, kParent, riser);
  }

  // The node is red, and its parent may be.
  void mend_red_pair(Addr node, Addr parent) {
    while (is_red(parent)) {
      const Addr grandparent = get(parent, kParent);
      const Field side = side_of(parent, grandparent);
      const Addr uncle = get(grandparent, opposite(side));
      if (!is_red(uncle)) {
        const bool inner = cpu_.branch(side_of(node, parent) != side);
        if (inner) rotate(parent, side);
        set(inner ? node : parent, kRed, 0);
        set(grandparent, kRed, 1);
        return rotate(grandparent, opposite(side));
      }
      set(parent, kRed, 0);
      set(uncle, kRed, 0);
      node = grandparent;
      parent = get(node, kParent);
      if (cpu_.branch(parent != 0)) set(node, kRed, 1);
    }
  }

  // Paths through this black node are about to lose a black node.
  void mend_short_path(Addr node) {
    for (Addr parent = 0; cpu_.branch((parent = get(node, kParent)) != 0); node = parent) {
      const Field side = side_of(node, parent);
      Addr sibling = get(parent, opposite(side));
      if (is_red(sibling)) {
        set(sibling, kRed, 0);
        set(parent, kRed, 1);
        rotate(parent, side);
        sibling = get(parent, opposite(side));
      }
      if (borrow(parent, sibling, side)) return;
      set(sibling, kRed, 1);
      if (is_red(parent)) return set(parent, kRed, 0);
    }
  }

  // Moves a black node over to `side`, if the sibling has a red child to make up for it.
  bool borrow(Addr parent, Addr sibling, Field side) {
    const Addr far = get(sibling, opposite(side));
    Addr top = sibling;
    if (is_red(far)) {
      set(far, kRed, 0);
    } else {
      top = get(sibling, side);
      if (!is_red(top)) return false;
      rotate(sibling, opposite(side));
    }
    const bool red = is_red(parent);
    if (red) set(parent, kRed, 0);
    if (red == (top == sibling)) set(top, kRed, red ? 1 : 0);
    rotate(parent, side);
    return true;
  }

  Cpu& cpu_;
  Addr root_;
};

}  // namespace txc::redblack
