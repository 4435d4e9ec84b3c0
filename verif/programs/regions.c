// Regions of interest, one case for each run.
// usage: regions NAME
#include <pthread.h>
#include <string.h>
#include <txcache.h>

#include "check.h"

enum { kWorkers = 3, kWords = 1024, kRounds = 4 };

static volatile long words[kWords];
static volatile long counter __attribute__((aligned(64)));
static volatile int stops __attribute__((aligned(64)));

static void spend(long rounds) {
  while (rounds-- > 0) __asm__ volatile("");
}

static void* count_until_stopped(void* unused) {
  long own = 0;
  for (; !stops; own++) {
    tx_begin();
    counter++;
    spend(50);
    tx_end();
  }
  return (char*)unused + own;
}

// The same words change with the RTL and without, and other threads are in transactions at each
// change between the two.
static void alternate(void) {
  pthread_t workers[kWorkers];
  for (int id = 0; id < kWorkers; id++)
    CHECK(pthread_create(&workers[id], NULL, count_until_stopped, NULL) == 0);
  for (int round = 0; round < kRounds; round++) {
    roi_begin();
    for (int word = 0; word < kWords; word += 7) words[word] += word;
    roi_end();
    for (int word = 0; word < kWords; word++) words[word]++;
    spend(500000);
  }
  stops = 1;
  for (int id = 0; id < kWorkers; id++) {
    void* own;
    pthread_join(workers[id], &own);
    tx_begin();
    counter -= (long)own;
    tx_end();
  }
  CHECK(counter == 0);
  for (int word = 0; word < kWords; word++)
    CHECK(words[word] == kRounds * (word % 7 == 0 ? word + 1 : 1));
}

// Each reads five lines, and writes three of them. The lock and the runtime's stack add up to
// three.
static void measure_sets(void) {
  roi_begin();
  for (int round = 0; round < 5; round++) {
    tx_begin();
    for (int line = 0; line < 3; line++) words[8 * line] += words[8 * (3 + line % 2)];
    spend(150);
    tx_end();
  }
  roi_end();
}

static void never_commit(void) {
  puts("begun");
  for (tx_begin();;) counter++;
}

// One transaction has too many blocks for the write buffer, and one too many lines for a set.
static void overflow(void) {
  static volatile char spread[8][2048];
  tx_begin();
  for (int block = 0; block < 33; block++) spread[0][32 * block] = 1;
  tx_end();
  tx_begin();
  for (int line = 0; line < 8; line++) (void)spread[line][0];
  tx_end();
}

int main(int argc, char** argv) {
  CHECK(argc == 2);
  if (strcmp(argv[1], "alternate") == 0) alternate();
  if (strcmp(argv[1], "measure_sets") == 0) measure_sets();
  if (strcmp(argv[1], "never_commit") == 0) never_commit();
  if (strcmp(argv[1], "overflow") == 0) overflow();
  return 0;
}
