// The registers of the bridge and of the SoC's devices. The RTL declares the numbers.
#pragma once

#include <stdint.h>

// [[[cog c.addresses("BridgeBase", "DeviceBase", "RamBase") ]]]
#define TXC_BRIDGE_BASE 0xfffff800U
#define TXC_DEVICE_BASE 0x10000000U
#define TXC_RAM_BASE 0x80000000U
// [[[end]]]
// [[[cog c.constants("RamBits", "MaxSocCores") ]]]
#define TXC_RAM_BITS 27
#define TXC_MAX_SOC_CORES 8
// [[[end]]]

// Each of these is a register that may be read or assigned to.
#define TXC_BRIDGE(name) (((volatile uint32_t*)TXC_BRIDGE_BASE)[TXC_BRIDGE_##name])
#define TXC_CONTROL(name) TXC_DEVICE(TXC_DEVICE_CONTROL, TXC_CONTROL_##name)
#define TXC_TIMER(name) TXC_DEVICE(TXC_DEVICE_TIMER, TXC_TIMER_##name)
#define TXC_UART(name) TXC_DEVICE(TXC_DEVICE_UART, TXC_UART_##name)
#define TXC_DMA(name) TXC_DEVICE(TXC_DEVICE_DMA, TXC_DMA_##name)
#define TXC_DEVICE(device, index) (((volatile uint32_t*)TXC_DEVICE_BASE)[1024 * (device) + (index)])

// For assembly: a register of the bridge, as an offset from x0.
#define TXC_BRIDGE_OFFSET(name) ((int32_t)TXC_BRIDGE_BASE + 4 * TXC_BRIDGE_##name)

// ---- The bridge

enum txc_bridge_register {
  // [[[cog c.members("txc_bridge_pkg::bridge_register_e") ]]]
  TXC_BRIDGE_BEGIN = 0,
  TXC_BRIDGE_COMMIT = 1,
  TXC_BRIDGE_DEPTH = 2,
  TXC_BRIDGE_RESUME_PC = 3,
  TXC_BRIDGE_RESUME_SP = 4,
  TXC_BRIDGE_RESUME_FP = 5,
  TXC_BRIDGE_ATTEMPTS = 6,
  TXC_BRIDGE_MODE = 7,
  TXC_BRIDGE_ENTER = 8,
  TXC_BRIDGE_LEAVE = 9,
  TXC_BRIDGE_DATA = 10,
  TXC_BRIDGE_DATA_HIGH = 11,
  TXC_BRIDGE_EXPECTED = 12,
  TXC_BRIDGE_EXPECTED_HIGH = 13,
  TXC_BRIDGE_ADDRESS = 14,
  TXC_BRIDGE_COMMAND = 15,
  TXC_BRIDGE_OUTCOME = 16,
  TXC_BRIDGE_RESULT = 17,
  TXC_BRIDGE_RESULT_HIGH = 18,
  TXC_BRIDGE_TAKEN = 19,
  TXC_BRIDGE_ANSWERED = 20,
  TXC_BRIDGE_NOTICE = 21,
  TXC_BRIDGE_TRAITS = 22,
  TXC_BRIDGE_INVALIDATE = 23,
  // [[[end]]]
};

enum txc_begun {
  // [[[cog c.members("txc_bridge_pkg::begun_e") ]]]
  TXC_BEGUN_IN_HARDWARE = 0,
  TXC_BEGUN_IN_SOFTWARE = 1,
  TXC_BEGUN_NESTED = 2,
  // [[[end]]]
};

enum txc_mode {
  // [[[cog c.members("txc_bridge_pkg::mode_e") ]]]
  TXC_MODE_ESCAPE = 1,
  TXC_MODE_TRAP_WRITES = 2,
  TXC_MODE_SOFTWARE = 4,
  // [[[end]]]
};

enum txc_alias {
  // [[[cog c.members("txc_bridge_pkg::alias_e") ]]]
  TXC_ALIAS_NONE = 0,
  TXC_ALIAS_SWAP = 1,
  TXC_ALIAS_ADD = 2,
  TXC_ALIAS_AND = 3,
  TXC_ALIAS_OR = 4,
  TXC_ALIAS_XOR = 5,
  TXC_ALIAS_CAS = 6,
  // [[[end]]]
};

// [[[cog c.fields("txc_bridge_pkg::bridge_outcome_t") ]]]
static inline uint32_t txc_bridge_outcome_status(uint64_t word) { return word >> 0 & 0x3; }
static inline uint32_t txc_bridge_outcome_took_token(uint64_t word) { return word >> 2 & 0x1; }
static inline uint32_t txc_bridge_outcome_unreserved(uint64_t word) { return word >> 3 & 0x1; }
static inline uint32_t txc_bridge_outcome_unsent(uint64_t word) { return word >> 4 & 0x1; }
// [[[end]]]

