// What a restart under the lock must undo, and must leave alone. One case for each run.
// usage: restarts NAME
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <txcache.h>

#include "check.h"

static volatile long given[6] = {1, 2, 3, 4, 5, 6};
static volatile int ticks, is_done;

__attribute__((noinline)) static long ask_kernel_for_time(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_nsec;
}

// The kernel stores where tx_begin() has saved these registers.
static void call_kernel(void) {
  const long end = ask_kernel_for_time() + 5000;
  const long a = given[0], b = given[1], c = given[2], d = given[3], e = given[4], f = given[5];
  tx_begin();
  if (ask_kernel_for_time() < end) tx_restart();
  tx_end();
  CHECK(a == 1 && b == 2 && c == 3 && d == 4 && e == 5 && f == 6);
}

static void tick(int signal) { ticks += signal == SIGALRM; }

static void take_signal(void) {
  signal(SIGALRM, tick);
  const long end = TXC_READ_CSR(0xc01) + 30000;
  CHECK(setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {0, 10}}, NULL) == 0);
  tx_begin();
  for (int i = 0; i < 2000; i++) __asm__ volatile("");
  if (TXC_READ_CSR(0xc01) < end) tx_restart();
  tx_end();
  CHECK(ticks == 1);
}

static void* draw_until_done(void* unused) {
  while (!is_done) {
    for (int left = rand() % 100; left > 0; left--) __asm__ volatile("");
  }
  return unused;
}

static void draw(void) {
  pthread_t other;
  CHECK(pthread_create(&other, NULL, draw_until_done, NULL) == 0);
  for (int round = 0; round < 30; round++) {
    const long end = TXC_READ_CSR(0xc01) + 3000;
    tx_begin();
    if (rand() >= 0 && TXC_READ_CSR(0xc01) < end) tx_restart();
    tx_end();
  }
  is_done = 1;
  pthread_join(other, NULL);
}

int main(int argc, char** argv) {
  CHECK(argc == 2);
  if (strcmp(argv[1], "call_kernel") == 0) call_kernel();
  if (strcmp(argv[1], "take_signal") == 0) take_signal();
  if (strcmp(argv[1], "draw") == 0) draw();
  return 0;
}
