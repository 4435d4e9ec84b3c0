// Two threads share one hart. One rolls back a long transaction, and the other prints the longest
// time for which it has had to wait meanwhile.
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <txcache.h>

#include "check.h"

enum { kStores = 2000, kWords = 8, kTimeCsr = 0xc01 };

// Each store of a short is logged.
static volatile short words[kWords] __attribute__((aligned(64)));
static volatile int is_watching __attribute__((aligned(64)));
static volatile int is_done;

static void* watch(void* unused) {
  (void)unused;
  long longest = 0;
  is_watching = 1;
  for (long last = TXC_READ_CSR(kTimeCsr), ended = 0; !ended;) {
    ended = is_done;
    const long now = TXC_READ_CSR(kTimeCsr);
    if (now - last > longest) longest = now - last;
    last = now;
  }
  return (void*)longest;
}

int main(void) {
  cpu_set_t first_hart;
  CPU_ZERO(&first_hart);
  CPU_SET(0, &first_hart);
  CHECK(sched_setaffinity(0, sizeof first_hart, &first_hart) == 0);
  pthread_t watcher;
  CHECK(pthread_create(&watcher, NULL, watch, NULL) == 0);
  while (!is_watching) spin_pause();

  roi_begin();
  if (TXC_INSTRUCTION(TXC_TX_BEGIN, 0) == 0) {
    for (int i = 1; i <= kStores; i++) words[i % kWords] = i;
    TXC_INSTRUCTION(TXC_TX_ABORT, 0);
  }
  is_done = 1;
  void* longest = NULL;
  pthread_join(watcher, &longest);
  roi_end();

  for (int i = 0; i < kWords; i++) CHECK(words[i] == 0);
  printf("%ld\n", (long)longest);
  return 0;
}
