// What GCC calls for an atomic, as Ibex has no instruction for one. Every access is sequentially
// consistent, so the memory orders are ignored.
#include "runtime.h"

// GCC reserves the functions' own names.
#define DEFINE(result, name, bytes, ...)                             \
  result name##_##bytes(__VA_ARGS__) __asm__("__" #name "_" #bytes); \
  result name##_##bytes(__VA_ARGS__)

// `update` returns the old value. `combined` is the new one, in terms of `old` and `operand`.
#define READ_MODIFY_WRITE(name, type, bytes, combined, update)                                    \
  DEFINE(type, atomic_fetch_##name, bytes, volatile type* place, type operand) { return update; } \
  DEFINE(type, sync_fetch_and_##name, bytes, volatile type* place, type operand) {                \
    return atomic_fetch_##name##_##bytes(place, operand);                                         \
  }                                                                                               \
  DEFINE(type, sync_##name##_and_fetch, bytes, volatile type* place, type operand) {              \
    const type old = atomic_fetch_##name##_##bytes(place, operand);                               \
    return combined;                                                                              \
  }

// `how` makes the update: by an alias of the bridge, or by a transaction.
#define ATOMICS(type, bytes, how)                                                             \
  READ_MODIFY_WRITE(add, type, bytes, old + operand, how(ADD, type, operand, old + operand))  \
  READ_MODIFY_WRITE(sub, type, bytes, old - operand, how(ADD, type, -operand, old - operand)) \
  READ_MODIFY_WRITE(and, type, bytes, old& operand, how(AND, type, operand, old& operand))    \
  READ_MODIFY_WRITE(or, type, bytes, old | operand, how(OR, type, operand, old | operand))    \
  READ_MODIFY_WRITE(xor, type, bytes, old ^ operand, how(XOR, type, operand, old ^ operand))  \
  DEFINE(type, atomic_exchange, bytes, volatile type* place, type operand) {                  \
    return how(SWAP, type, operand, operand);                                                 \
  }                                                                                           \
  DEFINE(type, sync_lock_test_and_set, bytes, volatile type* place, type operand) {           \
    return atomic_exchange_##bytes(place, operand);                                           \
  }                                                                                           \
  DEFINE(void, atomic_store, bytes, volatile type* place, type operand) {                     \
    atomic_exchange_##bytes(place, operand);                                                  \
  }                                                                                           \
  DEFINE(type, sync_val_compare_and_swap, bytes, volatile type* place, type expected,         \
         type operand) {                                                                      \
    TXC_BRIDGE(EXPECTED) = expected;                                                          \
    return how(CAS, type, operand, old == expected ? operand : old);                          \
  }                                                                                           \
  DEFINE(bool, sync_bool_compare_and_swap, bytes, volatile type* place, type expected,        \
         type operand) {                                                                      \
    return sync_val_compare_and_swap_##bytes(place, expected, operand) == expected;           \
  }                                                                                           \
  DEFINE(bool, atomic_compare_exchange, bytes, volatile type* place, type* expected,          \
         type operand) {                                                                      \
    const type old = sync_val_compare_and_swap_##bytes(place, *expected, operand);            \
    if (old == *expected) return true;                                                        \
    *expected = old;                                                                          \
    return false;                                                                             \
  }

#define BY_ALIAS(alias, type, operand, combined) ATOMIC(alias, type, place, operand)

// Ibex's bus is too narrow for eight bytes.
#define BY_TRANSACTION(alias, type, operand, combined) \
  __extension__({                                      \
    tx_begin();                                        \
    const type old = *place;                           \
    *place = combined;                                 \
    tx_end();                                          \
    old;                                               \
  })

ATOMICS(uint8_t, 1, BY_ALIAS)
ATOMICS(uint16_t, 2, BY_ALIAS)
ATOMICS(uint32_t, 4, BY_ALIAS)
ATOMICS(uint64_t, 8, BY_TRANSACTION)

DEFINE(uint64_t, atomic_load, 8, const volatile uint64_t* place) {
  tx_begin();
  const uint64_t value = *place;
  tx_end();
  return value;
}
