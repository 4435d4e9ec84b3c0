// What the parts of mtx_for and mtx_pipeline share.
#pragma once

#include "runtime.h"

// Conflicts are found by the line. So what an iteration touches shares none with what is written
// outside it.
#define OWN_LINE _Alignas(64)

// Either a counted loop, which has only a `body`, or a pipeline.
struct loop {
  void* context;
  void (*body)(long index, void* context);
  long count;
  void* (*next)(void* context);
  void (*work)(void* item, void* context);
  void (*finish)(void* item, void* context);
};

// How a round went. A round is one flight of VIDs at most, and ends early if one aborts.
struct round {
  long iterations;   // that have committed
  long busy_cycles;  // that those took
  long cycles;
  bool has_aborted;
};

// How to run the next round.
struct plan {
  long most_workers;
  long workers;
  long chunk;     // the iterations of a counted loop that share one VID
  long patience;  // how many times as long as a poor round the loop then runs on one thread
  long sequential_cycles;  // for so long, before the next round
};

// From plan.c.
struct plan __txc_first_plan(long most_workers);
void __txc_revise_plan(struct plan* plan, const struct round* round, bool may_chunk);

// From output.c. Each worker has a draft for as long as it takes part.
void __txc_open_draft(void);
void __txc_close_draft(void);
// Takes the output of this thread's iteration, which has just committed.
void __txc_keep_output(void);
// Writes all that has been kept to its streams.
void __txc_flush_output(void);
