// The list loop of Figure 3.1 of the HMTX dissertation, as a PS-DSWP pipeline. One thread follows
// the list, and the others do the work. Each iteration is one transaction, which spans two threads.
// It speculates that the work neither reorders the list nor ends the loop.
// usage: pipeline [sequential]
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <txcache.h>

enum {
  kNodes = 100,
  kLastNode = 90,
  kKeys = 32,
  kMax = 1 << 20,
  kThreads = 4,
  kWorkers = kThreads - 1
};

// Conflicts are found by the line, so what the stages write lies apart.
#define OWN_LINE _Alignas(64)

struct node {
  OWN_LINE struct node* next;
  OWN_LINE int keys[kKeys];
  int number;
};

// What the loop itself uses. In a transaction, each VID has its own version.
static struct loop {
  OWN_LINE struct node* node;
  OWN_LINE bool has_ended;
  struct node head;
  struct node nodes[kNodes];
} loop;

// How the threads keep in step. These are plain.
static struct {
  OWN_LINE atomic_long listening;
  OWN_LINE atomic_long produced;
  OWN_LINE atomic_long committed;
  OWN_LINE pthread_barrier_t meeting;
  long rounds;
} team;

// ---- The loop

static void prepare(void) {
  uint32_t random = 1;
  loop.node = &loop.head;
  loop.has_ended = false;
  loop.head.next = loop.nodes;
  for (int n = 0; n < kNodes; n++) {
    loop.nodes[n].next = n + 1 < kNodes ? &loop.nodes[n + 1] : NULL;
    loop.nodes[n].number = n;
    for (int k = 0; k < kKeys; k++)
      loop.nodes[n].keys[k] = (random = random * 1664525 + 1013904223) >> 12;
  }
  loop.nodes[kLastNode].keys[0] = kMax + 1;
}

// Sorts the keys, and returns the greatest. A few nodes make the next two change places.
static int work(struct node* node) {
  for (int k = 1; k < kKeys; k++) {
    const int key = node->keys[k];
    int place = k;
    for (; place > 0 && node->keys[place - 1] > key; place--)
      node->keys[place] = node->keys[place - 1];
    node->keys[place] = key;
  }
  if (node->number % 30 == 29 && node->next != NULL && node->next->next != NULL) {
    struct node* first = node->next;
    node->next = first->next;
    first->next = node->next->next;
    node->next->next = first;
  }
  return node->keys[kKeys - 1];
}

// Each stage returns whether the loop goes on.
static long advance(void* unused) {
  (void)unused;
  return (loop.node = loop.node->next) != NULL;
}

static long process(void* unused) {
  (void)unused;
  if (loop.node != NULL && work(loop.node) <= kMax) return true;
  loop.has_ended = true;
  return false;
}

static void iterate(void) {
  advance(NULL);
  process(NULL);
}

// ---- The pipeline. A round is one flight at most, and always ends with an abort.

static void await(atomic_long* count, long least) {
  while (*count < least) spin_pause();
}

static void first_stage(void) {
  await(&team.listening, kThreads);
  bool goes_on = true;
  for (long vid = 1; goes_on && vid <= mtx_flight_size(); vid++) {
    await(&team.committed, vid - 2 * kWorkers);  // all versions of a line must fit in its sets
    goes_on = mtx_call(vid, advance, NULL);
    team.produced = vid;
  }
  for (;;) spin_pause();
}

static void second_stage(long first_vid) {
  for (long vid = first_vid;; vid += kWorkers) {
    await(&team.produced, vid);
    const bool goes_on = mtx_call(vid, process, NULL);
    await(&team.committed, vid - 1);
    if (!mtx_commit_vid(vid)) abort();
    if (!goes_on || vid == mtx_flight_size()) mtx_abort(0);
    team.committed = vid;
  }
}

// The oldest iteration may be one that can never commit, so it runs with no transaction.
static void recover(void) {
  if (!loop.has_ended) iterate();
  if (!mtx_reset()) abort();
  team.listening = team.produced = team.committed = 0;
  team.rounds++;
}

static void* take_part(void* number) {
  while (!loop.has_ended) {
    if (mtx_init() == 0) {
      team.listening++;
      number == NULL ? first_stage() : second_stage((intptr_t)number);
    }
    mtx_leave();
    if (pthread_barrier_wait(&team.meeting) == PTHREAD_BARRIER_SERIAL_THREAD) recover();
    pthread_barrier_wait(&team.meeting);
  }
  return NULL;
}

static void run_pipeline(void) {
  pthread_t workers[kWorkers];
  pthread_barrier_init(&team.meeting, NULL, kThreads);
  for (intptr_t w = 0; w < kWorkers; w++) {
    if (pthread_create(&workers[w], NULL, take_part, (void*)(w + 1)) != 0) exit(2);
  }
  take_part(NULL);
  for (int w = 0; w < kWorkers; w++) pthread_join(workers[w], NULL);
}

static void run_in_order(void) {
  while (!loop.has_ended) iterate();
}

static uint64_t digest(void) {
  uint64_t sum = loop.node->number;
  for (const struct node* node = loop.head.next; node != NULL; node = node->next) {
    for (int k = 0; k < kKeys; k++) sum = sum * 31 + node->keys[k];
  }
  return sum;
}

int main(int argc, char** argv) {
  prepare();
  run_in_order();
  const uint64_t expected = digest();

  prepare();
  roi_begin();
  argc > 1 && strcmp(argv[1], "sequential") == 0 ? run_in_order() : run_pipeline();
  roi_end();

  const bool is_right = digest() == expected;
  printf("the loop ends at node %d after %ld rounds; the list is %s\n", loop.node->number,
         team.rounds, is_right ? "right" : "WRONG");
  return !is_right;
}
