// A thread that is off its core, and the operations with which an operating system moves it.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "tb/config.hpp"
#include "tb/machine/operation.hpp"

namespace txc {

class SavedThread {
 public:
  // Issue these on the thread's core, and give each response to take().
  static std::vector<Request> switch_out(Protocol protocol) {
    if (!traits_of(protocol).has_transactions()) return {};
    std::vector<Request> requests = {{.op = Op::kSave}};
    for (const Register which : registers(protocol)) requests.push_back(reg_read(which));
    return requests;
  }

  void take(const Operation& answered) {
    if (answered.request.op == Op::kSave) context_ = answered.data;
    if (answered.request.op == Op::kRegRead) values_.at(answered.request.addr) = answered.data;
  }

  // The context comes last: it may bring an abort, whose handler must be in place.
  [[nodiscard]] std::vector<Request> switch_in(Protocol protocol) const {
    if (!traits_of(protocol).has_transactions()) return {};
    std::vector<Request> requests;
    requests.reserve(kRegisters.size() + 1);
    for (const Register which : registers(protocol)) {
      requests.push_back(reg_write(which, values_.at(static_cast<std::size_t>(which))));
    }
    requests.push_back({.op = Op::kRestore, .data = context_});
    return requests;
  }

 private:
  static constexpr std::array kRegisters = {Register::kThreadId, Register::kHandler,
                                            Register::kPcLow, Register::kPcHigh};

  static std::span<const Register> registers(Protocol protocol) {
    return std::span(kRegisters).first(traits_of(protocol).keeps_versions ? kRegisters.size() : 0);
  }

  std::uint64_t context_ = 0;
  std::array<std::uint64_t, kRegisters.size()> values_{};
};

}  // namespace txc
