// The ways in which threads wait for each other. QEMU has no robust mutexes.
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdint.h>

#include "show.h"

enum { kThreads = 4, kRounds = 20 };

static pthread_mutex_t mutex;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spinlock;
static pthread_barrier_t barrier;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static sem_t semaphore;
static volatile long total;

// Gives the sum of what the threads return.
static long run(int count, long (*body)(long)) {
  pthread_t threads[kThreads];
  total = 0;
  for (long id = 0; id < count; ++id)
    REQUIRE(pthread_create(&threads[id], NULL, (void* (*)(void*))(void*)body, (void*)id) == 0);
  long sum = 0;
  for (int id = 0; id < count; ++id) {
    void* result;
    REQUIRE(pthread_join(threads[id], &result) == 0);
    sum += (long)result;
  }
  return sum;
}

// It loses counts unless a lock is held.
static void count_slowly(void) {
  const long before = total;
  if (before % 8 == 0) sched_yield();
  total = before + 1;
}

static long with_mutex(long id) {
  for (int round = 0; round < kRounds; ++round) {
    pthread_mutex_lock(&mutex);
    count_slowly();
    pthread_mutex_unlock(&mutex);
  }
  return id;
}

static long with_spinlock(long id) {
  for (int round = 0; round < kRounds; ++round) {
    pthread_spin_lock(&spinlock);
    ++total;
    pthread_spin_unlock(&spinlock);
  }
  return id;
}

static long with_semaphore(long id) {
  for (int round = 0; round < kRounds; ++round) {
    sem_wait(&semaphore);
    count_slowly();
    sem_post(&semaphore);
  }
  return id;
}

// Odd threads write. A reader must never see an odd total.
static long with_rwlock(long id) {
  long torn = 0;
  for (int round = 0; round < kRounds; ++round) {
    if (id % 2) {
      pthread_rwlock_wrlock(&rwlock);
      ++total;
      sched_yield();
      ++total;
    } else {
      pthread_rwlock_rdlock(&rwlock);
      torn += total % 2;
    }
    pthread_rwlock_unlock(&rwlock);
  }
  return torn;
}

static long take_turns(long id) {
  long turns = 0;
  pthread_mutex_lock(&mutex);
  for (int round = 0; round < 5; ++round) {
    while (total % kThreads != id) pthread_cond_wait(&changed, &mutex);
    turns += total++ * id;
    pthread_cond_broadcast(&changed);
  }
  pthread_mutex_unlock(&mutex);
  return turns;
}

static long meet(long id) {
  long led = 0;
  for (int round = 0; round < 5; ++round) {
    if (id == round % kThreads) ++total;
    led += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
    REQUIRE(total == round + 1);
    pthread_barrier_wait(&barrier);
  }
  return led;
}

static long call_once(long id) { return id + pthread_once(&once, count_slowly); }
static long unlock_anothers(long id) { return id + pthread_mutex_unlock(&mutex); }

// Neighbours in one word, each of which wraps around.
static struct {
  _Alignas(4) uint8_t bytes[2];
  uint16_t half;
} narrow;

static long add_narrowly(long id) {
  for (int round = 0; round < 100; ++round) {
    __atomic_fetch_add(&narrow.bytes[id % 2], 3 + id, __ATOMIC_SEQ_CST);
    uint16_t seen = 0;
    while (!__atomic_compare_exchange_n(&narrow.half, &seen, seen + 999, 1, __ATOMIC_SEQ_CST,
                                        __ATOMIC_RELAXED))
      continue;
  }
  return id;
}

static void use_mutex(int type) {
  print_number("mutex type ", type);
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, type);
  // A shared one makes other futex calls.
  if (type == PTHREAD_MUTEX_ERRORCHECK)
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  pthread_mutex_init(&mutex, &attributes);
  SHOW((run(kThreads, with_mutex), total));
  SHOW_ERROR(pthread_mutex_lock(&mutex));
  SHOW_ERROR(pthread_mutex_trylock(&mutex));
  if (type == PTHREAD_MUTEX_ERRORCHECK) {
    SHOW_ERROR(pthread_mutex_lock(&mutex));
    SHOW_ERROR(run(1, unlock_anothers));
  }
  if (type == PTHREAD_MUTEX_RECURSIVE) SHOW_ERROR(pthread_mutex_unlock(&mutex));
  SHOW_ERROR(pthread_mutex_unlock(&mutex));
  SHOW_ERROR(pthread_mutex_destroy(&mutex));
}

int main(void) {
  use_mutex(PTHREAD_MUTEX_NORMAL);
  use_mutex(PTHREAD_MUTEX_RECURSIVE);
  use_mutex(PTHREAD_MUTEX_ERRORCHECK);
  use_mutex(PTHREAD_MUTEX_ADAPTIVE_NP);
  pthread_mutex_init(&mutex, NULL);
  pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE);
  pthread_barrier_init(&barrier, NULL, kThreads);
  sem_init(&semaphore, 0, 1);
  SHOW((run(kThreads, with_spinlock), total));
  SHOW((run(kThreads, with_semaphore), total));
  SHOW(run(kThreads, with_rwlock));
  SHOW(total);
  SHOW(run(kThreads, take_turns));
  SHOW(run(kThreads, meet));
  SHOW((run(kThreads, call_once), total));
  run(kThreads, add_narrowly);
  SHOW(narrow.bytes[0]);
  SHOW(narrow.bytes[1]);
  SHOW(narrow.half);
  return ends_with(0);
}
