// What the parts of the runtime share.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <txcache.h>

// The codes of the runtime's own aborts. Each shelf of heap.c has one, to ask for more blocks.
enum { kShelves = 64, kFirstShelfCode = 0xb0, kLockIsWanted = 0xff };

enum { kCsrTime = 0xc01 };

// This thread runs an iteration of mtx_for or mtx_pipeline in a VID.
extern __thread bool __txc_iterates;

// Some transaction may restart, so the lock keeps an undo log.
extern const char __start_txc_restarts[] __attribute__((weak));
static inline bool may_restart(void) { return __start_txc_restarts != 0; }

// ---- For tx.c and loop.c, from heap.c. Each is called outside any transaction.

// Nonzero once this thread's transaction has used the heap.
extern __thread uint64_t __txc_heap_is_used;
// After a commit: frees what the transaction has freed, and replaces what it has taken.
void __txc_heap_commit(void);
// The same after an iteration, but it keeps even the largest blocks in stock until the loop ends.
void __txc_heap_iteration_ends(void);
void __txc_heap_loop_ends(void);
// After a restart under the lock: frees what the transaction has allocated.
void __txc_heap_restart(void);
// After an abort for this shelf. Returns false if there is no memory.
bool __txc_heap_restock(long index);
