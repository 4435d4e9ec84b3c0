// The cores' address translation. Each page lies at its own address until a handler moves it.
#pragma once

#include <optional>
#include <unordered_map>

#include "tb/machine/memory.hpp"

namespace txc {

inline constexpr Addr kPageBytes = 4096;

constexpr Addr page_of(Addr addr) { return addr - addr % kPageBytes; }

class PageMap {
 public:
  [[nodiscard]] Addr physical(Addr addr) const { return look_up(frames_, addr); }
  [[nodiscard]] Addr virtual_of(Addr addr) const { return look_up(pages_, addr); }

  void trade_frames(Addr one, Addr other) {
    const Addr frame = physical(one);
    pages_[frames_[one] = physical(other)] = one;
    pages_[frames_[other] = frame] = other;
  }

  // For the checkers: while a page moves, some of its tokens are in neither frame.
  void set_moving(std::optional<Addr> page) { moving_ = page; }
  [[nodiscard]] bool is_moving(Addr addr) const { return moving_ == page_of(addr); }

 private:
  using Table = std::unordered_map<Addr, Addr>;

  static Addr look_up(const Table& table, Addr addr) {
    const auto found = table.find(page_of(addr));
    return found == table.end() ? addr : found->second + addr % kPageBytes;
  }

  Table frames_;
  Table pages_;
  std::optional<Addr> moving_;
};

}  // namespace txc
