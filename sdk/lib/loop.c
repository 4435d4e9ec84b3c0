// Runs a loop's iterations side by side, each in a VID of its own.
//
// The workers take the VIDs in turn, and each runs all of its iteration. A pipeline's first stage
// waits for the one before, whose stores it then sees, although they have yet to commit. The
// workers meet between rounds, where one of them recovers from any abort, and plans the next round.
#include "loop.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { kNoShelf = -1 };

// No VID touches this.
struct team {
  OWN_LINE atomic_long started;  // the last VID whose first stage is over
  OWN_LINE atomic_long retired;  // the last that has committed, and has been finished
  OWN_LINE atomic_bool is_over;  // the round
  atomic_bool has_aborted;
  atomic_long short_shelf;

  OWN_LINE struct loop loop;
  long done;   // iterations
  long first;  // of this round
  bool has_ended;
  bool is_dismissed;  // as `has_ended` was between the last two rounds
  long began;
  struct round round;
  struct plan plan;
  long restocked;  // the shelf that each worker must fill before the next round
  pthread_barrier_t meeting;
  pthread_mutex_t gate;  // which the helpers pass once their number is known
};

// Only its own thread's VID touches this.
struct job {
  OWN_LINE struct loop loop;
  long first, end;
  void* item;
};

struct worker {
  struct job job;
  OWN_LINE struct team* team;
  long number;
  long busy_cycles;
  pthread_t thread;
};

static long now(void) { return TXC_READ_CSR(kCsrTime); }

// ---- An iteration

static long take_item(void* its_job) {
  struct job* job = its_job;
  return (job->item = job->loop.next(job->loop.context)) != NULL;
}

static long do_work(void* its_job) {
  const struct job* job = its_job;
  if (job->loop.body == NULL) job->loop.work(job->item, job->loop.context);
  for (long index = job->first; index < job->end; index++) job->loop.body(index, job->loop.context);
  return 0;
}

static void finish(const struct job* job) {
  if (job->item != NULL && job->loop.finish != NULL) job->loop.finish(job->item, job->loop.context);
}

// Chunks start at multiples of their size, so that two seldom share a line of an array.
static struct job job_for(const struct team* team, long first, long chunk) {
  const long room = chunk - first % chunk;
  const long left = team->loop.count - first;
  return (struct job){team->loop, first, first + (left < room ? left : room), NULL};
}

static void count(struct team* team, const struct job* job) {
  const bool is_counted = job->loop.body != NULL;
  team->done = is_counted ? job->end : team->done + (job->item != NULL);
  team->has_ended = is_counted ? job->end == job->loop.count : job->item == NULL;
}

static void run_one_in_order(struct team* team) {
  struct job job = job_for(team, team->done, team->plan.chunk);
  if (job.loop.body != NULL || take_item(&job)) do_work(&job);
  finish(&job);
  count(team, &job);
}

// ---- A round

// Returns false if the round ends first.
static bool await(const struct team* team, const atomic_long* counter, long vid) {
  while (*counter < vid && !team->is_over) spin_pause();
  return !team->is_over;
}

static long timed_call(struct worker* worker, long vid, long (*stage)(void*)) {
  const long start = now();
  const long result = mtx_call(vid, stage, &worker->job);
  worker->busy_cycles += now() - start;
  return result;
}

static void speculate(struct worker* worker, long vid) {
  struct team* team = worker->team;
  const bool is_counted = worker->job.loop.body != NULL;
  if (!await(team, &team->started, is_counted ? 0 : vid - 1)) return;
  __txc_iterates = true;
  if (is_counted || timed_call(worker, vid, take_item)) {
    if (!is_counted) team->started = vid;
    timed_call(worker, vid, do_work);
  }
  if (await(team, &team->retired, vid - 1) && !mtx_commit_vid(vid)) abort();
}

// A worker hears of no abort while it is between two iterations. So the first to hear of one ends
// the round, and only then aborts again: whoever has missed the one meets the other.
static void hear_of_abort(struct team* team, long status) {
  const long shelf = (status >> TXC_CODE_SHIFT) - kFirstShelfCode;
  if (shelf >= 0 && shelf < kShelves) team->short_shelf = shelf;
  team->has_aborted = true;
  if (!atomic_exchange(&team->is_over, true)) mtx_abort(0);
}

// Returns whether the VID has committed.
__attribute__((noinline)) static bool attempt(struct worker* worker, long vid) {
  worker->busy_cycles = 0;
  const long status = mtx_init();
  status == 0 ? speculate(worker, vid) : hear_of_abort(worker->team, status);
  mtx_leave();
  __txc_iterates = false;
  return mtx_last_committed() >= vid;
}

