#include "tb/riscv/hart.hpp"

#include <algorithm>

#include "tb/linux/signal_frames.hpp"
#include "tb/riscv/isa/alu.hpp"
#include "tb/riscv/isa/fpu.hpp"

namespace txc::riscv {

// No cycle may pass inside a catch block: see Fiber.
void Hart::step(Thread& thread) {
  thread_ = &thread;
  std::optional<Fault> fault;
  try {
    check_for_abort();
    if (process_.signals.is_due(thread.task) && deliver_signal(process_, thread, bus_)) return;
    thread.pc = execute(fetch());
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
    case Kind::kFloatLoad:
    case Kind::kFloatStore:
    case Kind::kFloat:
      execute_floating_point(in);
      return next;
    case Kind::kFence:
      bus_.fence();
      return next;
    case Kind::kFenceI:
      if (thread_->speculates()) illegal(in, "a transaction cannot change code");
      bus_.fence();
      process_.code.clear();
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
    case Kind::kSret:
    case Kind::kSfence:
    case Kind::kWfi:
      return execute_system(in);
    case Kind::kCsr:
      return access_csr(in);
    case Kind::kCustom:
      return execute_custom(in);
    default:
      illegal(in);
  }
}

void Hart::execute_floating_point(const Instruction& in) {
  Thread& thread = *thread_;
  const Word addr = thread.x[in.rs1] + in.immediate;
  if (!thread.privileged.has_float()) illegal(in, "mstatus.FS is off");
  if (in.kind == Kind::kFloatLoad) {
    thread.f[in.rd] = nan_boxed(load(addr, in.size()), in.size());
  } else if (in.kind == Kind::kFloatStore) {
    store(addr, in.size(), thread.f[in.rs2]);
  } else if (!execute_float(in, thread)) {
    illegal(in, "frm holds no rounding mode");
  }
}

Word Hart::branch(const Instruction& in) {
  const Word pc = thread_->pc;
  const bool taken = is_taken(in.funct3, thread_->x[in.rs1], thread_->x[in.rs2]);
  const auto target = [&](bool if_taken) { return pc + (if_taken ? in.immediate : in.length); };
  if (!process_.config.traits().keeps_versions || process_.fast_forwards) return target(taken);

  std::uint8_t& counter = predictor_[pc / 2 % predictor_.size()];
  const bool predicted = counter >= 2;
  counter = std::clamp(counter + (taken ? 1 : -1), 0, 3);
  const std::optional<Request> wrong_path_load =
      predicted == taken ? std::nullopt : first_load_from(target(predicted));
  if (wrong_path_load) ++process_.counts().wrong_path_loads;
  bus_.resolve(wrong_path_load);
  return target(taken);
}

// Returns the wrong path's first load, if only arithmetic and jumps come before it.
std::optional<Request> Hart::first_load_from(Word pc) {
  constexpr int kWindow = 8;
  Registers x = thread_->x;
  for (int left = kWindow; left > 0 && thread_->privileged.is_transparent(); --left) {
    const std::optional<Instruction> in = look_ahead(pc);
    if (!in) break;
    if (in->kind == Kind::kLoad || in->kind == Kind::kFloatLoad) {
      const std::optional<Addr> addr = process_.space.translate(x[in->rs1] + in->immediate, kRead);
      if (!addr || *addr % in->size() != 0) break;
      Request load = access(Op::kLoad, *addr, in->size());
      load.pc = port_pc(pc);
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

}  // namespace txc::riscv
