// Decodes the monitors' reports whose `slot` holds several fields.
#pragma once

#include "tb/machine/bit_field.hpp"
#include "tb/model/pins.hpp"

namespace txc {

// An L1's answer to a probe.
struct ProbeReply {
  // [[[cog cpp.bit_fields("txc_trace_pkg::reply_flags_t") ]]]
  static constexpr BitField kDenied{0, 1};
  static constexpr BitField kConflict{1, 1};
  static constexpr BitField kKept{2, 1};
  static constexpr BitField kToWrite{3, 1};
  // [[[end]]]

  explicit ProbeReply(const Trace& reply)
      : to_write(kToWrite.is_set_in(reply.slot)),
        kept(kKept.is_set_in(reply.slot)),
        conflict(kConflict.is_set_in(reply.slot)),
        denied(kDenied.is_set_in(reply.slot)) {}

  bool to_write;
  bool kept;
  bool conflict;
  bool denied;
};

// Why home locks a line. It locks a victim of the L2 as if for a kGetM from kRecall.
struct LockReason {
  // [[[cog cpp.bit_fields("txc_trace_pkg::lock_reason_t") ]]]
  static constexpr BitField kKind{0, 3};
  static constexpr BitField kOrigin{3, 3};
  // [[[end]]]

  explicit LockReason(const Trace& lock)
      : kind(static_cast<RequestKind>(kKind.of(lock.slot))),
        origin(static_cast<Origin>(kOrigin.of(lock.slot))) {}

  RequestKind kind;
  Origin origin;
};

}  // namespace txc
