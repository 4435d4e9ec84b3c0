// The heap within transactions, one case for each run.
// usage: heap NAME
#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <txcache.h>

#include "check.h"

enum { kThreads = 4, kRounds = 24, kPage = 4096 };

static pthread_barrier_t barrier;
static struct { _Alignas(64) void* blocks[kRounds]; } gifts[kThreads];

static void in_all_threads(void* (*work)(void*)) {
  pthread_t team[kThreads];
  pthread_barrier_init(&barrier, NULL, kThreads);
  for (intptr_t id = 1; id < kThreads; id++)
    CHECK(pthread_create(&team[id], NULL, work, (void*)id) == 0);
  work(NULL);
  for (int id = 1; id < kThreads; id++) pthread_join(team[id], NULL);
}

static void* keep_to_oneself(void* unused) {
  pthread_barrier_wait(&barrier);
  roi_begin();
  void* volatile last = NULL;
  for (int round = 0; round < kRounds; round++) {
    tx_begin();
    free(last);
    last = malloc(round % 2 == 0 ? 40 : 3000);
    tx_end();
  }
  return unused;
}

// Each thread allocates, and frees what its neighbour has allocated before. No data is shared, but
// blocks that lie side by side share lines.
static void* trade(void* argument) {
  const intptr_t id = (intptr_t)argument;
  for (int round = 0; round < kRounds; round++)
    gifts[(id + 1) % kThreads].blocks[round] = malloc(2000);
  pthread_barrier_wait(&barrier);
  roi_begin();
  for (int round = 0; round < kRounds; round++) {
    tx_begin();
    long* volatile block = malloc(round % 2 == 0 ? 40 : 3000);
    block[1] = round;
    free(gifts[id].blocks[round]);
    tx_end();
    CHECK(block[1] == round);
  }
  return NULL;
}

static void touch_first(void) {
  const size_t bytes = 64UL << 30;
  char* sparse = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(sparse != MAP_FAILED);
  roi_begin();
  for (size_t place = 0; place < bytes; place += bytes / 16) {
    tx_begin();
    sparse[place] = (char)(sparse[place + kPage] + 1);
    tx_end();
    CHECK(sparse[place] == 1);
  }
}

// Each attempt frees the same block, and allocates as much as a host has.
static void restart(void) {
  long* volatile kept = malloc(100);
  *kept = 7;
  const long end = TXC_READ_CSR(0xc00) + 300000;
  tx_begin();
  CHECK(*kept == 7);
  free(kept);
  char* volatile block = calloc(1, 40);
  char* volatile huge = malloc(1L << 35);
  CHECK(huge != NULL && block[0] == 0);
  block[0] = huge[0] = 1;
  block = realloc(block, 600);
  if (TXC_READ_CSR(0xc00) < end) tx_restart();
  tx_end();
  CHECK(block[0] == 1);
  free(huge);
  free(block);
  CHECK(mallinfo2().hblkhd == 0);
}

static void refuse(void) {
  volatile size_t huge = SIZE_MAX / 2;
  tx_begin();
  void* volatile refused = malloc(huge);
  void* volatile aligned = aligned_alloc(256, 10);
  tx_end();
  CHECK(refused == NULL && aligned != NULL && (uintptr_t)aligned % 256 == 0);
}

int main(int argc, char** argv) {
  CHECK(argc == 2);
  if (strcmp(argv[1], "keep_to_oneself") == 0) in_all_threads(keep_to_oneself);
  if (strcmp(argv[1], "trade") == 0) in_all_threads(trade);
  if (strcmp(argv[1], "touch_first") == 0) touch_first();
  if (strcmp(argv[1], "restart") == 0) restart(), refuse();
  return 0;
}
