// Four threads share a barrier of two, and each pair has one serial thread.
#include <pthread.h>
#include <stdio.h>

enum { kThreads = 4, kWaits = 400 };
static pthread_barrier_t barrier;
static int tickets, serial;

static void* work(void* unused) {
  while (__atomic_fetch_add(&tickets, 1, __ATOMIC_SEQ_CST) < kWaits) {
    if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD)
      __atomic_fetch_add(&serial, 1, __ATOMIC_SEQ_CST);
  }
  return unused;
}

int main(void) {
  pthread_t threads[kThreads];
  pthread_barrier_init(&barrier, NULL, 2);
  for (int i = 0; i < kThreads; i++) pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < kThreads; i++) pthread_join(threads[i], NULL);
  printf("%d serial threads, and %d is right\n", serial, kWaits / 2);
  return serial != kWaits / 2;
}
