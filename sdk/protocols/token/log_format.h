// The log's entries and registers, as txc_token_pkg has them.
#pragma once

#include <stdint.h>

// [[[cog c.constants("LogAddressLsb", "LogAttemptLsb") ]]]
#define TXC_LOG_ADDRESS_LSB 4
#define TXC_LOG_ATTEMPT_LSB 46
// [[[end]]]

// [[[cog c.most("tokens.log_queue") ]]]
#define TXC_MAX_LOG_QUEUE 16
// [[[end]]]

// The result of OpLogGet.
// [[[cog c.fields("txc_token_pkg::log_state_t", "tokens failed spilled stores") ]]]
static inline uint32_t txc_log_state_tokens(uint64_t word) { return word >> 0 & 0xffffff; }
static inline uint32_t txc_log_state_failed(uint64_t word) { return word >> 24 & 0x1; }
static inline uint32_t txc_log_state_spilled(uint64_t word) { return word >> 25 & 0x1; }
static inline uint32_t txc_log_state_stores(uint64_t word) { return word >> 32 & 0xffffff; }
// [[[end]]]

// The two operands of OpLogSet.
// [[[cog c.packer("txc_token_pkg::log_state_t", "tokens stores") ]]]
static inline uint64_t txc_log_state(uint64_t tokens, uint64_t stores) {
  return tokens << 0 | stores << 32;
}
// [[[end]]]

// [[[cog c.packer("txc_token_pkg::log_limits_t", "tokens virtual_in_pc stores") ]]]
static inline uint64_t txc_log_limits(uint64_t tokens, uint64_t virtual_in_pc, uint64_t stores) {
  return tokens << 0 | virtual_in_pc << 24 | stores << 32;
}
// [[[end]]]
