// POSIX threads, with more of them than harts. It builds for the host too.
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "check.h"

enum { kThreads = 6, kRounds = 5 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static pthread_spinlock_t spin;
static pthread_key_t key;
static long count, spun, turn, keys_made, marks[kThreads];
static atomic_int destroyed, serial, detached;
static atomic_uchar narrow[4];
static __thread int given = 42;
static __thread int zeroed;

static void destroy(void* value) {
  destroyed += *(int*)value;
  free(value);
}

static void make_key(void) {
  keys_made++;
  CHECK(pthread_key_create(&key, destroy) == 0);
}

static void* member(void* argument) {
  const long id = (intptr_t)argument;
  CHECK(given++ == 42 && zeroed++ == 0);
  pthread_once(&once, make_key);
  CHECK(pthread_getspecific(key) == NULL);
  int* own = malloc(sizeof *own);
  *own = 1 << id;
  pthread_setspecific(key, own);

  for (int round = 1; round <= kRounds; round++) {
    pthread_mutex_lock(&mutex);
    count++;
    pthread_mutex_unlock(&mutex);
    pthread_spin_lock(&spin);
    spun++;
    pthread_spin_unlock(&spin);
    narrow[id % 4] += 3;
    marks[id] = round;
    serial += pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD;
    for (int other = 0; other < kThreads; other++) CHECK(marks[other] >= round);
  }

  pthread_mutex_lock(&mutex);
  while (turn != kThreads - 1 - id) pthread_cond_wait(&changed, &mutex);
  printf("%ld ", id);
  turn++;
  pthread_cond_broadcast(&changed);
  pthread_mutex_unlock(&mutex);
  CHECK(pthread_getspecific(key) == own);
  if (id % 2 == 0) pthread_exit((void*)(id * id));
  return (void*)(id * id);
}

static void* loner(void* unused) {
  CHECK(given++ == 42 && zeroed++ == 0);
  pthread_mutex_lock(&mutex);
  detached++;
  pthread_cond_signal(&changed);
  pthread_mutex_unlock(&mutex);
  return unused;
}

static void* last(void* unused) {
  usleep(100000);
  puts("the last thread ends the program");
  return unused;
}

static void check_team(void) {
  pthread_t team[kThreads];
  pthread_barrier_init(&barrier, NULL, kThreads);
  pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE);
  for (intptr_t id = 0; id < kThreads; id++)
    CHECK(pthread_create(&team[id], NULL, member, (void*)id) == 0);
  for (intptr_t id = 0; id < kThreads; id++) {
    void* result;
    CHECK(!pthread_equal(team[id], pthread_self()));
    CHECK(pthread_join(team[id], &result) == 0 && (intptr_t)result == id * id);
  }
  pthread_barrier_destroy(&barrier);
  printf("%ld %ld %ld %d %d %d %d\n", count, spun, keys_made, destroyed, serial, narrow[0],
         narrow[3]);
}

// More of them in all than may exist at once.
static void check_detached(void) {
  pthread_attr_t attr;
  size_t size;
  pthread_attr_init(&attr);
  CHECK(pthread_attr_setstacksize(&attr, 1) == EINVAL);
  CHECK(pthread_attr_setstacksize(&attr, 1 << 18) == 0 &&
        pthread_attr_getstacksize(&attr, &size) == 0 && size == 1 << 18);
  CHECK(pthread_attr_setdetachstate(&attr, PTHREAD_CREATE_DETACHED) == 0);
  pthread_mutex_lock(&mutex);
  for (int made = 1; made <= 70; made++) {
    pthread_t thread;
    CHECK(pthread_create(&thread, &attr, loner, NULL) == 0);
    while (detached < made) pthread_cond_wait(&changed, &mutex);
  }
  pthread_mutex_unlock(&mutex);
  pthread_attr_destroy(&attr);
}

static void check_mutex_types(void) {
  pthread_mutexattr_t attr;
  pthread_mutex_t typed;
  pthread_mutexattr_init(&attr);
  pthread_mutexattr_settype(&attr, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_init(&typed, &attr);
  CHECK(pthread_mutex_lock(&typed) == 0 && pthread_mutex_trylock(&typed) == 0);
  CHECK(pthread_mutex_unlock(&typed) == 0 && pthread_mutex_unlock(&typed) == 0 &&
        pthread_mutex_unlock(&typed) == EPERM);
  pthread_mutexattr_settype(&attr, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init(&typed, &attr);
  CHECK(pthread_mutex_lock(&typed) == 0 && pthread_mutex_lock(&typed) == EDEADLK &&
        pthread_mutex_trylock(&typed) == EBUSY);
}

static void check_timeout(void) {
  struct timeval before, after;
  gettimeofday(&before, NULL);
  const struct timespec deadline = {before.tv_sec + 1, 0};
  pthread_mutex_lock(&mutex);
  while (pthread_cond_timedwait(&changed, &mutex, &deadline) != ETIMEDOUT) continue;
  pthread_mutex_unlock(&mutex);
  gettimeofday(&after, NULL);
  CHECK(after.tv_sec == before.tv_sec + 1);
}

int main(void) {
  check_team();
  check_detached();
  check_mutex_types();
  check_timeout();
  pthread_t thread;
  pthread_create(&thread, NULL, last, NULL);
  pthread_exit(NULL);
}
