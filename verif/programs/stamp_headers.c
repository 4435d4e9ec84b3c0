// Uses simapi.h and tmapi.h as STAMP does. Thread 0 reads a word in a long transaction, and with an
// argument releases it; meanwhile thread 1 changes the word.
#include <pthread.h>
#include <simapi.h>
#include <tmapi.h>

#include "check.h"

static volatile long word __attribute__((aligned(64)));
static long start __attribute__((aligned(64)));

static void wait_until(long cycle) {
  while (TXC_READ_CSR(0xc00) < start + cycle) continue;
}

static void* change_word(void* unused) {
  wait_until(60000);
  word = 1;
  return unused;
}

void mainX(int argc, const char** argv, const char** envp) {
  CHECK(argv[argc] == NULL && envp[0] == NULL && inSimulation);
  goto_real();
  Sim_Print1("%ld threads\n", Sim_GetNumCpus());
  pthread_t other;
  start = TXC_READ_CSR(0xc00);
  CHECK(pthread_create(&other, NULL, change_word, NULL) == 0);
  goto_sim();
  TM_BeginClosed();
  const long seen = word;
  if (argc > 1) TM_Release(&word);
  wait_until(70000);
  if (seen > 1) _TM_Abort();
  TM_EndClosed();
  goto_real();
  pthread_join(other, NULL);
  Sim_Print1("saw %ld\n", seen);
}
