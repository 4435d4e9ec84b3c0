// What the handlers keep for one thread, in memory of its own.
#pragma once

#include "layout.h"

enum txc_attempt_state {
  TXC_ATTEMPT_IDLE,
  TXC_ATTEMPT_RUNNING,
  TXC_ATTEMPT_PINNED,  // running, but another handler counts on its token, so it may not end yet
  TXC_ATTEMPT_PARKED,  // switched out
  TXC_ATTEMPT_ENDING,  // some thread is rolling it back, or releasing its tokens
  TXC_ATTEMPT_PARKED_ENDING,  // that thread has been switched out, and any other may go on
  TXC_ATTEMPT_RELEASING,  // running, but it releases lines early, so nobody may count on its tokens
  // Neither this thread nor any with a higher number has begun a transaction. A platform may preset
  // the descriptors of the threads that start with no hart to this, so that log-walks skip them.
  TXC_ATTEMPT_UNUSED,
};

// In memory, the attempt's number lies above this many bits of state.
#define TXC_STATE_BITS 8

// What a thread tells the others about its current attempt at a transaction.
struct txc_descriptor {
  uint64_t age;  // when its first attempt began
  uint32_t attempt;
  uint8_t thread;
  uint8_t state;  // a txc_attempt_state
};

// What is left to do to end an attempt.
struct txc_remains {
  uint32_t writes;      // the log's oldest stores, which are to be undone
  uint32_t next_token;  // the entries from here up to `tokens` are to be released
  uint32_t tokens;
  txc_addr merged;  // 1 + a line that has one token however many entries name it, or 0
};

enum txc_log_part { TXC_LOG_TOKENS, TXC_LOG_WRITES };

// Where an attempt's log is.
struct txc_log {
  uint32_t attempt;
  txc_place origin;
};

// What a thread knows of its own log.
struct txc_own_log {
  struct txc_log place;
  // What txc_log_update has last found
  uint32_t length[2];  // by part
  bool spilled;

  // A claim has merged a line's tokens into one, and the log has yet to follow.
  struct {
    txc_addr line;     // 1 + its address, or 0
    uint32_t unread;   // the entries that have not been looked at
    uint32_t surplus;  // those among them that must be voided
  } merge;

  uint32_t evicted;  // LiteTM: the token entries that a switch has dealt with

  uint32_t walked;  // the entries that its own walks have read

  // The index
  uint32_t buckets;  // and as many links
  uint32_t indexed[2];
};

struct txc_thread {
  // ---- The platform may read these

  int depth;     // of its transaction, or 0
  bool aborted;  // it is rolled back; the platform clears this once it has told the program
  enum txc_cause cause;
  bool is_parked;  // it is switched out with a transaction open
  bool
      is_adopted;  // a rival has taken its attempt over, and the hart knows nothing of that attempt

  // ---- The handlers' own

  const struct txc_token_machine* machine;
  void* hart;
  struct txc_descriptor descriptor;  // with the state that it publishes while it runs
  struct txc_own_log log;
  uint64_t context;       // the thread unit's, while it is parked
  bool log_is_installed;  // the hart has the place and the limits that a new attempt needs
  bool unfinished;        // its last attempt did not commit
  bool in_software;       // the attempt that it ends pays the hybrid bound
  bool last_poll_missed;  // for a spin's back-off
  bool stops_others;
  bool may_guard;        // it has asked for the guard, and has not given it up
  uint64_t got_through;  // when an access of its transaction last did, after a trap

  // The attempt, its own or a rival's, that it is bringing to an end
  bool is_ending;
  struct txc_descriptor ended;
  struct txc_remains remains;

  // Preemption
  uint32_t yields;
  uint32_t grace;          // the preemption points that it may pass while a switch is due
  uint32_t points_passed;  // since it last resumed
  uint64_t resumed;        // when it last did
};
