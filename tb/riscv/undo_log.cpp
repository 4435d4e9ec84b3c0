#include "tb/riscv/undo_log.hpp"

#include <utility>

namespace txc::riscv {
namespace {

// A word with the size above the address, and then the old value.
constexpr Addr kUndoEntryBytes = 16;

}  // namespace

void UndoLog::add(Bus& bus, const Request& store) {
  add(bus, store,
      bus.load({.addr = store.addr, .size = store.size, .pc = store.pc}, Operation::kWrongPath));
}

void UndoLog::add(Bus& bus, const Request& store, Word old) {
  if (end == kRuntimeBase) throw Fault{Fault::Reason::kStore, store.addr, "the undo log is full"};
  for (const Word word : {Word{store.size} << 32 | store.addr, old}) {
    bus.post({.op = Op::kStore, .addr = end, .data = word, .pc = store.pc}, Operation::kWrongPath);
    end += sizeof word;
  }
}

void UndoLog::undo(Bus& bus, Addr pc) const {
  Addr last_line = 0;
  for (Addr entry = end; entry != kSerialLog;) {
    entry -= kUndoEntryBytes;
    const Word place = bus.load({.addr = entry, .pc = pc}, Operation::kWrongPath);
    const Request store{.op = Op::kStore,
                        .addr = static_cast<Addr>(place),
                        .size = static_cast<std::uint8_t>(place >> 32),
                        .data = bus.load({.addr = entry + 8, .pc = pc}, Operation::kWrongPath),
                        .pc = pc};
    if (std::exchange(last_line, line_of(store.addr)) != line_of(store.addr)) bus.fence();
    bus.post(store, 0);
  }
  bus.fence();
}

}  // namespace txc::riscv
