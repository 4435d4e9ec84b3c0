// An operation as a core port shows it.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "tb/error.hpp"
#include "tb/memory.hpp"
#include "tb/model/pins.hpp"

namespace txc {

// In the order of the enumerations.
inline constexpr std::array<std::string_view, 16> kOpNames = {
    "load",  "store",  "swap",  "add",      "cas",       "evict",      "flush",     "abort_ack",
    "begin", "commit", "abort", "mtx_init", "mtx_begin", "mtx_commit", "mtx_abort", "mtx_reset"};
inline constexpr std::array<std::string_view, 4> kCauseNames = {"conflict", "capacity", "explicit",
                                                                "other"};

constexpr std::string_view name_of(Op op) { return kOpNames.at(static_cast<std::size_t>(op)); }
constexpr std::string_view name_of(Cause cause) {
  return kCauseNames.at(static_cast<std::size_t>(cause));
}
constexpr std::string_view name_of(Status status) {
  return status == Status::kOk ? "ok" : status == Status::kAbort ? "abort" : "error";
}

// A load, a store or an atomic.
constexpr bool is_access(Op op) { return op <= Op::kCas; }
constexpr bool reads(Op op) { return is_access(op) && op != Op::kStore; }
constexpr bool writes(Op op) { return is_access(op) && op != Op::kLoad; }
constexpr bool has_address(Op op) { return op <= Op::kFlush; }
constexpr bool is_misaligned(const Request& request) {
  return is_access(request.op) && request.addr % request.size != 0;
}

struct Operation {
  int core = 0;
  std::uint8_t id = 0;
  Request request;
  std::uint64_t label = 0;  // the driver's own
  Cycle start = 0;          // when the port took it

  // Known once it is answered.
  Cycle end = 0;
  Status status = Status::kOk;
  Cause cause = Cause::kOther;
  std::uint64_t data = 0;

  [[nodiscard]] Place place(Cycle cycle) const;
  // What a store or an atomic leaves in memory, given the value that it read.
  [[nodiscard]] std::uint64_t written() const;
  // The response, as a scenario would state it.
  [[nodiscard]] std::string outcome() const;
};

std::string describe(const Request& request);

}  // namespace txc
