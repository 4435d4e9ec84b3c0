#include "tb/riscv/block_runner.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "tb/riscv/isa/alu.hpp"
#include "tb/riscv/isa/fpu.hpp"

namespace txc::riscv {

// Each handler takes the decoded fields as template arguments, so that the compiler folds the
// hart's arithmetic into a few host instructions.
struct BlockRunner::Handlers {
  static const Step* next(const Step* step, Thread& thread, BlockRunner& runner) {
    return step[1].handler(step + 1, thread, runner);
  }

  static const Step* stop(const Step* step, Thread& thread, BlockRunner& /*runner*/) {
    thread.pc = step->pc;
    return step;
  }

  // The bits of kChoice are the operation, whether it is narrow, and whether it has an immediate.
  template <std::size_t kChoice>
  static const Step* alu(const Step* step, Thread& thread, BlockRunner& runner) {
    constexpr int kSize = kChoice / 2 % 2 != 0 ? 4 : 8;
    const Instruction& in = step->in;
    const Word b = kChoice % 2 != 0 ? in.immediate : thread.x[in.rs2];
    thread.x[in.rd] =
        sign_extend(compute(static_cast<Alu>(kChoice / 4), thread.x[in.rs1], b, kSize), kSize);
    return next(step, thread, runner);
  }

  static const Step* auipc(const Step* step, Thread& thread, BlockRunner& runner) {
    thread.x[step->in.rd] = step->pc + step->in.immediate;
    return next(step, thread, runner);
  }

  template <bool kIsIndirect>
  static const Step* jump(const Step* step, Thread& thread, BlockRunner& /*runner*/) {
    const Instruction& in = step->in;
    thread.pc = ((kIsIndirect ? thread.x[in.rs1] : step->pc) + in.immediate) & ~Word{1};
    if (in.rd != 0) thread.x[in.rd] = step->pc + in.length;
    return step + 1;
  }

  template <std::size_t kFunct3>
  static const Step* branch(const Step* step, Thread& thread, BlockRunner& runner) {
    const Instruction& in = step->in;
    if (!is_taken(kFunct3, thread.x[in.rs1], thread.x[in.rs2])) return next(step, thread, runner);
    thread.pc = step->pc + in.immediate;
    return step + 1;
  }

  // The bits of kChoice are funct3, whether the register is a float's, and whether it stores.
  template <std::size_t kChoice>
  static const Step* access(const Step* step, Thread& thread, BlockRunner& runner) {
    constexpr int kSize = 1 << (kChoice / 4 % 4);
    constexpr bool kIsFloat = kChoice / 2 % 2 != 0;
    constexpr Right kRight = kChoice % 2 != 0 ? kWrite : kRead;
    const Instruction& in = step->in;
    const Word addr = thread.x[in.rs1] + in.immediate;
    const TlbEntry& entry = runner.tlb_entry(addr, kRight);
    // An access that spans two pages misses too.
    if ((addr + kSize - 1) / kPageBytes != entry.page) return miss<kRight>(step, thread, runner);

    char* bytes = entry.bytes + addr % kPageBytes;
    Registers& registers = kIsFloat ? thread.f : thread.x;
    if constexpr (kRight == kWrite) {
      std::memcpy(bytes, &registers[in.rs2], kSize);
    } else {
      Word value = 0;
      std::memcpy(&value, bytes, kSize);
      if (kChoice / 4 < 4) value = kIsFloat ? nan_boxed(value, kSize) : sign_extend(value, kSize);
      registers[in.rd] = value;
    }
    return next(step, thread, runner);
  }

  template <Right kRight>
  [[gnu::noinline]] static const Step* miss(const Step* step, Thread& thread, BlockRunner& runner) {
    const Word addr = thread.x[step->in.rs1] + step->in.immediate;
    const bool spans_pages = addr % kPageBytes + step->in.size() > kPageBytes;
    const bool is_filled = !spans_pages && runner.fill_tlb(addr, kRight);
    return (is_filled ? step->handler : stop)(step, thread, runner);
  }

