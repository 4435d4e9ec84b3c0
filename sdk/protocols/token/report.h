// The `data` of a trap's response, and of some of the handlers' own operations.
#pragma once

#include <stdint.h>

enum txc_trap {
  // [[[cog c.members("txc_coherence_pkg::trap_e") ]]]
  TXC_TRAP_NONE = 0,
  TXC_TRAP_LOG_FULL = 1,
  TXC_TRAP_CONFLICT = 2,
  TXC_TRAP_POTENTIAL = 3,
  TXC_TRAP_BUSY = 4,
  TXC_TRAP_STOPPED = 5,
  TXC_TRAP_REPLAY = 6,
  TXC_TRAP_GUARDED = 7,
  // [[[end]]]
};

// txc_token_pkg::report_t says what each field means.
// [[[cog c.fields("txc_token_pkg::report_t") ]]]
static inline uint32_t txc_report_trap(uint64_t word) { return word >> 0 & 0x7; }
static inline uint32_t txc_report_sibling(uint64_t word) { return word >> 3 & 0x1; }
static inline uint32_t txc_report_exact(uint64_t word) { return word >> 4 & 0x1; }
static inline uint32_t txc_report_has_token(uint64_t word) { return word >> 5 & 0x1; }
static inline uint32_t txc_report_excess(uint64_t word) { return word >> 6 & 0x1; }
static inline uint32_t txc_report_upper(uint64_t word) { return word >> 7 & 0x1; }
static inline uint32_t txc_report_tokens(uint64_t word) { return word >> 16 & 0xffff; }
static inline uint32_t txc_report_holders(uint64_t word) { return word >> 32 & 0xffffffff; }
// [[[end]]]

enum txc_token_kind {
  // [[[cog c.members("txc_coherence_pkg::token_kind_e", "Kind") ]]]
  TXC_KIND_COUNTED = 0,
  TXC_KIND_WRITER = 1,
  TXC_KIND_ONE_READER = 2,
  TXC_KIND_UNCOUNTED = 3,
  // [[[end]]]
};

// The parts of a report's `tokens`. The attribute is a thread's identifier, or a count.
// [[[cog c.fields("txc_coherence_pkg::tokens_t", "kind attribute") ]]]
static inline uint32_t txc_tokens_kind(uint64_t word) { return word >> 0 & 0x3; }
static inline uint32_t txc_tokens_attribute(uint64_t word) { return word >> 2 & 0x3fff; }
// [[[end]]]

// A tag names one attempt at a transaction. These low bits of it are its thread's identifier.
// [[[cog c.width("txc_coherence_pkg::attribute_t") ]]]
#define TXC_ATTRIBUTE_BITS 14
// [[[end]]]
