// RISC-V has no atomics of one or two bytes, so GCC calls these. Each works on the word around
// them.
#include "runtime.h"

static uint32_t* word_around(const volatile void* place) {
  return (uint32_t*)((uintptr_t)place & ~3UL);
}

// Stores `value` if the bytes under `mask` hold `expected`, and returns what they held.
static uint32_t swap_if(volatile void* place, uint32_t mask, uint32_t expected, uint32_t value) {
  const int shift = 8 * ((uintptr_t)place % 4);
  for (;;) {
    const uint32_t word = LOAD(word_around(place));
    const uint32_t old = word >> shift & mask;
    const uint32_t next = word ^ (old ^ value) << shift;
    if (old != expected || __sync_bool_compare_and_swap(word_around(place), word, next)) return old;
  }
}

#define UPDATE(type, name, result)                                          \
  type name(volatile void* place, type value, int order) {                  \
    (void)order;                                                            \
    for (;;) {                                                              \
      const type old = *(volatile type*)place;                              \
      if (swap_if(place, (type)-1, old, (type)(result)) == old) return old; \
    }                                                                       \
  }

#define ATOMICS(type, size)                                                             \
  UPDATE(type, __atomic_exchange_##size, value)                                         \
  UPDATE(type, __atomic_fetch_add_##size, old + value)                                  \
  UPDATE(type, __atomic_fetch_sub_##size, old - value)                                  \
  UPDATE(type, __atomic_fetch_and_##size, old& value)                                   \
  UPDATE(type, __atomic_fetch_or_##size, old | value)                                   \
  UPDATE(type, __atomic_fetch_xor_##size, old ^ value)                                  \
  bool compare_exchange_##size(volatile void* place, type* expected,                    \
                               type value) __asm__("__atomic_compare_exchange_" #size); \
  bool compare_exchange_##size(volatile void* place, type* expected, type value) {      \
    const type old = swap_if(place, (type)-1, *expected, value);                        \
    if (old == *expected) return true;                                                  \
    *expected = old;                                                                    \
    return false;                                                                       \
  }

ATOMICS(uint8_t, 1)
ATOMICS(uint16_t, 2)
