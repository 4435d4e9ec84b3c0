// What the C library's allocator needs. Each of its locks is a transaction. So a program's
// transaction may allocate and free, and an abort or a restart undoes that like any other store.
#include <errno.h>
#include <sys/lock.h>
#include <unistd.h>

#include "runtime.h"

extern char __heap_start[];

void* sbrk(ptrdiff_t bytes) {
  static char* end = __heap_start;
  if (bytes > __txc_heap_end - end || bytes < __heap_start - end) {
    errno = ENOMEM;
    return (void*)-1;
  }
  return (end += bytes) - bytes;
}

struct __lock {
  char unused;
} __lock___libc_recursive_mutex;

// It is apart, so that a nested transaction saves no registers.
__attribute__((noinline)) static void begin_outermost(void) { tx_begin(); }

void __retarget_lock_acquire(_LOCK_T lock) {
  (void)lock;
  TXC_BRIDGE(DEPTH) == 0 ? begin_outermost() : (void)TXC_BRIDGE(BEGIN);
}

void __retarget_lock_release(_LOCK_T lock) {
  (void)lock;
  tx_end();
}

void __retarget_lock_init(_LOCK_T* lock) { *lock = NULL; }
void __retarget_lock_close(_LOCK_T lock) { (void)lock; }

#define SAME_AS(function) __attribute__((alias(#function)))
void __retarget_lock_acquire_recursive(_LOCK_T lock) SAME_AS(__retarget_lock_acquire);
void __retarget_lock_release_recursive(_LOCK_T lock) SAME_AS(__retarget_lock_release);
void __retarget_lock_init_recursive(_LOCK_T* lock) SAME_AS(__retarget_lock_init);
void __retarget_lock_close_recursive(_LOCK_T lock) SAME_AS(__retarget_lock_close);
