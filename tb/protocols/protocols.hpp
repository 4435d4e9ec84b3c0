// The protocols, and the traits by which shared code tells them apart.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace txc {

enum class Protocol : std::uint8_t {
  // [[[cog cpp.protocol_members() ]]]
  kMoesi,
  kHmtx,
  kBestEffort,
  kDptm,
  kTokenTm,
  kLiteTm,
  kRtm,
  // [[[end]]]
};

// What txsim runs when the user names no protocol.
// [[[cog cpp.default_protocols() ]]]
inline constexpr Protocol kPlainProtocol = Protocol::kMoesi;
inline constexpr Protocol kLoopProtocol = Protocol::kHmtx;
inline constexpr Protocol kProgramProtocol = Protocol::kDptm;
// [[[end]]]

struct Traits {
  // [[[cog cpp.trait_fields() ]]]
  // Home has no directory, and probes every L1.
  bool probes_all = false;
  // A line has a version for each VID, and a transaction may span threads.
  bool keeps_versions = false;
  // A speculative load may take its data from a store that is still queued.
  bool forwards_stores = false;
  // Each transaction belongs to one thread.
  bool thread_transactions = false;
  // The L1 marks what a transaction reads, and a write buffer holds its stores.
  bool buffers_writes = false;
  // A transaction may refuse a probe, so that the requester must ask again.
  bool denies_requests = false;
  // A marked line may be lost, and is compared with its old data on its return.
  bool validates_values = false;
  // A line's tokens go with it to the L2 and memory, and handlers settle conflicts.
  bool has_tokens = false;
  // The tokens of a line name their thread, or count its readers.
  bool counts_tokens = false;
  // Home may mark a grant, so that the L1 gives the line back and the access traps.
  bool bounces_misses = false;
  // Two harts may share a core and its L1.
  bool shares_l1 = false;
  // [[[end]]]

  [[nodiscard]] constexpr bool has_transactions() const {
    return thread_transactions || keeps_versions;
  }
};

struct ProtocolInfo {
  Protocol protocol;
  std::string_view name;
  std::string_view summary;
  Traits traits;
};

// In the order of their numbers.
inline constexpr std::array kProtocols = {
    // [[[cog cpp.protocol_rows() ]]]
    ProtocolInfo{Protocol::kMoesi, "moesi", "coherence alone, with a directory", {}},
    ProtocolInfo{Protocol::kHmtx,
                 "hmtx",
                 "hardware multithreaded transactions",
                 {.probes_all = true, .keeps_versions = true, .forwards_stores = true}},
    ProtocolInfo{Protocol::kBestEffort,
                 "besteffort",
                 "a conventional best-effort HTM",
                 {.thread_transactions = true, .buffers_writes = true, .denies_requests = true}},
    ProtocolInfo{Protocol::kDptm,
                 "dptm",
                 "the same, but only a changed value is a conflict",
                 {.thread_transactions = true,
                  .buffers_writes = true,
                  .denies_requests = true,
                  .validates_values = true}},
    ProtocolInfo{Protocol::kTokenTm,
                 "tokentm",
                 "unbounded transactions, with 16 bits a line or more",
                 {.thread_transactions = true,
                  .has_tokens = true,
                  .counts_tokens = true,
                  .shares_l1 = true}},
    ProtocolInfo{Protocol::kLiteTm,
                 "litetm",
                 "the same with two bits, and log-walks for the rest",
                 {.thread_transactions = true,
                  .has_tokens = true,
                  .bounces_misses = true,
                  .shares_l1 = true}},
    ProtocolInfo{Protocol::kRtm,
                 "rtm",
                 "a best-effort HTM in which the requester always wins",
                 {.thread_transactions = true, .buffers_writes = true}},
    // [[[end]]]
};

constexpr const Traits& traits_of(Protocol protocol) {
  return kProtocols.at(static_cast<std::size_t>(protocol)).traits;
}
constexpr std::string_view name_of(Protocol protocol) {
  return kProtocols.at(static_cast<std::size_t>(protocol)).name;
}
// Throws InputError for a name that is none of theirs.
Protocol parse_protocol(std::string_view name);

// The names of the protocols that have a trait, for a message: "one or other".
std::string protocols_with(bool Traits::*trait);

// Whether a setting or a counter means anything under the protocol.
bool concerns(std::string_view key, Protocol protocol);

}  // namespace txc
