#include "tb/riscv/store_logger.hpp"

#include <utility>

namespace txc::riscv {

void StoreLogger::add(Bus& bus, const Request& store, std::optional<Word> old_value) {
  if (!old_value) {
    old_value =
        bus.load({.addr = store.addr, .size = store.size, .pc = store.pc}, Operation::kWrongPath);
  }
  if (log.is_full()) throw Fault{Fault::Reason::kStore, store.addr, "the undo log is full"};
  log.push(store.addr, store.size, *old_value, [&](Addr addr, Word word) {
    bus.post({.op = Op::kStore, .addr = addr, .data = word, .pc = store.pc}, Operation::kWrongPath);
  });
}

void StoreLogger::roll_back(Bus& bus, Addr pc) {
  for (Addr last_line = 0; !log.is_empty();) {
    Request store = log.pop(
        [&](Addr addr) { return bus.load({.addr = addr, .pc = pc}, Operation::kWrongPath); });
    store.pc = pc;
    if (std::exchange(last_line, line_of(store.addr)) != line_of(store.addr)) bus.fence();
    bus.post(store, 0);
  }
  bus.fence();
}

}  // namespace txc::riscv
