// POSIX threads for the reference SoC, where each thread has a core to itself. Attributes are
// ignored.
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef int pthread_t;  // the thread's core
typedef struct pthread_attr pthread_attr_t;

// Fails with EAGAIN if every core has a thread that has not been joined.
int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*function)(void*),
                   void* argument);
int pthread_join(pthread_t thread, void** result);
pthread_t pthread_self(void);

typedef struct {
  uint32_t state;
} pthread_mutex_t;
typedef struct pthread_mutexattr pthread_mutexattr_t;
#define PTHREAD_MUTEX_INITIALIZER \
  { 0 }

int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes);
int pthread_mutex_destroy(pthread_mutex_t* mutex);
int pthread_mutex_lock(pthread_mutex_t* mutex);
int pthread_mutex_unlock(pthread_mutex_t* mutex);

typedef struct {
  uint32_t threads;
  uint32_t arrived;
  uint32_t round;
} pthread_barrier_t;
typedef struct pthread_barrierattr pthread_barrierattr_t;
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

int pthread_barrier_init(pthread_barrier_t* barrier, const pthread_barrierattr_t* attributes,
                         unsigned threads);
int pthread_barrier_destroy(pthread_barrier_t* barrier);
int pthread_barrier_wait(pthread_barrier_t* barrier);

#ifdef __cplusplus
}
#endif
