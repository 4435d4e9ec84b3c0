// How threads start and end, what each has to itself, and raw futexes.
#include <fenv.h>
#include <linux/futex.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <sys/syscall.h>

#include "show.h"

enum { kOthers = 15 };

static __thread long own = 5, own_zero;
static pthread_key_t key;
static pthread_barrier_t all_alive;
static sem_t done;
static long destroyed;
static int words[2];

static pthread_t start(void* (*body)(void*), long argument) {
  pthread_t thread;
  REQUIRE(pthread_create(&thread, NULL, body, (void*)argument) == 0);
  return thread;
}

static long join(pthread_t thread) {
  void* result;
  REQUIRE(pthread_join(thread, &result) == 0);
  return (long)result;
}

static void destroy(void* value) { __atomic_fetch_add(&destroyed, (long)value, __ATOMIC_RELAXED); }

static void* use_own(void* id) {
  REQUIRE(gettid() != getpid() && fegetround() == FE_UPWARD);
  own += (long)id + own_zero++;
  pthread_setspecific(key, id);
  fesetround((long)id % 2 ? FE_DOWNWARD : FE_TOWARDZERO);
  pthread_barrier_wait(&all_alive);
  REQUIRE(fegetround() == ((long)id % 2 ? FE_DOWNWARD : FE_TOWARDZERO));
  return (void*)own;
}

static void keep_apart(void) {
  own = 1000;
  fesetround(FE_UPWARD);
  pthread_key_create(&key, destroy);
  pthread_barrier_init(&all_alive, NULL, kOthers);
  pthread_t threads[kOthers];
  for (int id = 0; id < kOthers; ++id) threads[id] = start(use_own, id);
  long sum = 0;
  for (int id = 0; id < kOthers; ++id) sum += join(threads[id]);
  SHOW(sum);
  SHOW(own);
  SHOW(destroyed);
  SHOW(fegetround() == FE_UPWARD);
  SHOW(gettid() == getpid());
}

static void post(void* semaphore) { sem_post(semaphore); }

static void* post_and_end(void* result) {
  post(&done);
  return result;
}

static void* block(void* in_read) {
  pthread_cleanup_push(post, &done);
  sem_t never;
  int ends[2];
  REQUIRE(sem_init(&never, 0, 0) == 0 && pipe(ends) == 0);
  post(&done);
  SHOW(in_read ? read(ends[0], words, 1) : sem_wait(&never));
  pthread_cleanup_pop(0);
  return NULL;
}

static void cancel(long in_read) {
  const pthread_t thread = start(block, in_read);
  sem_wait(&done);
  SHOW_ERROR(pthread_tryjoin_np(thread, NULL));
  SHOW_ERROR(pthread_cancel(thread));
  SHOW(join(thread) == (long)PTHREAD_CANCELED);
  SHOW(sem_trywait(&done));
}

static long futex(void* word, int operation, int value, const void* limit, void* other, int third) {
  return syscall(SYS_futex, word, operation, value, limit, other, third);
}

static void* wait_for_bit_1(void* unused) {
  REQUIRE(futex(words, FUTEX_WAIT_BITSET_PRIVATE, 0, NULL, NULL, 2) == 0);
  return unused;
}

static void use_futexes(void) {
  SHOW(futex(words, FUTEX_WAIT_PRIVATE, 1, NULL, NULL, 0));
  SHOW(futex(words, FUTEX_WAIT, 0, &(struct timespec){0, 10000}, NULL, 0));
  SHOW(futex(words, FUTEX_WAIT, 0, &(struct timespec){0, -1}, NULL, 0));
  SHOW(futex((char*)words + 1, FUTEX_WAIT, 0, NULL, NULL, 0));
  SHOW(futex(address(8), FUTEX_WAIT, 0, NULL, NULL, 0));
  SHOW(futex(words, FUTEX_WAIT_BITSET, 0, NULL, NULL, 0));
  SHOW(futex(words, FUTEX_WAKE, 1, NULL, NULL, 0));
  SHOW(futex(words, FUTEX_CMP_REQUEUE, 1, address(1), words + 1, 9));
  SHOW(futex(words, 77, 0, NULL, NULL, 0));

  // Once the waiter can be moved to the second word, it is known to sleep.
  const pthread_t waiter = start(wait_for_bit_1, 0);
  long moved;
  while ((moved = futex(words, FUTEX_CMP_REQUEUE_PRIVATE, 0, address(1), words + 1, 0)) == 0)
    sched_yield();
  SHOW(moved);
  SHOW(futex(words, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0));
  SHOW(futex(words + 1, FUTEX_WAKE_BITSET_PRIVATE, 1, NULL, NULL, 1));
  SHOW(futex(words + 1, FUTEX_WAKE_BITSET_PRIVATE, 9, NULL, NULL, 6));
  join(waiter);
}

int main(void) {
  sem_init(&done, 0, 0);
  keep_apart();
  // More threads in all than are ever alive at once.
  long sum = 0;
  for (int id = 0; id < 20; ++id) {
    sum += join(start(post_and_end, id));
    sem_wait(&done);
  }
  SHOW(sum);
  SHOW_ERROR(pthread_detach(start(post_and_end, 0)));
  SHOW(sem_wait(&done));
  cancel(0);
  cancel(1);
  use_futexes();
  return ends_with(0);
}
