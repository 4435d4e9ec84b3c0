// What the handlers keep for one thread, in memory of its own.
#pragma once

#include "layout.h"

enum txc_attempt_state {
  TXC_ATTEMPT_IDLE,
  TXC_ATTEMPT_RUNNING,
  TXC_ATTEMPT_PINNED,     // running, but another handler counts on its token, so it may not end yet
  TXC_ATTEMPT_PARKED,     // switched out
  TXC_ATTEMPT_ENDING,     // it is being rolled back, or its tokens are being released
  TXC_ATTEMPT_UNDONE,     // by another thread, while it was parked
  TXC_ATTEMPT_RELEASING,  // running, but it releases lines early, so nobody may count on its tokens
  // Neither this thread nor any with a higher number has begun a transaction. A platform may preset
  // the descriptors of the threads that start with no hart to this, so that log-walks skip them.
  TXC_ATTEMPT_UNUSED,
};

// What a thread tells the others about its current attempt at a transaction.
struct txc_descriptor {
  uint64_t age;  // when its first attempt began
  uint32_t attempt;
  uint8_t thread;
  uint8_t state;  // a txc_attempt_state
};

enum txc_log_part { TXC_LOG_TOKENS, TXC_LOG_WRITES };

struct txc_log {
  uint32_t attempt;
  // By part. Only the owner knows the lengths.
  txc_addr start[2];
  uint32_t length[2];
  bool proposes[2];  // an entry lies just past the end, for an access that has yet to take effect

  // The index, for early releases
  uint32_t buckets;  // and as many links
  uint32_t indexed[2];
};

struct txc_thread {
  // ---- The platform may read these

  int depth;     // of its transaction, or 0
  bool aborted;  // it is rolled back; the platform clears this once it has told the program
  enum txc_cause cause;
  bool is_parked;  // it is switched out with a transaction open

  // ---- The handlers' own

  const struct txc_token_machine* machine;
  void* hart;
  struct txc_descriptor descriptor;  // with the state that it publishes while it runs
  struct txc_log log;
  uint64_t context;       // the thread unit's, while it is parked
  bool unfinished;        // its last attempt did not commit
  bool in_software;       // it pays the hybrid bound
  bool last_load_missed;  // for a spin's back-off
};
