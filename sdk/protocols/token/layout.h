// What the handlers know of the machine, and where they keep things in its memory.
#pragma once

#include "core_port.h"

struct txc_token_machine {
  int cores;
  int harts;    // of all cores
  int threads;  // at least `harts`, and at most TXC_MAX_THREADS
  int retries;  // traps of one access, before it stops the other threads

  bool is_litetm;   // or else it is TokenTM
  bool is_one_bit;  // LiteTM's variant
  bool narrows;     // LiteTM: home counts no readers
  bool is_hybrid;   // TokenTM pays the hybrid bound
  bool guards;      // a conflict's winner guards its line
  bool hints;       // a loser leaves a hint of its winner
  bool indexes;     // a transaction that keeps walking its own log indexes it
  bool schedules;   // the design has a transaction scheduler
  bool translates;  // a core gives each access's virtual address as its `pc`
  bool preempts;    // the platform may switch threads inside a handler

  // Both areas start on a page, and as zeros. No program may touch them.
  txc_addr shared;       // TXC_SHARED_BYTES; a page mover and the hybrid bound need more after it
  txc_addr logs;         // the threads' logs
  uint32_t log_entries;  // from txc_log_entries
};

#define TXC_PAGE_BYTES 4096U
#define TXC_SHARED_BYTES (4 * TXC_PAGE_BYTES)
#define TXC_LINE_LOCKS 64U
#define TXC_HINTS 128U
#define TXC_HYBRID_TABLE_WORDS (1U << 14)

// ---- The shared area, where each word has a line to itself

enum {
  TXC_FIRST_DESCRIPTOR = 0,
  TXC_FIRST_RUNNING_THREAD = TXC_FIRST_DESCRIPTOR + TXC_MAX_THREADS,
  TXC_FIRST_LINE_LOCK = TXC_FIRST_RUNNING_THREAD + TXC_MAX_CORES,
  TXC_EXCESS_CLEARINGS = TXC_FIRST_LINE_LOCK + TXC_LINE_LOCKS,  // those with no busy buffer
  TXC_PAGE_MOVER_LOCK,
  TXC_MOVING_PAGE,      // 1 + the address of the page that is moving, or 0
  TXC_SHOOTDOWNS_LEFT,  // the harts that have yet to heed that
  TXC_FIRST_HINT,       // these words share their lines
};

static inline txc_place txc_shared(const struct txc_token_machine* machine, txc_place line) {
  return machine->shared + line * TXC_LINE_BYTES;
}

static inline txc_place txc_descriptor_of(const struct txc_token_machine* machine, int thread) {
  return txc_shared(machine, TXC_FIRST_DESCRIPTOR + thread);
}

// Says which thread the hart runs, and since when.
static inline txc_place txc_running_thread_of(const struct txc_token_machine* machine, int hart) {
  return txc_shared(machine, TXC_FIRST_RUNNING_THREAD + hart);
}

// The one handler that may make the line busy holds this lock.
static inline txc_addr txc_lock_of(const struct txc_token_machine* machine, txc_addr line) {
  return txc_shared(machine, TXC_FIRST_LINE_LOCK + line / TXC_LINE_BYTES % TXC_LINE_LOCKS);
}

// A page whose frame is free.
static inline txc_addr txc_spare_page(const struct txc_token_machine* machine) {
  return machine->shared + TXC_SHARED_BYTES;
}

static inline txc_addr txc_hybrid_table(const struct txc_token_machine* machine) {
  return txc_spare_page(machine) + TXC_PAGE_BYTES;
}

// ---- The logs. Each has its entries for tokens above its origin, and as many for stores below.

#define TXC_TOKEN_ENTRY_BYTES 8U
#define TXC_WRITE_ENTRY_BYTES 16U
#define TXC_LOG_ENTRY_BYTES (TXC_TOKEN_ENTRY_BYTES + TXC_WRITE_ENTRY_BYTES)
// An odd number of lines between two logs makes each start in another cache set.
#define TXC_LOG_GAP_BYTES (41 * TXC_LINE_BYTES)

// The threads share out `bytes`, which must be at least 4 kB for each. The entries that this leaves
// out pay for the gap.
static inline uint32_t txc_log_entries(uint32_t bytes, int threads) {
  return bytes / threads / TXC_LOG_ENTRY_BYTES / 8 * 8 - 128;
}

static inline txc_addr txc_log_origin_of(const struct txc_token_machine* machine, int thread) {
  return machine->logs + machine->log_entries * TXC_WRITE_ENTRY_BYTES +
         thread * (machine->log_entries * TXC_LOG_ENTRY_BYTES + TXC_LOG_GAP_BYTES);
}
