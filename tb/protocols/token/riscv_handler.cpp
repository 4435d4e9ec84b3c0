#include "tb/protocols/token/riscv_handler.hpp"

#include <fmt/format.h>

#include <cstring>
#include <utility>

#include "sdk/exec/protocols/token/calls.h"
#include "tb/protocols/token/hart.hpp"
#include "tb/riscv/isa/alu.hpp"

namespace txc {
namespace {

using riscv::Word;

constexpr Word kReturnAddress = 0;

// The place of an access within `bytes`, or null if they do not hold all of it.
template <typename Byte>
Byte* place_in(std::span<Byte> bytes, Word start, Word addr, int size) {
  const Word offset = addr - start;
  return offset < bytes.size() && offset + size <= bytes.size() ? &bytes[offset] : nullptr;
}

template <typename Struct>
auto* place_in(Struct& object, Word addr, int size) {
  using Byte = std::conditional_t<std::is_const_v<Struct>, const char, char>;
  const std::span bytes(reinterpret_cast<Byte*>(&object), sizeof object);
  return place_in(bytes, reinterpret_cast<Word>(&object), addr, size);
}

txc_request request_in(std::span<const Word> a) {
  return {.op = static_cast<txc_op>(a[0] & 0xff),
          .intent = static_cast<txc_intent>(a[0] >> TXC_SECOND_BYTE & 0xff),
          .size = static_cast<std::uint32_t>(a[0] >> TXC_THIRD_BYTE),
          .addr = static_cast<txc_addr>(a[1]),
          .data = a[2],
          .expected = a[3],
          .label = a[4]};
}

void return_response(const txc_response& response, std::span<Word> a) {
  a[0] = response.status | static_cast<Word>(response.unreserved) << TXC_SECOND_BYTE;
  a[1] = response.data;
  a[2] = response.start;
  a[3] = response.end;
}

}  // namespace

Word RiscvHandler::run(Word pc, std::initializer_list<Word> arguments) {
  std::ranges::copy(arguments, &x_[riscv::kA0]);
  x_[riscv::kRa] = kReturnAddress;
  for (pc_ = pc; pc_ != kReturnAddress; x_[0] = 0) {
    ++unspent_;
    pc_ = execute(image_.instruction_at(pc_));
  }
  spend_instructions();
  return x_[riscv::kA0];
}

// Returns the next PC.
Word RiscvHandler::execute(const riscv::Instruction& in) {
  using riscv::Kind;
  const Word next = pc_ + in.length;
  const Word addr = x_[in.rs1] + in.immediate;
  switch (in.kind) {
    case Kind::kAlu:
    case Kind::kAluImmediate:
    case Kind::kAuipc:
      x_[in.rd] = riscv::result_of(in, x_, pc_);
      return next;
    case Kind::kJal:
    case Kind::kJalr:
      x_[in.rd] = next;
      return in.kind == Kind::kJal ? pc_ + in.immediate : addr & ~Word{1};
    case Kind::kBranch:
      return riscv::is_taken(in.funct3, x_[in.rs1], x_[in.rs2]) ? pc_ + in.immediate : next;
    case Kind::kLoad: {
      const Word value = load(addr, in.size());
      x_[in.rd] = in.funct3 < 4 ? sign_extend(value, in.size()) : value;
      return next;
    }
    case Kind::kStore:
      store(addr, in.size(), x_[in.rs2]);
      return next;
    case Kind::kEcall:
      spend_instructions((x_[riscv::kA7] & 0xff) <= TXC_CALL_UNDO ? 1 : 0);
      call_platform();
      return next;
    default:
      throw Failure(fmt::format("cycle {}: a token handler has met the instruction {:#x} at {}",
                                hart_->now(), in.bits, image_.describe(pc_)));
  }
}

// Nothing else can see a handler's registers, so their time passes only before it acts.
// The cycle in which the port takes a request is that instruction's own.
void RiscvHandler::spend_instructions(int requests) {
  hart_->platform().instructions += unspent_;
  hart_->compute(std::exchange(unspent_, 0) - requests);
}

void RiscvHandler::call_platform() {
  const std::span<Word> a(&x_[riscv::kA0], 5);
  const auto op = static_cast<txc_op>(x_[riscv::kA7] >> TXC_SECOND_BYTE);
  switch (static_cast<txc_call>(x_[riscv::kA7] & 0xff)) {
    case TXC_CALL_EXECUTE: {
      const txc_request request = request_in(a);
      return return_response(txc_platform_execute(hart_, &request), a);
    }
    case TXC_CALL_OPERATE: {
      const txc_result result = txc_platform_operate(hart_, op, a[0], a[1], a[2]);
      a[0] = result.data;
      a[1] = result.status;
      return;
    }
    case TXC_CALL_POST:
      return txc_platform_post(hart_, op, a[0], a[1]);
    case TXC_CALL_UNDO:
      return txc_platform_undo(hart_, a[0], a[1], a[2]);
    case TXC_CALL_FENCE:
      return txc_platform_fence(hart_);
    case TXC_CALL_UNDO_HAS_FAILED:
      a[0] = static_cast<Word>(txc_platform_undo_has_failed(hart_));
      return;
    case TXC_CALL_ABORT_IS_PENDING:
      a[0] = static_cast<Word>(txc_platform_abort_is_pending(hart_));
      return;
    case TXC_CALL_ABORT_CAUSE:
      a[0] = txc_platform_abort_cause(hart_);
      return;
    case TXC_CALL_CLOCK:
      a[0] = txc_platform_clock(hart_);
      return;
    case TXC_CALL_HART_NUMBER:
      a[0] = txc_platform_hart_number(hart_);
      return;
    case TXC_CALL_PAUSE:
      return txc_platform_pause(hart_, static_cast<int>(a[0]));
    case TXC_CALL_ENTER_HANDLER:
      return txc_platform_enter_handler(hart_);
    case TXC_CALL_FAIL:
      return txc_platform_fail(hart_, static_cast<txc_failure>(a[0]));
    case TXC_CALL_SWITCH_IS_DUE:
      a[0] = static_cast<Word>(txc_platform_switch_is_due(hart_));
      return;
    case TXC_CALL_YIELD:
      txc_platform_yield(hart_);
      hart_ = static_cast<Hart*>(thread_.hart);
      return;
    case TXC_CALL_INTERRUPT_OTHERS:
      return txc_platform_interrupt_others(hart_);
    case TXC_CALL_MARK_MOVING:
      return txc_platform_mark_moving(hart_, a[0]);
    case TXC_CALL_TRADE_FRAMES:
      return txc_platform_trade_frames(hart_, a[0], a[1]);
  }
}

bool RiscvHandler::is_simulated(Word addr, int size) const {
  return addr >= thread_.machine->shared && addr == static_cast<txc_addr>(addr) && size == 8;
}

Word RiscvHandler::load(Word addr, int size) {
  Word value = 0;
  if (!is_simulated(addr, size)) {
    std::memcpy(&value, readable(addr, size), size);
    return value;
  }
  spend_instructions(1);
  return txc_platform_load(hart_, addr);
}

void RiscvHandler::report(Word addr, Word value) {
  --unspent_;
  spend_instructions();
  const auto counter = static_cast<txc_counter>(addr & 0xff);
  if (addr - counter == TXC_PORT_COUNT) txc_platform_count(hart_, counter, value);
  if (addr - counter == TXC_PORT_START) txc_platform_start_timer(&thread_, counter);
  if (addr - counter == TXC_PORT_STOP) txc_platform_stop_timer(&thread_, counter);
}

void RiscvHandler::store(Word addr, int size, Word value) {
  if (addr >= TXC_PORT_COUNT && addr <= (TXC_PORT_STOP | 0xff)) return report(addr, value);
  if (!is_simulated(addr, size)) {
    std::memcpy(writable(addr, size), &value, size);
    return;
  }
  spend_instructions(1);
  txc_platform_store(hart_, addr, value);
}

const char* RiscvHandler::readable(Word addr, int size) {
  const riscv::Segment& constants = image_.segment();
  if (const char* place = place_in(*thread_.machine, addr, size)) return place;
  if (const char* place = place_in(std::span(constants.bytes), constants.addr, addr, size))
    return place;
  return writable(addr, size);
}

char* RiscvHandler::writable(Word addr, int size) {
  if (char* place = place_in(stack_, addr, size)) return place;
  if (char* place = place_in(thread_, addr, size)) return place;
  throw Failure(fmt::format("cycle {}: a token handler has made a wild access at {}", hart_->now(),
                            image_.describe(pc_)));
}

}  // namespace txc