// Its VID is the last to have committed, so plain loads see what its iteration has left.
static void retire(struct worker* worker, long vid) {
  struct team* team = worker->team;
  __txc_keep_output();
  if (team->loop.finish != NULL) __txc_flush_output();
  finish(&worker->job);
  count(team, &worker->job);
  team->round.busy_cycles += worker->busy_cycles;
  if (team->has_ended) team->is_over = true;
  team->retired = vid;
  __txc_heap_iteration_ends();
}

static void run_round(struct worker* worker) {
  const struct team* team = worker->team;
  const long chunk = team->plan.chunk;
  for (long vid = worker->number + 1;
       worker->number < team->plan.workers && vid <= mtx_flight_size(); vid += team->plan.workers) {
    const long first = vid == 1 ? team->first : (team->first / chunk + vid - 1) * chunk;
    if (team->loop.body != NULL && first >= team->loop.count) return;
    worker->job = job_for(team, first, chunk);
    if (!attempt(worker, vid)) return;
    retire(worker, vid);
  }
}

// ---- Between rounds

static void start_round(struct team* team) {
  if (!mtx_reset()) abort();
  team->started = team->retired = 0;
  team->is_over = team->has_aborted = false;
  team->short_shelf = kNoShelf;
  team->round = (struct round){0};
  team->first = team->done;
  team->began = now();
}

// After an abort the oldest iteration may be one that can never commit, so it runs with no VID. But
// one that has lacked only memory gets that, and another try.
static void end_round(struct team* team) {
  struct round* round = &team->round;
  round->has_aborted = team->has_aborted;
  __txc_flush_output();
  team->restocked = team->short_shelf;
  if (team->restocked == kNoShelf || !__txc_heap_restock(team->restocked)) {
    team->restocked = kNoShelf;
    const long start = now();
    if (round->has_aborted && !team->has_ended) run_one_in_order(team);
    round->busy_cycles += now() - start;
    round->iterations = team->done - team->first;
    round->cycles = now() - team->began;
    __txc_revise_plan(&team->plan, round, team->loop.body != NULL);
    for (const long end = now() + team->plan.sequential_cycles; !team->has_ended && now() < end;)
      run_one_in_order(team);
  }
  team->is_dismissed = team->has_ended;
  start_round(team);
}

static void* take_part(void* its_worker) {
  struct worker* worker = its_worker;
  struct team* team = worker->team;
  pthread_mutex_lock(&team->gate);
  pthread_mutex_unlock(&team->gate);
  __txc_open_draft();
  do {
    run_round(worker);
    pthread_barrier_wait(&team->meeting);
    if (worker->number == 0) end_round(team);
    pthread_barrier_wait(&team->meeting);
    if (worker->number != 0 && team->restocked != kNoShelf) __txc_heap_restock(team->restocked);
  } while (!team->is_dismissed);
  __txc_close_draft();
  __txc_heap_loop_ends();
  return NULL;
}

static void run_in_team(struct team* team, long most_workers) {
  struct worker workers[most_workers];
  long hired = 1;
  pthread_mutex_lock(&team->gate);
  workers[0] = (struct worker){.team = team};
  for (; hired < most_workers; hired++) {
    workers[hired] = (struct worker){.team = team, .number = hired};
    if (pthread_create(&workers[hired].thread, NULL, take_part, &workers[hired]) != 0) break;
  }
  team->plan = __txc_first_plan(hired);
  pthread_barrier_init(&team->meeting, NULL, hired);
  start_round(team);
  pthread_mutex_unlock(&team->gate);
  take_part(&workers[0]);
  while (--hired > 0) pthread_join(workers[hired].thread, NULL);
  pthread_barrier_destroy(&team->meeting);
}

// The machine has one set of VIDs, so only one loop at a time can use them.
static void run(struct loop loop) {
  static struct { OWN_LINE atomic_flag is_taken; } vids;
  struct team team = {.loop = loop, .plan = {.chunk = 1}, .gate = PTHREAD_MUTEX_INITIALIZER};
  long workers = TXC_READ_CSR(TXC_CSR_HARTS);
  if (workers > mtx_flight_size()) workers = mtx_flight_size();
  if (loop.body != NULL && workers > loop.count) workers = loop.count;
  if (workers > 1 && !__txc_iterates && TXC_READ_CSR(TXC_CSR_DEPTH) == 0 &&
      !atomic_flag_test_and_set(&vids.is_taken)) {
    run_in_team(&team, workers);
    atomic_flag_clear(&vids.is_taken);
  }
  while (!team.has_ended) run_one_in_order(&team);
}

void mtx_for(long count, void (*body)(long index, void* context), void* context) {
  if (count > 0) run((struct loop){.context = context, .body = body, .count = count});
}

void mtx_pipeline(void* (*next)(void* context), void (*work)(void* item, void* context),
                  void (*finish)(void* item, void* context), void* context) {
  run((struct loop){.context = context, .next = next, .work = work, .finish = finish});
}
