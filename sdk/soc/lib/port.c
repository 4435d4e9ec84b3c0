// Any operation of the core port, through the bridge's command register.
#include "runtime.h"

inline __attribute__((always_inline)) uint64_t soc_cycles(void) {
  for (;;) {
    const uint32_t high = READ_CSR(mcycleh);
    const uint32_t low = READ_CSR(mcycle);
    if (READ_CSR(mcycleh) == high) return (uint64_t)high << 32 | low;
  }
}

inline __attribute__((always_inline)) struct txc_response __txc_last_response(void) {
  const uint32_t outcome = TXC_BRIDGE(OUTCOME);
  // The bridge keeps only the lower half of a time.
  const uint64_t now = soc_cycles();
  return (struct txc_response){.status = txc_bridge_outcome_status(outcome),
                               .unreserved = txc_bridge_outcome_unreserved(outcome),
                               .data = (uint64_t)TXC_BRIDGE(RESULT_HIGH) << 32 | TXC_BRIDGE(RESULT),
                               .start = now - (uint32_t)(now - TXC_BRIDGE(TAKEN)),
                               .end = now - (uint32_t)(now - TXC_BRIDGE(ANSWERED))};
}

struct txc_response __txc_run_command(uint32_t command, txc_addr addr, uint64_t data,
                                      uint64_t expected) {
  TXC_BRIDGE(ADDRESS) = addr;
  TXC_BRIDGE(DATA) = data;
  TXC_BRIDGE(DATA_HIGH) = data >> 32;
  TXC_BRIDGE(EXPECTED) = expected;
  TXC_BRIDGE(EXPECTED_HIGH) = expected >> 32;
  TXC_BRIDGE(COMMAND) = command;
  return __txc_last_response();
}
