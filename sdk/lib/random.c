// glibc's generator has a lock, which other threads use during a transaction under ours. A restart
// that put back its old values could leave it locked for ever, so the undo log pauses for these.
#include "runtime.h"

#define UNLOGGED(call)                                           \
  TXC_INSTRUCTION(TXC_TX_PAUSE_LOG, __builtin_frame_address(0)); \
  call;                                                          \
  TXC_INSTRUCTION(TXC_TX_PAUSE_LOG, 0)

#define DRAW(type, name)                          \
  type __real_##name(void);                       \
  type __wrap_##name(void) {                      \
    if (!may_restart()) return __real_##name();   \
    UNLOGGED(const type drawn = __real_##name()); \
    return drawn;                                 \
  }

#define SEED(name)                                  \
  void __real_##name(unsigned seed);                \
  void __wrap_##name(unsigned seed) {               \
    if (!may_restart()) return __real_##name(seed); \
    UNLOGGED(__real_##name(seed));                  \
  }

DRAW(int, rand)
DRAW(long, random)
SEED(srand)
SEED(srandom)
