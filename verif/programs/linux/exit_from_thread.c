// The process outlives its first thread. exit() ends a thread that is blocked, and only the low
// byte of the status counts.
#include <pthread.h>
#include <stdlib.h>

#include "show.h"

static pthread_t first;

static void announce(void) { ends_with(42); }

static void* block(void* unused) {
  pause();
  return unused;
}

static void* outlive(void* unused) {
  void* result = unused;
  SHOW_ERROR(pthread_join(first, &result));
  SHOW(result);
  exit(256 + 42);
}

int main(void) {
  atexit(announce);
  first = pthread_self();
  pthread_t thread;
  REQUIRE(pthread_create(&thread, NULL, block, NULL) == 0);
  REQUIRE(pthread_create(&thread, NULL, outlive, NULL) == 0);
  pthread_exit(address(7));
}
