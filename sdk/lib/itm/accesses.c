// What the logging copy of a transaction calls in place of loads, stores, indirect calls and the
// allocator. The hardware isolates it, so only stores need anything more.
#include <complex.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "itm.h"

// The variants tell what the transaction has done to the place before, or is about to.
#define READ(variant, name, type) \
  type _ITM_##variant##name(const type* place) { return *place; }
#define WRITE(variant, name, type)                     \
  void _ITM_##variant##name(type* place, type value) { \
    _ITM_LB(place, sizeof value);                      \
    *place = value;                                    \
  }
#define LOG(name, type) \
  void _ITM_L##name(const type* place) { _ITM_LB(place, sizeof *place); }
#define ACCESSES(name, type) \
  READ(R, name, type)        \
  READ(RaR, name, type)      \
  READ(RaW, name, type)      \
  READ(RfW, name, type)      \
  WRITE(W, name, type)       \
  WRITE(WaR, name, type)     \
  WRITE(WaW, name, type)     \
  LOG(name, type)

ACCESSES(U1, uint8_t)
ACCESSES(U2, uint16_t)
ACCESSES(U4, uint32_t)
ACCESSES(U8, uint64_t)
ACCESSES(F, float)
ACCESSES(D, double)
ACCESSES(E, long double)
ACCESSES(CF, float complex)
ACCESSES(CD, double complex)
ACCESSES(CE, long double complex)

static void* move(void* to, const void* from, size_t bytes) {
  _ITM_LB(to, bytes);
  return memmove(to, from, bytes);
}

static void* set(void* place, int byte, size_t bytes) {
  _ITM_LB(place, bytes);
  return memset(place, byte, bytes);
}

// A side with an n is the thread's own, and needs no log.
#define ALIAS(name, function) __typeof__(function) _ITM_##name __attribute__((alias(#function)));
#define COPIES_FROM(call, source)                                           \
  ALIAS(call##source##Wt, move)                                             \
  ALIAS(call##source##WtaR, move)                                           \
  ALIAS(call##source##WtaW, move)                                           \
  void* _ITM_##call##source##Wn(void* to, const void* from, size_t bytes) { \
    return call(to, from, bytes);                                           \
  }
#define COPIES(call) \
  COPIES_FROM(call, Rn) COPIES_FROM(call, Rt) COPIES_FROM(call, RtaR) COPIES_FROM(call, RtaW)

COPIES(memcpy)
COPIES(memmove)
ALIAS(memsetW, set)
ALIAS(memsetWaR, set)
ALIAS(memsetWaW, set)

// ---- The allocator

void* _ITM_malloc(size_t bytes) {
  void* block = malloc(bytes);
  __txc_itm_on_cancel(free, block);
  return block;
}

void* _ITM_calloc(size_t count, size_t size) {
  void* block = calloc(count, size);
  __txc_itm_on_cancel(free, block);
  return block;
}

void _ITM_free(void* block) {
  if (!__txc_itm_on_commit(free, block)) free(block);
}

// ---- Indirect calls. The linker gathers a table of functions, each with its logging copy.

struct clone {
  void* plain;
  void* logging;
};
static const struct clone* clones;
static size_t clone_count;

void _ITM_registerTMCloneTable(const struct clone* table, size_t count) {
  clones = table;
  clone_count = count;
}

void* _ITM_getTMCloneOrIrrevocable(void* function) {
  for (size_t index = 0; index < clone_count; index++) {
    if (clones[index].plain == function) return clones[index].logging;
  }
  return function;
}

void* _ITM_getTMCloneSafe(void* function) { return _ITM_getTMCloneOrIrrevocable(function); }
