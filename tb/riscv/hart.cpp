#include "tb/riscv/hart.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace txc::riscv {

// No cycle may pass inside a catch block: see Fiber.
void Hart::step(Thread& thread) {
  thread_ = &thread;
  std::optional<Fault> fault;
  try {
    check_for_abort();
    thread.pc = execute(process_.fetch(thread.pc, bus_));
    thread.x[0] = 0;
    ++thread.retired;
    return;
  } catch (const Aborted&) {  // taken below
  } catch (const Fault& thrown) {
    fault = thrown;
  }
  if (fault && !thread.speculates()) return take_trap(*fault);
  if (fault) ask_for_abort(TXC_TRAPPED);
  take_abort();
}

Word Hart::execute(const Instruction& in) {
  Registers& x = thread_->x;
  const Word pc = thread_->pc;
  const Word next = pc + in.length;
  const Word addr = x[in.rs1] + in.immediate;
  switch (in.kind) {
    case Kind::kAlu:
    case Kind::kAluImmediate:
    case Kind::kAuipc:
      x[in.rd] = result_of(in, x, pc);
      return next;
    case Kind::kJal:
      x[in.rd] = next;
      return pc + in.immediate;
    case Kind::kJalr:
      x[in.rd] = next;
      return addr & ~Word{1};
    case Kind::kBranch:
      return branch(in);
    case Kind::kLoad: {
      const Word value = load(addr, in.size());
      x[in.rd] = in.funct3 < 4 ? sign_extend(value, in.size()) : value;
      return next;
    }
    case Kind::kStore:
      store(addr, in.size(), x[in.rs2]);
      return next;
    case Kind::kAtomic:
      x[in.rd] = atomic(in);
      return next;
    case Kind::kFence:
      bus_.fence();
      return next;
    case Kind::kFenceI:
      if (thread_->speculates()) illegal(in, "a transaction cannot change code");
      bus_.fence();
      process_.forget_code();
      return next;
    case Kind::kPause:
      thread_->yields = !thread_->speculates();
      return next;
    case Kind::kEcall:
      return ecall();
    case Kind::kEbreak:
      throw Fault{Fault::Reason::kBreakpoint, pc,
                  "ebreak, as from __builtin_trap() or a null pointer that the compiler has seen"};
    case Kind::kMret:
      return mret();
    case Kind::kCsr:
      return access_csr(in);
    case Kind::kCustom:
      return execute_custom(in);
    default:
      illegal(in);
  }
}

Word Hart::branch(const Instruction& in) {
  const Word pc = thread_->pc;
  const bool taken = is_taken(in, thread_->x);
  const auto target = [&](bool if_taken) { return pc + (if_taken ? in.immediate : in.length); };
  if (process_.config.protocol != Protocol::kHmtx || process_.fast_forwards) return target(taken);

  std::uint8_t& counter = predictor_[pc / 2 % predictor_.size()];
  const bool predicted = counter >= 2;
  counter = std::clamp(counter + (taken ? 1 : -1), 0, 3);
  const std::optional<Request> astray =
      predicted == taken ? std::nullopt : first_load_from(target(predicted));
  if (astray) ++process_.figures.wrong_path_loads;
  bus_.resolve(astray);
  return target(taken);
}

// What the wrong path would load first, if only arithmetic and jumps lead there.
std::optional<Request> Hart::first_load_from(Word pc) {
  constexpr int kWindow = 8;
  Registers x = thread_->x;
  for (int left = kWindow; left > 0; --left) {
    const std::optional<Instruction> in = process_.look_ahead(pc);
    if (!in) break;
    if (in->kind == Kind::kLoad) {
      const Word addr = x[in->rs1] + in->immediate;
      if (addr % in->size() != 0 || !process_.space.allows(addr, in->size(), AddressSpace::kRead))
        break;
      Request load = access(Op::kLoad, addr, in->size());
      load.pc = pc;
      return load;
    }
    const bool jumps = in->kind == Kind::kJal;
    if (!jumps && in->kind != Kind::kAlu && in->kind != Kind::kAluImmediate &&
        in->kind != Kind::kAuipc)
      break;
    if (in->rd != 0) x[in->rd] = jumps ? pc + in->length : result_of(*in, x, pc);
    pc += jumps ? in->immediate : in->length;
  }
  return std::nullopt;
}

// In an HMTX transaction each load is a peek, which retires at the next branch.
Request Hart::access(Op op, Word addr, int size, Word data) const {
  return {.op = op == Op::kLoad && thread_->vid != 0 ? Op::kPeek : op,
          .addr = static_cast<Addr>(addr),
          .size = static_cast<std::uint8_t>(size),
          .data = data,
          .pc = static_cast<Addr>(thread_->pc)};
}

void Hart::check_access(Word addr, int size, AddressSpace::Right right) const {
  if (process_.space.allows(addr, size, right)) return;
  const bool stores = right == AddressSpace::kWrite;
  const bool is_mapped = process_.space.allows(addr, size, AddressSpace::kRead);
  throw Fault{
      stores ? Fault::Reason::kStore : Fault::Reason::kLoad, addr,
      fmt::format("a wild {} of {} bytes at {}, which is {}", stores ? "store" : "load", size,
                  process_.executable.describe(addr), is_mapped ? "read-only" : "not mapped")};
}

// A misaligned access is made a byte at a time.
Word Hart::load(Word addr, int size) {
  check_access(addr, size, AddressSpace::kRead);
  if (addr % size == 0) return bus_.load(access(Op::kLoad, addr, size), 0);
  Word value = 0;
  for (int i = 0; i < size; ++i) value |= load(addr + i, 1) << (8 * i);
  return value;
}

void Hart::store(Word addr, int size, Word value) {
  check_access(addr, size, AddressSpace::kWrite);
  if (addr % size != 0) {
    for (int i = 0; i < size; ++i) store(addr + i, 1, value >> (8 * i));
    return;
  }
  if (addr == process_.executable.tohost) write_tohost(truncate(value, size));
  if (process_.logger == thread_)
    log(addr, size, bus_.load(access(Op::kLoad, addr, size), Operation::kWrongPath));
  post_in_order(access(Op::kStore, addr, size, value));
}

Word Hart::atomic(const Instruction& in) {
  const Word addr = thread_->x[in.rs1];
  const bool only_loads = in.atomic == Op::kLr;
  if (addr % in.size() != 0) {
    throw Fault{only_loads ? Fault::Reason::kLoadMisaligned : Fault::Reason::kStoreMisaligned, addr,
                fmt::format("a misaligned atomic of {} bytes at {}", in.size(),
                            process_.executable.describe(addr))};
  }
  check_access(addr, in.size(), only_loads ? AddressSpace::kRead : AddressSpace::kWrite);
  if (!thread_->speculates()) bus_.fence();
  const Operation done = bus_.execute(access(in.atomic, addr, in.size(), thread_->x[in.rs2]));
  if (done.unreserved) ++process_.figures.failed_scs;
  if (done.written() != done.data) {
    if (addr == process_.executable.tohost) write_tohost(done.written());
    if (process_.logger == thread_) log(addr, in.size(), done.data);
  }
  return sign_extend(done.result(), in.size());
}

// The port keeps only each line's stores in order. A transaction's are seen all at once anyway.
void Hart::post_in_order(const Request& store) {
  const Addr line = line_of(store.addr);
  if (std::exchange(last_store_line_, line) != line && !thread_->speculates()) bus_.fence();
  bus_.post(store, 0);
}

}  // namespace txc::riscv
