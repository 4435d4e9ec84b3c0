// A hart's fetches, loads, stores and atomics. It translates their addresses in no time.
#include <fmt/format.h>

#include <utility>

#include "tb/riscv/hart.hpp"
#include "tb/riscv/htif.hpp"

namespace txc::riscv {

// The access must not cross a page boundary.
Addr Hart::translate(Word addr, int size, Right right) {
  Privileged& privileged = thread_->privileged;
  AddressSpace& space = process_.space;
  const Word mapped =
      privileged.is_transparent() ? addr : privileged.translate(addr, size, right, bus_);
  if (const std::optional<Addr> physical = space.translate(mapped, right)) return *physical;

  std::string what =
      fmt::format("a wild {} of {} bytes at {}, which is {}", right == kWrite ? "store" : "load",
                  size, process_.executable.describe(addr), space.describe(mapped));
  if (right == kExecute) what = "a wild jump: there is no code here";
  if (space.allows(mapped, 1, right))
    what = fmt::format("the program has touched all {} MB of memory", kProgramMemoryEnd >> 20);
  throw Fault{Fault::of_access(right), addr, what};
}

// If a store may have changed the code, the first fetch after a FENCE.I goes through the core port.
Instruction Hart::fetch() {
  const Word pc = thread_->pc;
  const Addr first = translate(pc, 2, kExecute);
  if (const Instruction& known = process_.code[first]; known.kind != Kind::kUndecoded) return known;

  const auto parcel = [&](Addr addr) {
    const bool is_stale = process_.code.generation() != 0 && process_.memory.is_behind(addr);
    return static_cast<std::uint32_t>((is_stale ? bus_ : process_.memory)
                                          .load(access(Op::kLoad, addr, 2), Operation::kWrongPath));
  };
  const std::uint32_t low = parcel(first);
  if (is_compressed(low)) return process_.code[first] = decode_compressed(low);
  const Instruction in = decode(parcel(translate(pc + 2, 2, kExecute)) << 16 | low);
  const bool spans_pages = (pc + 2) % kPageBytes == 0;
  return spans_pages ? in : process_.code[first] = in;
}

std::optional<Instruction> Hart::look_ahead(Word pc) {
  const std::optional<Addr> addr = process_.space.translate(pc, kExecute);
  if (!addr || (pc + 2) % kPageBytes == 0) return std::nullopt;
  Instruction& known = process_.code[*addr];
  if (known.kind != Kind::kUndecoded) return known;
  if (process_.code.generation() != 0 && process_.memory.is_behind(*addr)) return std::nullopt;
  const auto bits = static_cast<std::uint32_t>(process_.memory.load({.addr = *addr, .size = 4}, 0));
  return known = is_compressed(bits) ? decode_compressed(bits & 0xffff) : decode(bits);
}

// In a multithreaded transaction each load is a peek, which retires at the next branch.
Request Hart::access(Op op, Addr addr, int size, Word data) const {
  return {.op = op == Op::kLoad && thread_->vid != 0 ? Op::kPeek : op,
          .addr = addr,
          .size = static_cast<std::uint8_t>(size),
          .data = data,
          .pc = port_pc(thread_->pc)};
}

Request Hart::programs_access(Op op, Word addr, int size, Word data) {
  const Right right = takes_value(op) ? kWrite : kRead;
  const Request request = access(op, translate(addr, size, right), size, data);
  if (right == kWrite && request.addr == process_.executable.tohost && thread_->speculates())
    throw Fault{Fault::Reason::kStore, addr, "a store to tohost"};
  if (const auto owner = thread_->open_attempt(); owner && !process_.fast_forwards)
    process_.machine.account().note_access(*owner, request);
  return request;
}

// A misaligned access is made a byte at a time. A store that faults has changed none.
Word Hart::load(Word addr, int size) {
  if (addr % size == 0) return bus_.load(programs_access(Op::kLoad, addr, size), 0);
  Word value = 0;
  for (int i = 0; i < size; ++i) value |= load(addr + i, 1) << (8 * i);
  return value;
}

void Hart::store(Word addr, int size, Word value) {
  if (addr % size != 0) {
    for (int i = 0; i < size; ++i) translate(addr + i, 1, kWrite);
    for (int i = 0; i < size; ++i) store(addr + i, 1, value >> (8 * i));
    return;
  }
  const Request request = programs_access(Op::kStore, addr, size, value);
  if (process_.logger.must_log(*thread_, addr)) process_.logger.add(bus_, request);
  post_in_order(request);
  if (request.addr == process_.executable.tohost)
    serve_htif(process_, *thread_, bus_, truncate(value, size));
}

Word Hart::atomic(const Instruction& in) {
  const Word addr = thread_->x[in.rs1];
  if (addr % in.size() != 0) {
    throw Fault{
        in.atomic == Op::kLr ? Fault::Reason::kLoadMisaligned : Fault::Reason::kStoreMisaligned,
        addr,
        fmt::format("a misaligned atomic of {} bytes at {}", in.size(),
                    process_.executable.describe(addr))};
  }
  const Request request = programs_access(in.atomic, addr, in.size(), thread_->x[in.rs2]);
  // A store-conditional fails after the kernel has run: a signal handler on this hart may have
  // stored to the word, and that ends no reservation.
  if (in.atomic == Op::kSc && kernel_has_run_) {
    ++process_.counts().failed_scs;
    return 1;
  }
  if (in.atomic == Op::kLr) kernel_has_run_ = false;
  if (!thread_->speculates()) bus_.fence();
  const Operation done = bus_.execute(request);
  if (done.unreserved) ++process_.counts().failed_scs;
  if (done.written() != done.data) {
    if (process_.logger.must_log(*thread_, addr)) process_.logger.add(bus_, request, done.data);
    if (request.addr == process_.executable.tohost)
      serve_htif(process_, *thread_, bus_, done.written());
  }
  return sign_extend(done.result(), in.size());
}

// The core port orders stores only within a line, so a store to another line needs a fence. A
// transaction needs none, as its stores appear all at once.
void Hart::post_in_order(const Request& store) {
  const Addr line = line_of(store.addr);
  if (std::exchange(last_store_line_, line) != line && !thread_->speculates()) bus_.fence();
  bus_.post(store, 0);
}

}  // namespace txc::riscv
