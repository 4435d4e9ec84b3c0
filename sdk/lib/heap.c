// Keeps glibc's allocator out of transactions, where its locks would make them conflict, its frames
// would fill a write buffer, and its system calls would send them to the lock. txcc has the linker
// send each call here first.
//
// In hardware, a transaction takes its blocks from the thread's shelves, which are stocked between
// transactions. If one is empty it aborts, and runs again once there is more. What it frees goes on
// a list until it has committed. An abort undoes both, as it does any stores. An iteration in a VID
// does the same.
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <string.h>

#include "runtime.h"

void* __real_malloc(size_t bytes);
void* __real_calloc(size_t count, size_t size);
void* __real_realloc(void* old, size_t bytes);
void __real_free(void* block);
// Weak, as a program with an allocator of its own may lack them, and must not get glibc's too.
__attribute__((weak)) void* __real_memalign(size_t alignment, size_t bytes);
__attribute__((weak)) void* __real_aligned_alloc(size_t alignment, size_t bytes);
__attribute__((weak)) int __real_posix_memalign(void** block, size_t alignment, size_t bytes);
#pragma weak malloc_usable_size
#pragma weak tx_begin

// The lower shelves have glibc's smallest sizes. The upper have powers of two, from 32 bytes, each
// aligned to its size or to a page.
enum { kSmallShelves = 32, kStep = 16, kLeast = 24, kPage = 4096, kStandingBytes = 64 << 10 };

struct block {
  struct block* next;
};

__thread uint64_t __txc_heap_is_used;  // a bit for each shelf that may be short
__thread bool __txc_iterates;
static __thread struct block* freed;
static __thread struct {
  struct shelf {
    struct block* blocks;
    uint32_t count;
    uint32_t wanted;
  } shelves[kShelves];
} * stock;

// What a transaction that may restart has allocated under the lock. The undo log leaves this alone.
static __thread void** allocated;
static __thread size_t allocated_count;

static bool in_transaction(void) {
  return __txc_iterates || (tx_begin != NULL && TXC_READ_CSR(TXC_CSR_DEPTH) != 0);
}

static bool is_under_lock(void) { return TXC_INSTRUCTION(TXC_TX_PAUSE_LOG, 0) != 0; }

// ---- The shelves

// Or kShelves, if none will do.
static inline long shelf_for(size_t bytes, size_t alignment) {
  if (alignment <= kStep && bytes <= kLeast + kStep * (kSmallShelves - 1))
    return bytes <= kLeast ? 0 : (long)(bytes - kLeast + kStep - 1) / kStep;
  long shelf = kSmallShelves;
  for (size_t size = 32; shelf < kShelves && (size < bytes || size < alignment); size *= 2) shelf++;
  return alignment <= kPage ? shelf : kShelves;
}

static size_t size_on(long shelf) {
  return shelf < kSmallShelves ? (size_t)(kLeast + kStep * shelf) : 32UL << (shelf - kSmallShelves);
}

// Returns false if there is no memory.
static bool fill(long index) {
  struct shelf* shelf = &stock->shelves[index];
  const size_t size = size_on(index);
  for (; shelf->count > shelf->wanted; shelf->count--) {
    struct block* block = shelf->blocks;
    shelf->blocks = block->next;
    __real_free(block);
  }
  // In the order of their allocation, as the program would have got them.
  for (struct block** link = &shelf->blocks; shelf->count < shelf->wanted; shelf->count++) {
    struct block* block = index < kSmallShelves || __real_memalign == NULL
                              ? __real_malloc(size)
                              : __real_memalign(size < kPage ? size : kPage, size);
    if (block == NULL) return false;
    block->next = *link;
    *link = block;
    link = &block->next;
  }
  return true;
}

static void clear_stock(void* unused) {
  (void)unused;
  for (long shelf = 0; shelf < kShelves; shelf++) {
    stock->shelves[shelf].wanted = 0;
    fill(shelf);
  }
  __real_free(stock);
  stock = NULL;
}

static pthread_key_t at_thread_exit;
static void create_key(void) { pthread_key_create(&at_thread_exit, clear_stock); }

bool __txc_heap_restock(long index) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  if (stock == NULL) {
    if ((stock = __real_calloc(1, sizeof *stock)) == NULL) return false;
    pthread_once(&once, create_key);
    pthread_setspecific(at_thread_exit, stock);
  }
  struct shelf* shelf = &stock->shelves[index];
  shelf->wanted = shelf->wanted != 0 ? 2 * shelf->wanted : index < kSmallShelves ? 4 : 1;
  return fill(index);
}

