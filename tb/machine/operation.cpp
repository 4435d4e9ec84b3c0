#include "tb/machine/operation.hpp"

#include <fmt/format.h>

namespace txc {

Place Operation::place(Cycle cycle) const {
  return {cycle, core, has_address(request.op) ? std::optional(request.addr) : std::nullopt};
}

Failure Operation::failure(const std::string& expected, const std::string& seen) const {
  return {place(end), describe(request), expected, seen};
}

std::uint64_t Operation::written() const {
  const std::uint64_t operand = truncate(request.data, request.size);
  const bool is_less = sign_extend(data, request.size) < sign_extend(operand, request.size);
  switch (request.op) {
    case Op::kAdd:
      return truncate(data + operand, request.size);
    case Op::kCas:
      return data == truncate(request.expected, request.size) ? operand : data;
    case Op::kXor:
      return data ^ operand;
    case Op::kAnd:
      return data & operand;
    case Op::kOr:
      return data | operand;
    case Op::kMin:
      return is_less ? data : operand;
    case Op::kMax:
      return is_less ? operand : data;
    case Op::kMinU:
      return std::min(data, operand);
    case Op::kMaxU:
      return std::max(data, operand);
    case Op::kLr:
      return data;
    case Op::kSc:
      return unreserved ? data : operand;
    default:
      return operand;
  }
}

std::string Operation::outcome() const {
  if (status == Status::kAbort) return fmt::format("abort {}", name_of(cause));
  if (status == Status::kOk && returns_value(request.op)) return fmt::format("{:#x}", result());
  return std::string(name_of(status));
}

std::string describe(const Request& request) {
  const std::string_view name = name_of(request.op);
  if (is_access(request.op)) return fmt::format("{}{} {:#x}", name, request.size, request.addr);
  if (has_address(request.op)) return fmt::format("{} {:#x}", name, request.addr);
  if (request.op == Op::kMtxBegin || request.op == Op::kBind || request.op == Op::kForfeit)
    return fmt::format("{} {}", name, request.data);
  if ((request.op == Op::kRegRead || request.op == Op::kRegWrite) &&
      request.addr < kRegisterNames.size()) {
    return fmt::format("{} {}", name, kRegisterNames.at(request.addr));
  }
  return std::string(name);
}

}  // namespace txc
