// Memory with no caches and no time. It holds the program as loaded, and serves it while it
// fast-forwards.
#pragma once

#include <string_view>

#include "tb/machine.hpp"
#include "tb/riscv/bus.hpp"
#include "tb/riscv/page_table.hpp"

namespace txc::riscv {

class FlatBus final : public Bus {
 public:
  // Of an aligned word.
  std::uint64_t read(Addr addr, int size) {
    return truncate(word_at(addr) >> shift_of(addr), size);
  }
  void write(Addr addr, int size, std::uint64_t value) {
    std::uint64_t& word = word_at(addr);
    word ^= truncate(word >> shift_of(addr) ^ value, size) << shift_of(addr);
  }
  void write(Addr addr, std::string_view bytes) {
    for (const char byte : bytes) write(addr++, 1, byte);
  }

  void copy_to(Machine& machine) {
    for (const Addr page : pages_.used()) {
      for (Addr addr = page; addr < page + kPageBytes; addr += 8) {
        if (word_at(addr) != 0) machine.init(addr, word_at(addr));
      }
    }
  }

  // Before another thread runs.
  void drop_reservation() { reserved_.reset(); }

  std::uint64_t load(const Request& request, std::uint64_t /*label*/) override {
    return read(request.addr, request.size);
  }
  void post(const Request& store, std::uint64_t /*label*/) override {
    write(store.addr, store.size, store.data);
  }
  void fence() override {}
  void spend(int /*cycles*/) override {}

  Operation execute(const Request& request) override {
    if (!is_access(request.op)) return {.request = request, .status = Status::kError};
    Operation atomic{.request = request, .data = read(request.addr, request.size)};
    if (request.op == Op::kLr) reserved_ = line_of(request.addr);
    if (request.op == Op::kSc)
      atomic.unreserved = std::exchange(reserved_, std::nullopt) != line_of(request.addr);
    write(request.addr, request.size, atomic.written());
    return atomic;
  }

 private:
  static Addr shift_of(Addr addr) { return 8 * (addr % 8); }
  std::uint64_t& word_at(Addr addr) { return pages_[addr][addr % kPageBytes / 8]; }

  PageTable<std::array<std::uint64_t, kPageBytes / 8>> pages_;
  std::optional<Addr> reserved_;
};

}  // namespace txc::riscv