  static const Step* floating_point(const Step* step, Thread& thread, BlockRunner& runner) {
    if (!execute_float(step->in, thread)) return stop(step, thread, runner);
    thread.x[0] = 0;
    return next(step, thread, runner);
  }

  template <std::size_t... kChoices>
  static Handler of(const Instruction& in, std::index_sequence<kChoices...> /*choices*/) {
    static constexpr std::array kAlu = {alu<kChoices>...};
    static constexpr std::array kAccess = {access<kChoices % 32>...};
    static constexpr std::array kBranch = {branch<kChoices % 8>...};
    const auto bits = [](int high, bool middle, bool low) { return 4 * high + 2 * +middle + +low; };
    switch (in.kind) {
      case Kind::kAlu:
      case Kind::kAluImmediate:
        if (in.rd == 0) return next;
        return kAlu.at(bits(static_cast<int>(in.alu), in.is_narrow, in.kind != Kind::kAlu));
      case Kind::kAuipc:
        return in.rd == 0 ? next : auipc;
      case Kind::kJal:
        return jump<false>;
      case Kind::kJalr:
        return jump<true>;
      case Kind::kBranch:
        return kBranch.at(in.funct3);
      case Kind::kLoad:
        return in.rd == 0 ? stop : kAccess.at(bits(in.funct3, false, false));
      case Kind::kStore:
        return kAccess.at(bits(in.funct3, false, true));
      case Kind::kFloatLoad:
      case Kind::kFloatStore:
        return kAccess.at(bits(in.funct3, true, in.kind == Kind::kFloatStore));
      case Kind::kFloat:
        return floating_point;
      case Kind::kFence:
        return next;
      default:
        return stop;
    }
  }

  static Handler of(const Instruction& in) {
    return of(in, std::make_index_sequence<4 * (static_cast<std::size_t>(Alu::kSra) + 1)>{});
  }
};

std::uint64_t BlockRunner::run(Thread& thread, std::uint64_t most) {
  if (!thread.privileged.is_transparent() || !thread.privileged.has_float() ||
      process_.logger.owner == &thread)
    return 0;
  forget_what_has_changed();
  std::uint64_t count = 0;
  while (count < most) {
    Jump& jump = jumps_[thread.pc / 2 % kJumps];
    if (jump.pc != thread.pc) jump = {thread.pc, block_at(thread.pc)};
    const Step* const block = jump.block;
    const Step* const end = block->handler(block, thread, *this);
    if (end == block) break;
    count += end - block;
  }
  thread.retired += count;
  return count;
}

void BlockRunner::forget_what_has_changed() {
  if (std::exchange(code_generation_, process_.code.generation()) != code_generation_) {
    for (const auto& [pc, steps] : blocks_) jumps_[pc / 2 % kJumps] = {};
    blocks_.clear();
  }
  if (std::exchange(space_generation_, process_.space.generation()) != space_generation_)
    read_tlb_ = write_tlb_ = {};
}

// A block runs on past a branch that is not taken.
const BlockRunner::Step* BlockRunner::block_at(Word pc) {
  constexpr std::size_t kLongest = 64;
  std::vector<Step>& steps = blocks_[pc];
  if (!steps.empty()) return steps.data();
  for (bool jumps = false; !jumps && steps.size() < kLongest;) {
    const std::optional<Instruction> in = hart_.look_ahead(pc);
    if (!in || Handlers::of(*in) == Handlers::stop) break;
    steps.push_back({Handlers::of(*in), pc, *in});
    pc += in->length;
    jumps = in->kind == Kind::kJal || in->kind == Kind::kJalr;
  }
  steps.push_back({Handlers::stop, pc, {}});
  return steps.data();
}

bool BlockRunner::fill_tlb(Word addr, Right right) {
  const std::optional<Addr> frame = process_.space.translate(addr - addr % kPageBytes, right);
  const std::optional<Word> tohost = process_.executable.tohost;
  if (!frame || (right == kWrite && tohost && page_of(*tohost) == *frame)) return false;
  tlb_entry(addr, right) = {addr / kPageBytes, process_.memory.bytes_at(*frame, right == kWrite)};
  return true;
}

}  // namespace txc::riscv
