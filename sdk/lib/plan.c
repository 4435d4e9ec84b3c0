// Chooses how a loop goes on, by what its last round has gained (section 10.2 of the dissertation).
#include "loop.h"

// A VID costs a few hundred cycles to begin, to commit and to hand on.
enum { kShortestVid = 4000, kLargestChunk = 1 << 16, kLeastPatience = 4, kMostPatience = 64 };

struct plan __txc_first_plan(long most_workers) {
  return (struct plan){.most_workers = most_workers,
                       .workers = most_workers,
                       .chunk = 1,
                       .patience = kLeastPatience};
}

// Returns whether the chunk has grown.
static bool grow_chunk(struct plan* plan, const struct round* round) {
  const long old = plan->chunk;
  while (round->iterations > 0 && plan->chunk < kLargestChunk &&
         plan->chunk * round->busy_cycles < kShortestVid * round->iterations)
    plan->chunk *= 2;
  return plan->chunk != old;
}

void __txc_revise_plan(struct plan* plan, const struct round* round, bool may_chunk) {
  plan->sequential_cycles = 0;
  if (may_chunk && grow_chunk(plan, round)) return;
  // An iteration takes a little longer in a VID, so a gain of less than a quarter is none.
  if (4 * round->busy_cycles > 5 * round->cycles) {
    plan->patience = kLeastPatience;
    if (!round->has_aborted)
      plan->workers =
          2 * plan->workers < plan->most_workers ? 2 * plan->workers : plan->most_workers;
  } else if (plan->workers > 2) {
    plan->workers = (plan->workers + 1) / 2;
  } else {
    plan->sequential_cycles = plan->patience * round->cycles;
    if (plan->patience < kMostPatience) plan->patience *= 2;
  }
}
