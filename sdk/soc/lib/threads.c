// POSIX threads, one on each core. A thread that waits puts its core to sleep.
#include <errno.h>
#include <pthread.h>
#include <stdio.h>

#include "runtime.h"

// The interrupt is cleared before the word is read, so no wake-up is lost. It only ends the WFI,
// and is never taken.
static void sleep_while(const volatile uint32_t* word, uint32_t value) {
  for (TXC_CONTROL(WOKEN) = 1 << soc_core(); *word == value; TXC_CONTROL(WOKEN) = 1 << soc_core()) {
    const uint32_t masked = mask_interrupts();
    CHANGE_CSR(s, mie, 1 << kSoftwareIrq);
    __asm__ volatile("wfi");
    CHANGE_CSR(c, mie, 1 << kSoftwareIrq);
    unmask_interrupts(masked);
  }
  __asm__ volatile("" ::: "memory");
}

static void set_and_wake(volatile uint32_t* word, uint32_t value) {
  __asm__ volatile("" ::: "memory");
  *word = value;
  TXC_CONTROL(WAKE) = ~0U;
}

// ---- Threads

static volatile struct thread {
  OWN_LINE uint32_t is_taken;  // from its creation until it is joined
  uint32_t runs;
  void* (*function)(void*);
  void* value;  // its argument, and then its result
} threads[TXC_MAX_SOC_CORES];

void __txc_serve_threads(void) {
  for (volatile struct thread* thread = &threads[soc_core()];;) {
    sleep_while(&thread->runs, false);
    __txc_reset_thread_data();
    thread->value = thread->function(thread->value);
    __txc_flush_line();
    set_and_wake(&thread->runs, false);
  }
}

int pthread_create(pthread_t* created, const pthread_attr_t* attributes, void* (*function)(void*),
                   void* argument) {
  (void)attributes;
  for (int core = 1; core < soc_cores(); core++) {
    volatile struct thread* thread = &threads[core];
    if (ATOMIC(SWAP, uint32_t, &thread->is_taken, true)) continue;
    *created = core;
    thread->function = function;
    thread->value = argument;
    set_and_wake(&thread->runs, true);
    return 0;
  }
  fputs("pthread_create: no core is free; each thread needs one, and so does main\n", stderr);
  return EAGAIN;
}

int pthread_join(pthread_t core, void** result) {
  if (core == soc_core()) return EDEADLK;
  if (core < 1 || core >= TXC_MAX_SOC_CORES || !threads[core].is_taken) return ESRCH;
  sleep_while(&threads[core].runs, true);
  if (result != NULL) *result = threads[core].value;
  threads[core].is_taken = false;
  return 0;
}

pthread_t pthread_self(void) { return soc_core(); }

// ---- Mutexes

enum { kUnlocked, kLocked, kContended };

int pthread_mutex_init(pthread_mutex_t* mutex, const pthread_mutexattr_t* attributes) {
  (void)attributes;
  mutex->state = kUnlocked;
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t* mutex) { return mutex->state == kUnlocked ? 0 : EBUSY; }

int pthread_mutex_lock(pthread_mutex_t* mutex) {
  if (__sync_bool_compare_and_swap(&mutex->state, kUnlocked, kLocked)) return 0;
  while (ATOMIC(SWAP, uint32_t, &mutex->state, kContended) != kUnlocked)
    sleep_while(&mutex->state, kContended);
  return 0;
}

int pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (ATOMIC(SWAP, uint32_t, &mutex->state, kUnlocked) == kContended) TXC_CONTROL(WAKE) = ~0U;
  return 0;
}

// ---- Barriers

int pthread_barrier_init(pthread_barrier_t* barrier, const pthread_barrierattr_t* attributes,
                         unsigned threads) {
  (void)attributes;
  *barrier = (pthread_barrier_t){.threads = threads};
  return threads == 0 ? EINVAL : 0;
}

int pthread_barrier_destroy(pthread_barrier_t* barrier) {
  return barrier->arrived == 0 ? 0 : EBUSY;
}

int pthread_barrier_wait(pthread_barrier_t* barrier) {
  const uint32_t round = barrier->round;
  if (ATOMIC(ADD, uint32_t, &barrier->arrived, 1) + 1 != barrier->threads) {
    sleep_while(&barrier->round, round);
    return 0;
  }
  barrier->arrived = 0;
  set_and_wake(&barrier->round, round + 1);
  return PTHREAD_BARRIER_SERIAL_THREAD;
}
