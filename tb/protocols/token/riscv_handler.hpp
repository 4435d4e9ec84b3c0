// One call of a token handler, as RISC-V code on a hart, at a cycle for each instruction.
//
// The handler's stack and its thread's state are the host's own bytes, at the host's addresses:
// both lay the firmware's structs out alike. All that handlers share goes through the core port.
#pragma once

#include <array>
#include <span>

#include "tb/protocols/token/firmware.hpp"
#include "tb/protocols/token/firmware_image.hpp"
#include "tb/riscv/isa/registers.hpp"

namespace txc {

class Hart;

class RiscvHandler {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): to clear the stack would be slow
  RiscvHandler(const FirmwareImage& image, Hart& hart, txc_thread& thread)
      : image_(image), hart_(&hart), thread_(thread) {
    x_[riscv::kSp] = address_of(stack_.data() + stack_.size());
  }

  // Runs the twin of a function of handlers.h.
  template <typename Result, typename... Parameters>
  Result call(Result (*entry_point)(txc_thread*, Parameters...),
              std::type_identity_t<Parameters>... arguments) {
    const riscv::Word pc = image_.address_of(reinterpret_cast<const void*>(entry_point));
    if constexpr (std::is_class_v<Result>) {
      const auto* result = push(Result{});
      run(pc, {address_of(result), address_of(&thread_), pass(arguments)...});
      return *result;
    } else {
      return static_cast<Result>(run(pc, {address_of(&thread_), pass(arguments)...}));
    }
  }

 private:
  static riscv::Word address_of(const void* bytes) { return reinterpret_cast<riscv::Word>(bytes); }

  template <typename Struct>
  const Struct* push(const Struct& value) {
    constexpr std::size_t kAlignment = 16;
    x_[riscv::kSp] -= (sizeof value + kAlignment - 1) / kAlignment * kAlignment;
    return new (&stack_.at(x_[riscv::kSp] - address_of(stack_.data()))) Struct(value);
  }

  // The calling convention passes a struct of more than two words by the address of a copy.
  riscv::Word pass(const txc_response& response) { return address_of(push(response)); }
  riscv::Word pass(const txc_request* request) { return address_of(push(*request)); }
  static riscv::Word pass(void* hart) { return address_of(hart); }
  // It sign-extends any 32-bit value.
  static riscv::Word pass(txc_addr addr) { return static_cast<std::int32_t>(addr); }
  static riscv::Word pass(bool flag) { return flag ? 1 : 0; }

  riscv::Word run(riscv::Word pc, std::initializer_list<riscv::Word> arguments);
  riscv::Word execute(const riscv::Instruction& in);
  void call_platform();
  void spend_instructions(int requests = 0);
  [[nodiscard]] bool is_simulated(riscv::Word addr, int size) const;
  riscv::Word load(riscv::Word addr, int size);
  void report(riscv::Word addr, riscv::Word value);
  void store(riscv::Word addr, int size, riscv::Word value);
  const char* readable(riscv::Word addr, int size);
  char* writable(riscv::Word addr, int size);

  const FirmwareImage& image_;
  Hart* hart_;  // a switch may move the handler to another
  txc_thread& thread_;
  riscv::Registers x_{};
  riscv::Word pc_ = 0;
  int unspent_ = 0;  // instructions whose time has yet to pass
  alignas(16) std::array<char, 16 << 10> stack_;
};

}  // namespace txc
