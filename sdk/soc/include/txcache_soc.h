// The devices of the reference SoC, for programs that `txcc --soc` builds. A transaction that uses
// a device aborts, and runs again under the lock.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "txcache_soc_registers.h"

#ifdef __cplusplus
extern "C" {
#endif

static inline int soc_cores(void) { return TXC_CONTROL(CORES); }

// This and soc_cycles use no device.
static inline int soc_core(void) {
  int core;
  __asm__("csrr %0, mhartid" : "=r"(core));
  return core;
}

// Since reset, and the same on all cores.
uint64_t soc_cycles(void);

// Calls `handler` once on this core, as an interrupt, after that many cycles. It replaces any call
// that is still to come. The handler's accesses are outside the transaction that it interrupts, and
// it must not begin one, allocate or print.
void soc_call_after(uint32_t cycles, void (*handler)(void));

// Starts a copy by the DMA engine, which must be idle. Both addresses are multiples of 8.
void soc_dma_start(void* target, const void* source, size_t words_of_8_bytes);
// Waits for the copy. Returns false if an error has ended it.
bool soc_dma_wait(void);

// Lets this core run what has been stored. Ibex's FENCE.I does not show outside it, and so leaves
// the instruction cache as it is.
static inline void soc_fence_i(void) {
  __asm__ volatile("" ::: "memory");
  TXC_BRIDGE(INVALIDATE) = 0;
  __asm__ volatile("fence.i" ::: "memory");
}

#ifdef __cplusplus
}
#endif
