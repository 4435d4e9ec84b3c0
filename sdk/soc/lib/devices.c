// The timer and the DMA engine.
#include "runtime.h"

// The upper half is written last, as all ones there keeps the interrupt from coming early.
void soc_call_after(uint32_t cycles, void (*handler)(void)) {
  volatile uint32_t* compare = &TXC_TIMER(COMPARE) + 2 * soc_core();
  compare[1] = ~0U;
  this_core()->on_timer = handler;
  __asm__ volatile("" ::: "memory");
  const uint64_t time = soc_cycles() + cycles;
  compare[0] = time;
  compare[1] = time >> 32;
}

void soc_dma_start(void* target, const void* source, size_t words_of_8_bytes) {
  __asm__ volatile("" ::: "memory");
  TXC_DMA(SOURCE) = (uintptr_t)source;
  TXC_DMA(TARGET) = (uintptr_t)target;
  TXC_DMA(WORDS) = words_of_8_bytes;
}

bool soc_dma_wait(void) {
  while (TXC_DMA(WORDS) != 0) continue;
  __asm__ volatile("" ::: "memory");
  return TXC_DMA(FAILED) == 0;
}
