// The token handlers' firmware, which the host runs as it is, and where txsim puts its memory.
#pragma once

#include "tb/config.hpp"
#include "tb/machine/memory_map.hpp"
#include "tb/machine/page_map.hpp"
#include "tb/protocols/token/variant.hpp"
#include "tb/soc/memory_map.hpp"

extern "C" {
#include "sdk/protocols/token/handlers.h"
#include "sdk/protocols/token/log_format.h"
#include "sdk/protocols/token/platform.h"
#include "sdk/protocols/token/report.h"
}

namespace txc {

static_assert(TXC_PAGE_BYTES == kPageBytes);

inline constexpr Addr kSparePage = kHandlerData + TXC_SHARED_BYTES;

// The threads' logs take the rest of the address space, up to the token table. On the SoC,
// all of the handlers' memory is at the end of RAM.
inline txc_token_machine token_machine(const Config& config) {
  Addr shared = kHandlerData;
  Addr logs = kTokenLogs;
  Addr end = config.has_token_table() ? kTokenTableBase : 0;
  if (config.has_soc()) {
    end = soc::kRamBase + config.soc_ram_bytes;
    shared = end - soc::handler_bytes(config.soc_ram_bytes);
    logs = shared + TXC_SHARED_BYTES;
  }
  return {.cores = config.cores,
          .harts = config.harts(),
          .threads = config.software_threads(),
          .retries = config.tokens.retries,
          .is_litetm = config.protocol == Protocol::kLiteTm,
          .is_one_bit = is_variant(config, Variant::kOneBit),
          .narrows = is_variant(config, Variant::kOneBit) ||
                     (config.protocol == Protocol::kLiteTm && config.litetm.reader_counts == 0),
          .is_hybrid = config.tokentm.hybrid,
          .guards = config.tokens.guard,
          .hints = config.tokens.hints,
          .indexes = config.tokens.index,
          .schedules = config.schedules(),
          .translates = !config.has_soc(),
          .preempts = false,
          .shared = shared,
          .logs = logs,
          .log_entries = txc_log_entries(end - logs, config.software_threads())};
}

}  // namespace txc
