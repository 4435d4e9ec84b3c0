// A fault in one thread, with no handler, ends them all.
#include <pthread.h>
#include <signal.h>

#include "show.h"

static void* store_wildly(void* place) {
  ends_with(128 + SIGSEGV);
  *(volatile int*)place = 1;
  return NULL;
}

int main(void) {
  pthread_t thread;
  REQUIRE(pthread_create(&thread, NULL, store_wildly, address(8)) == 0);
  SHOW_ERROR(pthread_join(thread, NULL));
}
