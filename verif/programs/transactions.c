// What txcache.h promises of a transaction, on any protocol.
#include <malloc.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>
#include <txcache.h>

#include "check.h"

enum { kThreads = 3, kRounds = 6, kLarge = 80 };

static struct item {
  struct item* next;
  long owner;
} * items;
static long turn, restarted, printed, large[kLarge];

static void* member(void* argument) {
  const long id = (intptr_t)argument;
  for (int round = 0; round < kRounds; round++) {
    // A restart undoes memory, the stack, the heap and registers, from within a nest.
    volatile long on_stack = 0;
    long in_register = 0;
    tx_begin();
    struct item* item = malloc(sizeof *item);
    *item = (struct item){items, id};
    items = item;
    restarted++, on_stack++, in_register++;
    tx_begin();
    if (turn % kThreads != id) tx_restart();
    tx_end();
    turn++;
    tx_end();
    CHECK(on_stack == 1 && in_register == 1);
  }

  // Too large for a write buffer; and then with system calls, for output and for more heap.
  tx_begin();
  for (int i = 0; i < kLarge; i++) large[i] += i;
  tx_end();
  tx_begin();
  printf("%ld ", printed++);
  char* volatile block = malloc(4 << 20);
  block[(4 << 20) - 1] = 1;
  free(block);
  tx_end();
  return NULL;
}

static void check_heap(void) {
  for (size_t size = 0; size < 1 << 24; size = size * 3 + 1) {
    char* one = malloc(size);
    char* other = aligned_alloc(256, size);
    CHECK((uintptr_t)one % 16 == 0 && (uintptr_t)other % 256 == 0);
    CHECK(malloc_usable_size(one) >= size && malloc_usable_size(other) >= size);
    CHECK(one + malloc_usable_size(one) <= other || other + malloc_usable_size(other) <= one);
    free(other);
    free(one);
  }
  char* volatile used = strdup("not zeros");
  free(used);
  char* volatile zeroed = calloc(10, 1);
  CHECK(zeroed[0] == 0 && zeroed[8] == 0);
  volatile size_t huge = SIZE_MAX / 2;
  void* volatile refused = malloc(huge);
  CHECK(refused == NULL);
  refused = calloc(huge, 4);
  CHECK(refused == NULL);
}

int main(void) {
  pthread_t team[kThreads];
  for (intptr_t id = 0; id < kThreads; id++)
    CHECK(pthread_create(&team[id], NULL, member, (void*)id) == 0);
  roi_begin();
  for (int id = 0; id < kThreads; id++) pthread_join(team[id], NULL);
  roi_end();

  CHECK(restarted == kThreads * kRounds);
  for (; items != NULL; items = items->next) CHECK(items->owner == --turn % kThreads);
  CHECK(turn == 0 && large[kLarge - 1] == kThreads * (kLarge - 1));
  check_heap();
  puts("ok");
  return 0;
}
