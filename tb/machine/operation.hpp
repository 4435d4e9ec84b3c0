// An operation as a core port shows it.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "tb/machine/memory.hpp"
#include "tb/machine/names.hpp"
#include "tb/model/pins.hpp"
#include "tb/support/error.hpp"

namespace txc {

constexpr std::string_view name_of(Op op) { return kOpNames.at(static_cast<std::size_t>(op)); }
constexpr std::string_view name_of(Cause cause) {
  return kCauseNames.at(static_cast<std::size_t>(cause));
}
constexpr std::string_view name_of(Status status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

constexpr bool is_load(Op op) { return op == Op::kLoad || op == Op::kPeek; }
constexpr bool is_store(Op op) { return op == Op::kStore || op == Op::kStoreBytes; }
// Removes a line from the L2 as well as from the L1.
constexpr bool is_flush(Op op) {
  return op == Op::kFlush || op == Op::kClean || op == Op::kInvalidate;
}
constexpr bool is_maintenance(Op op) { return op == Op::kEvict || is_flush(op); }
// A load, a store or an atomic.
constexpr bool is_access(Op op) {
  return op <= Op::kCas || is_load(op) || is_store(op) || (op >= Op::kXor && op <= Op::kSc);
}
constexpr bool reads(Op op) { return is_access(op) && !is_store(op); }
constexpr bool writes(Op op) { return is_access(op) && !is_load(op); }
constexpr bool takes_value(Op op) { return writes(op) && op != Op::kLr; }
// A token handler's operation on a line.
constexpr bool is_token_op(Op op) { return op >= Op::kRelease && op <= Op::kExchange; }
// A token handler's operation on the logs, or on the other harts.
constexpr bool is_handler_barrier(Op op) {
  return op == Op::kSignal || op == Op::kStop || (op >= Op::kLogSet && op <= Op::kGuard);
}
constexpr bool is_scheduler_op(Op op) { return op >= Op::kBind && op <= Op::kForfeit; }
constexpr bool has_address(Op op) {
  return is_maintenance(op) || is_access(op) || is_token_op(op) || op == Op::kEarlyRelease ||
         op == Op::kMovePage;
}
constexpr bool returns_value(Op op) {
  return reads(op) || op == Op::kRegRead || op == Op::kWaiters;
}
// A bit for each byte of the access, from its address up.
constexpr unsigned strobes_of(const Request& request) {
  const unsigned all = (1U << request.size) - 1;
  return request.op == Op::kStoreBytes ? request.expected & all : all;
}
// A mask of the bytes that have a strobe.
constexpr std::uint64_t byte_mask(std::uint64_t strobes) {
  std::uint64_t mask = 0;
  for (int byte = 0; byte < 8; ++byte) mask |= (strobes >> byte & 1) * 0xff << 8 * byte;
  return mask;
}
// A store with no strobe is refused in the same way.
constexpr bool is_misaligned(const Request& request) {
  return is_access(request.op) && (request.addr % request.size != 0 || strobes_of(request) == 0);
}
// It bypasses the transaction and its pending abort.
constexpr bool is_escape(const Request& request) {
  return request.intent == Intent::kEscape &&
         (is_access(request.op) || is_maintenance(request.op) || request.op == Op::kIrrevocable);
}

// Writes the request's bytes of `value` into a Memory or a LineData.
void store_into(auto& memory, const Request& request, std::uint64_t value) {
  if (request.op == Op::kStoreBytes) {
    const std::uint64_t mask = byte_mask(strobes_of(request));
    value = (value & mask) | (memory.read(request.addr, request.size) & ~mask);
  }
  memory.write(request.addr, request.size, value);
}

constexpr Request reg_read(Register which) {
  return {.op = Op::kRegRead, .addr = static_cast<Addr>(which)};
}
constexpr Request reg_write(Register which, std::uint64_t value) {
  return {.op = Op::kRegWrite, .addr = static_cast<Addr>(which), .data = value};
}

constexpr Request bind_thread(int thread) {
  return {.op = Op::kBind, .data = static_cast<std::uint64_t>(thread)};
}
constexpr Request forfeit_thread(int thread) {
  return {.op = Op::kForfeit, .data = static_cast<std::uint64_t>(thread)};
}

// A bit for each software thread.
using ThreadSet = std::uint64_t;
constexpr ThreadSet only(int thread) { return ThreadSet{1} << thread; }
constexpr ThreadSet first_threads(int count) { return ~ThreadSet{0} >> (64 - count); }  // 1 to 64
constexpr bool has_thread(ThreadSet set, int thread) { return (set & only(thread)) != 0; }

// The operand of a begin that keeps the age of the thread's aborted attempt.
inline constexpr std::uint64_t kRetry = 1;
// The operand of a save that does not wait for a handler to end. The thread takes its unanswered
// operations with it, and they are answered on the port that restores it.
inline constexpr std::uint64_t kPreempts = 1;

struct Operation {
  // A flag in `label`: the load is on a mispredicted path, and the core discards its value.
  static constexpr std::uint64_t kWrongPath = std::uint64_t{1} << 63;

  int core = 0;
  std::uint8_t id = 0;
  Request request;
  std::uint64_t label = 0;  // for the driver to recognize it by
  Cycle start = 0;          // when the port took it
  bool to_device = false;   // an aligned access to an address that is not cached

  // Known once it is answered.
  Cycle end = 0;
  Status status = Status::kOk;
  bool needs_sla = false;
  bool took_token = false;
  bool unreserved = false;  // a store-conditional that has failed
  bool released = false;    // a load whose transaction has since released its line
  Cause cause = Cause::kOther;
  std::uint64_t data = 0;

  // False for the runtime's own accesses and for wrong-path loads, which are neither counted nor
  // recorded.
  [[nodiscard]] bool is_program_access() const {
    return request.addr < kRuntimeBase && (label & kWrongPath) == 0;
  }
  // It waits for the core's earlier operations, and holds back its later ones.
  [[nodiscard]] bool is_barrier() const { return !has_address(request.op) || to_device; }
  // It must abort its transaction, if it is part of one.
  [[nodiscard]] bool is_irrevocable() const { return request.op == Op::kIrrevocable || to_device; }
  // A begin that the scheduler has told to come back later.
  [[nodiscard]] bool must_wait() const {
    return request.op == Op::kBegin && status == Status::kTrap;
  }
  [[nodiscard]] Place place(Cycle cycle) const;
  // For a check to throw, if the response is not as it should be.
  [[nodiscard]] Failure failure(const std::string& expected, const std::string& seen) const;
  // What a store or an atomic leaves in memory, given the value that it read.
  [[nodiscard]] std::uint64_t written() const;
  // What an instruction would leave in its register.
  [[nodiscard]] std::uint64_t result() const {
    return request.op == Op::kSc ? static_cast<std::uint64_t>(unreserved) : data;
  }
  // The response, as a scenario would state it.
  [[nodiscard]] std::string outcome() const;
};

std::string describe(const Request& request);

}  // namespace txc
