// What the parts of the runtime share.
#pragma once

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <txcache.h>

// A program may have a function of its own by such a name.
#define STANDARD __attribute__((weak))
#define OWN_LINE __attribute__((aligned(64)))

#define LOAD(place) __atomic_load_n(place, __ATOMIC_RELAXED)
#define SWAP(place, value) __atomic_exchange_n(place, value, __ATOMIC_SEQ_CST)
#define ADD(place, value) __atomic_fetch_add(place, value, __ATOMIC_SEQ_CST)

enum { kSizeClasses = 160 };

struct arena {
  char* next;  // of the zeros that it has left
  char* end;
  uint64_t free[kSizeClasses];
};

// It lies between a thread's stack and its thread-local variables. A later thread reuses all three.
struct __txc_thread {
  struct __txc_thread* next;
  size_t stack_size;
  int is_running;  // the kernel clears it
  int is_wanted;   // by a join
  bool has_been_used;
  void* (*start)(void*);
  void* argument;
  void* result;
  char* speculative_stack;
  struct arena arena OWN_LINE;
};

static inline pthread_t self(void) { return (pthread_t)__builtin_thread_pointer() - 1; }

static inline long system_call(long number, long first, long second, long third) {
  register long a0 __asm__("a0") = first;
  register long a1 __asm__("a1") = second;
  register long a2 __asm__("a2") = third;
  register long a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
  return a0;
}

static inline long setting(enum txc_setting which) {
  return system_call(TXC_SYS_SETTING, which, 0, 0);
}

// Zeros, or null.
static inline char* map_pages(size_t bytes) {
  const long addr = system_call(TXC_SYS_MAP, (long)bytes, 0, 0);
  return addr < 0 ? NULL : (char*)addr;
}

// A cycle is a nanosecond, and the program starts at a fixed date.
static const long kSecond = 1000000000;
static const long kStartDate = 1000000000;
static const long kNoDeadline = -1;
static inline long now(void) { return TXC_READ_CSR(0xc01); }

// Returns false if the deadline has passed. It may return early.
static inline bool sleep_while(int* word, int value, long deadline) {
  return system_call(TXC_SYS_SLEEP, (long)word, value, deadline) == 0;
}
static inline void wake(int* word, long most) { system_call(TXC_SYS_WAKE, (long)word, most, 0); }

static void grow_arena(struct arena* arena);
static void prepare_transactions(void);
static void destroy_key_values(void);
