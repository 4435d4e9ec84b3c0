// How scenarios, histories and messages spell the enumerations of the RTL.
#pragma once

#include <array>
#include <string_view>

namespace txc {

inline constexpr auto kOpNames = std::to_array<std::string_view>({
    // [[[cog cpp.names("txc_pkg::op_e", "Op") ]]]
    "load",
    "store",
    "swap",
    "add",
    "cas",
    "evict",
    "flush",
    "abort_ack",
    "begin",
    "commit",
    "abort",
    "mtx_init",
    "mtx_begin",
    "mtx_commit",
    "mtx_abort",
    "mtx_reset",
    "peek",
    "retire",
    "squash",
    "reg_read",
    "reg_write",
    "save",
    "restore",
    "release",
    "share",
    "claim",
    "narrow",
    "busy",
    "unbusy",
    "exchange",
    "signal",
    "stop",
    "bind",
    "waiters",
    "forfeit",
    "xor",
    "and",
    "or",
    "min",
    "max",
    "minu",
    "maxu",
    "lr",
    "sc",
    "early_release",
    "store_bytes",
    "clean",
    "invalidate",
    "irrevocable",
    "log_set",
    "log_get",
    "log_sync",
    "guard",
    // [[[end]]]
    "move_page",
});

inline constexpr auto kRegisterNames = std::to_array<std::string_view>({
    // [[[cog cpp.names("txc_pkg::register_e", "Reg") ]]]
    "thread_id", "handler", "pc_low", "pc_high", "flight_size", "lcvid",
    // [[[end]]]
});

inline constexpr auto kStatusNames = std::to_array<std::string_view>({
    // [[[cog cpp.names("txc_pkg::status_e", "Status") ]]]
    "ok", "abort", "error", "trap",
    // [[[end]]]
});

inline constexpr auto kCauseNames = std::to_array<std::string_view>({
    // [[[cog cpp.names("txc_pkg::cause_e", "Cause") ]]]
    "conflict", "capacity", "explicit", "other",
    // [[[end]]]
});

inline constexpr auto kRequestKindNames = std::to_array<std::string_view>({
    // [[[cog cpp.identifiers("txc_coherence_pkg::request_e") ]]]
    "GetS", "GetM", "Put", "Flush", "TokenOp",
    // [[[end]]]
});

}  // namespace txc
