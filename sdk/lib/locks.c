// Mutexes, spin locks, condition variables and barriers. A waiter spins a little before it sleeps.
#include <limits.h>

#include "runtime.h"

enum { kUnlocked, kLocked, kContended };
enum { kSpins = 50 };

// For the objects that are just zeros, and need no destruction.
#define PLAIN_OBJECT(name)                                \
  int pthread_##name##_init(pthread_##name##_t* object) { \
    *object = (pthread_##name##_t){0};                    \
    return 0;                                             \
  }                                                       \
  int pthread_##name##_destroy(pthread_##name##_t* object) { return object != NULL ? 0 : EINVAL; }

PLAIN_OBJECT(mutexattr)
PLAIN_OBJECT(condattr)
PLAIN_OBJECT(barrierattr)

// ---- Mutexes

int pthread_mutexattr_settype(pthread_mutexattr_t* attr, int type) {
  if (type < PTHREAD_MUTEX_NORMAL || type > PTHREAD_MUTEX_ERRORCHECK) return EINVAL;
  attr->type = type;
  return 0;
}

int pthread_mutexattr_gettype(const pthread_mutexattr_t* attr, int* type) {
  *type = attr->type;
  return 0;
}

int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attr) {
  *mutex = (pthread_mutex_t){.type = attr != NULL ? attr->type : PTHREAD_MUTEX_NORMAL};
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t* mutex) {
  return LOAD(&mutex->state) == kUnlocked ? 0 : EBUSY;
}

static bool is_own(const pthread_mutex_t* mutex) {
  return mutex->type != PTHREAD_MUTEX_NORMAL && LOAD(&mutex->owner) == self();
}

static int take(pthread_mutex_t* mutex) {
  if (mutex->type != PTHREAD_MUTEX_NORMAL) {
    mutex->owner = self();
    mutex->depth++;
  }
  return 0;
}

int pthread_mutex_trylock(pthread_mutex_t* mutex) {
  if (is_own(mutex)) return mutex->type == PTHREAD_MUTEX_RECURSIVE ? take(mutex) : EBUSY;
  const bool is_free = LOAD(&mutex->state) == kUnlocked;
  return is_free && __sync_bool_compare_and_swap(&mutex->state, kUnlocked, kLocked) ? take(mutex)
                                                                                    : EBUSY;
}

int pthread_mutex_lock(pthread_mutex_t* mutex) {
  if (mutex->type == PTHREAD_MUTEX_ERRORCHECK && is_own(mutex)) return EDEADLK;
  for (int spin = 0; spin < kSpins; spin++) {
    if (pthread_mutex_trylock(mutex) == 0) return 0;
  }
  while (SWAP(&mutex->state, kContended) != kUnlocked)
    sleep_while(&mutex->state, kContended, kNoDeadline);
  return take(mutex);
}

int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (mutex->type != PTHREAD_MUTEX_NORMAL) {
    if (!is_own(mutex)) return EPERM;
    if (--mutex->depth > 0) return 0;
    mutex->owner = NULL;
  }
  if (SWAP(&mutex->state, kUnlocked) == kContended) wake(&mutex->state, 1);
  return 0;
}

// ---- Spin locks

int pthread_spin_init(pthread_spinlock_t* lock, int shared) {
  (void)shared;
  return pthread_spin_unlock(lock);
}

int pthread_spin_destroy(pthread_spinlock_t* lock) { return LOAD(lock) == kUnlocked ? 0 : EBUSY; }
int pthread_spin_trylock(pthread_spinlock_t* lock) {
  return LOAD(lock) == kUnlocked && SWAP(lock, kLocked) == kUnlocked ? 0 : EBUSY;
}

int pthread_spin_lock(pthread_spinlock_t* lock) {
  while (pthread_spin_trylock(lock) != 0) spin_pause();
  return 0;
}

int pthread_spin_unlock(pthread_spinlock_t* lock) {
  SWAP(lock, kUnlocked);
  return 0;
}

// ---- Condition variables

int pthread_cond_init(pthread_cond_t* cond, const pthread_condattr_t* attr) {
  (void)attr;
  *cond = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
  return 0;
}

// Those that have been woken must be gone before the memory is reused.
int pthread_cond_destroy(pthread_cond_t* cond) {
  while (LOAD(&cond->waiters) != 0) spin_pause();
  return 0;
}

static int await_signal(pthread_cond_t* cond, pthread_mutex_t* mutex, long deadline) {
  ADD(&cond->waiters, 1);
  const int signals = LOAD(&cond->signals);
  const int error = pthread_mutex_unlock(mutex);
  const bool in_time = error == 0 && sleep_while(&cond->signals, signals, deadline);
  ADD(&cond->waiters, -1);
  if (error != 0) return error;
  pthread_mutex_lock(mutex);
  return in_time ? 0 : ETIMEDOUT;
}

int pthread_cond_wait(pthread_cond_t* cond, pthread_mutex_t* mutex) {
  return await_signal(cond, mutex, kNoDeadline);
}

int pthread_cond_timedwait(pthread_cond_t* cond, pthread_mutex_t* mutex,
                           const struct timespec* deadline) {
  const long seconds = deadline->tv_sec - kStartDate;
  if (seconds >= LONG_MAX / kSecond) return await_signal(cond, mutex, kNoDeadline);
  return await_signal(cond, mutex, seconds < 0 ? 0 : seconds * kSecond + deadline->tv_nsec);
}

static int signal_some(pthread_cond_t* cond, long most) {
  if (__atomic_load_n(&cond->waiters, __ATOMIC_SEQ_CST) == 0) return 0;
  ADD(&cond->signals, 1);
  wake(&cond->signals, most);
  return 0;
}

int pthread_cond_signal(pthread_cond_t* cond) { return signal_some(cond, 1); }
int pthread_cond_broadcast(pthread_cond_t* cond) { return signal_some(cond, LONG_MAX); }

// ---- Barriers

int pthread_barrier_init(pthread_barrier_t* barrier, const pthread_barrierattr_t* attr,
                         unsigned count) {
  (void)attr;
  *barrier = (pthread_barrier_t){.count = count};
  return count == 0 ? EINVAL : 0;
}

int pthread_barrier_destroy(pthread_barrier_t* barrier) {
  while (LOAD(&barrier->leaving) != 0) spin_pause();
  return 0;
}

int pthread_barrier_wait(pthread_barrier_t* barrier) {
  const int round = __atomic_load_n(&barrier->round, __ATOMIC_ACQUIRE);
  if (ADD(&barrier->arrived, 1) + 1 < barrier->count) {
    for (int spin = 0; __atomic_load_n(&barrier->round, __ATOMIC_ACQUIRE) == round; spin++) {
      if (spin >= kSpins) sleep_while(&barrier->round, round, kNoDeadline);
    }
    ADD(&barrier->leaving, -1);
    return 0;
  }
  barrier->arrived = 0;
  ADD(&barrier->leaving, barrier->count - 1);
  ADD(&barrier->round, 1);
  wake(&barrier->round, LONG_MAX);
  return PTHREAD_BARRIER_SERIAL_THREAD;
}