static void forget_allocated(void) {
  __real_free(allocated);
  allocated = NULL;
  allocated_count = 0;
}

static void settle(size_t standing_bytes) {
  const int saved_errno = errno;
  forget_allocated();
  while (freed != NULL) {
    struct block* block = freed;
    freed = block->next;
    __real_free(block);
  }
  for (long shelf = 0; __txc_heap_is_used != 0; shelf++, __txc_heap_is_used >>= 1) {
    if (stock == NULL || __txc_heap_is_used % 2 == 0) continue;
    if (size_on(shelf) > standing_bytes) stock->shelves[shelf].wanted = 0;
    fill(shelf);
  }
  errno = saved_errno;
}

void __txc_heap_commit(void) { settle(kStandingBytes); }
void __txc_heap_iteration_ends(void) { settle(SIZE_MAX); }

void __txc_heap_loop_ends(void) {
  __txc_heap_is_used = UINT64_MAX;
  settle(kStandingBytes);
}

// ---- Under the lock

// Other threads use the allocator meanwhile, so the undo log must not have its stores.
__attribute__((noinline)) static void* allocate_under_lock(size_t bytes, size_t alignment) {
  __txc_heap_is_used |= 1;
  TXC_INSTRUCTION(TXC_TX_PAUSE_LOG, __builtin_frame_address(0));
  void* block = alignment <= kStep ? __real_malloc(bytes) : __real_memalign(alignment, bytes);
  void** longer =
      may_restart() ? __real_realloc(allocated, (allocated_count + 1) * sizeof block) : NULL;
  if (longer != NULL) (allocated = longer)[allocated_count++] = block;
  TXC_INSTRUCTION(TXC_TX_PAUSE_LOG, 0);
  return block;
}

void __txc_heap_restart(void) {
  while (allocated_count > 0) __real_free(allocated[--allocated_count]);
  forget_allocated();
}

// ---- In a transaction

static inline void* allocate(size_t bytes, size_t alignment) {
  if (is_under_lock()) return allocate_under_lock(bytes, alignment);
  const long index = shelf_for(bytes, alignment);
  if (index == kShelves) __builtin_trap();  // to the lock
  if (stock == NULL || stock->shelves[index].count == 0) {
    if (__txc_iterates) mtx_abort(kFirstShelfCode + index);
    TXC_INSTRUCTION(TXC_TX_ABORT, kFirstShelfCode + index);
  }
  struct shelf* shelf = &stock->shelves[index];
  struct block* block = shelf->blocks;
  shelf->blocks = block->next;
  shelf->count--;
  __txc_heap_is_used |= 1UL << index;
  return block;
}

void* __wrap_malloc(size_t bytes) {
  return in_transaction() ? allocate(bytes, kStep) : __real_malloc(bytes);
}

void __wrap_free(void* given) {
  if (!in_transaction() || (!may_restart() && is_under_lock())) return __real_free(given);
  struct block* block = given;
  if (block == NULL) return;
  block->next = freed;
  freed = block;
  __txc_heap_is_used |= 1;
}

void* __wrap_calloc(size_t count, size_t size) {
  if (!in_transaction()) return __real_calloc(count, size);
  size_t bytes;
  void* block = __wrap_malloc(__builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes);
  return block != NULL ? memset(block, 0, bytes) : NULL;
}

void* __wrap_realloc(void* old, size_t bytes) {
  if (!in_transaction()) return __real_realloc(old, bytes);
  if (old == NULL) return __wrap_malloc(bytes);
  const size_t room = malloc_usable_size(old);
  if (bytes != 0 && bytes <= room) return old;
  void* block = bytes == 0 ? NULL : __wrap_malloc(bytes);
  if (block != NULL) memcpy(block, old, room);
  if (block != NULL || bytes == 0) __wrap_free(old);
  return block;
}

void* __wrap_memalign(size_t alignment, size_t bytes) {
  return in_transaction() ? allocate(bytes, alignment) : __real_memalign(alignment, bytes);
}

void* __wrap_aligned_alloc(size_t alignment, size_t bytes) {
  return in_transaction() ? __wrap_memalign(alignment, bytes)
                          : __real_aligned_alloc(alignment, bytes);
}

int __wrap_posix_memalign(void** block, size_t alignment, size_t bytes) {
  if (!in_transaction()) return __real_posix_memalign(block, alignment, bytes);
  if (alignment < sizeof(void*) || (alignment & (alignment - 1)) != 0) return EINVAL;
  void* found = __wrap_memalign(alignment, bytes);
  if (found != NULL) *block = found;
  return found != NULL ? 0 : ENOMEM;
}