// [[[cog c.fields("txc_bridge_pkg::bridge_notice_t") ]]]
static inline uint32_t txc_bridge_notice_valid(uint64_t word) { return word >> 0 & 0x1; }
static inline uint32_t txc_bridge_notice_cause(uint64_t word) { return word >> 1 & 0x3; }
static inline uint32_t txc_bridge_notice_retry(uint64_t word) { return word >> 3 & 0x1; }
// [[[end]]]

// [[[cog c.fields("txc_traits_pkg::traits_t") ]]]
static inline uint32_t txc_traits_shares_l1(uint64_t word) { return word >> 0 & 0x1; }
static inline uint32_t txc_traits_bounces_misses(uint64_t word) { return word >> 1 & 0x1; }
static inline uint32_t txc_traits_counts_tokens(uint64_t word) { return word >> 2 & 0x1; }
static inline uint32_t txc_traits_has_tokens(uint64_t word) { return word >> 3 & 0x1; }
static inline uint32_t txc_traits_validates_values(uint64_t word) { return word >> 4 & 0x1; }
static inline uint32_t txc_traits_denies_requests(uint64_t word) { return word >> 5 & 0x1; }
static inline uint32_t txc_traits_buffers_writes(uint64_t word) { return word >> 6 & 0x1; }
static inline uint32_t txc_traits_thread_transactions(uint64_t word) { return word >> 7 & 0x1; }
static inline uint32_t txc_traits_forwards_stores(uint64_t word) { return word >> 8 & 0x1; }
static inline uint32_t txc_traits_keeps_versions(uint64_t word) { return word >> 9 & 0x1; }
static inline uint32_t txc_traits_probes_all(uint64_t word) { return word >> 10 & 0x1; }
// [[[end]]]

// ---- The devices

enum txc_device {
  // [[[cog c.members("txc_soc_pkg::device_e") ]]]
  TXC_DEVICE_CONTROL = 0,
  TXC_DEVICE_TIMER = 1,
  TXC_DEVICE_UART = 2,
  TXC_DEVICE_DMA = 3,
  // [[[end]]]
};

enum txc_control_register {
  // [[[cog c.members("txc_soc_pkg::control_register_e") ]]]
  TXC_CONTROL_CORES = 0,
  TXC_CONTROL_RAM_BYTES = 1,
  TXC_CONTROL_WAKE = 2,
  TXC_CONTROL_WOKEN = 3,
  TXC_CONTROL_STOP = 4,
  TXC_CONTROL_DMA_TRAP = 5,
  TXC_CONTROL_NOTE = 6,
  TXC_CONTROL_VARIANT = 7,
  // [[[end]]]
};

enum txc_timer_register {
  // [[[cog c.members("txc_soc_pkg::timer_register_e") ]]]
  TXC_TIMER_NOW = 0,
  TXC_TIMER_NOW_HIGH = 1,
  TXC_TIMER_COMPARE = 2,
  TXC_TIMER_COMPARE_HIGH = 3,
  // [[[end]]]
};

enum txc_uart_register {
  // [[[cog c.members("txc_soc_pkg::uart_register_e") ]]]
  TXC_UART_DATA = 0,
  TXC_UART_SENDING = 1,
  TXC_UART_RECEIVED = 2,
  // [[[end]]]
};

enum txc_dma_register {
  // [[[cog c.members("txc_soc_pkg::dma_register_e") ]]]
  TXC_DMA_SOURCE = 0,
  TXC_DMA_TARGET = 1,
  TXC_DMA_WORDS = 2,
  TXC_DMA_FAILED = 3,
  // [[[end]]]
};

enum txc_irq {
  // [[[cog c.members("txc_soc_pkg::irq_e") ]]]
  TXC_IRQ_ABORT = 0,
  TXC_IRQ_STOP = 1,
  TXC_IRQ_DMA_TRAP = 2,
  // [[[end]]]
};

enum txc_note_kind {
  // [[[cog c.members("txc_soc_pkg::note_kind_e") ]]]
  TXC_NOTE_EXIT = 0,
  TXC_NOTE_CRASH = 1,
  TXC_NOTE_ROI_BEGIN = 2,
  TXC_NOTE_ROI_END = 3,
  TXC_NOTE_FALLBACK = 4,
  // [[[end]]]
};
