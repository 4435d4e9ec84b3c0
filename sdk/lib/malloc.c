// Each thread has an arena: a free list for each size, and a chunk of fresh zeros. A block goes to
// the arena of the thread that frees it. So threads seldom share anything, and an abort
// undoes an allocation as it does any stores. Only fresh pages take a system call.
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

// The word before a block has its size class. In an aligned block it is minus the way back to the
// block that it was cut from.
typedef long header_t;

enum { kAlignment = 16, kSmall = 1024, kChunk = 4 << 20, kShortestGift = 4 };

// Sizes include the header. They rise by 16 bytes, and from kSmall on by a quarter of a power of
// two.
static long class_of(size_t size) {
  if (size <= kSmall) return (long)((size - 1) / kAlignment);
  const int step = 61 - __builtin_clzl(size - 1);
  return kSmall / kAlignment + 4 * (step - 8) + (long)((size - 1) >> step) - 4;
}

static size_t size_of(long size_class) {
  const long large = size_class - kSmall / kAlignment;
  return large < 0 ? (size_t)(size_class + 1) * kAlignment
                   : (size_t)(5 + large % 4) << (8 + large / 4);
}

static header_t* header_of(void* block) { return (header_t*)block - 1; }

static void* origin_of(void* block) {
  return *header_of(block) < 0 ? (char*)block + *header_of(block) : block;
}

// A list is one word: its length, above the address of its first block. That holds the rest.
static const uint64_t kOneBlock = 1UL << 32;
static uint64_t* first_of(uint64_t list) { return (uint64_t*)(list % kOneBlock); }

// Long lists that threads have given up, each linked to the next through its first header. Else a
// thread that only frees would hoard what another allocates.
static uint64_t depot[kSizeClasses] OWN_LINE;

__attribute__((noinline)) static void give_to_depot(long size_class, uint64_t list) {
  tx_begin();
  *header_of(first_of(list)) = (header_t)depot[size_class];
  depot[size_class] = list;
  tx_end();
}

static uint64_t take_from_depot(long size_class) {
  if (LOAD(&depot[size_class]) == 0) return 0;
  tx_begin();
  const uint64_t list = depot[size_class];
  if (list != 0) {
    depot[size_class] = (uint64_t)*header_of(first_of(list));
    *header_of(first_of(list)) = size_class;
  }
  tx_end();
  return list;
}

// Zeros, from where a header may lie.
static char* map_blocks(size_t bytes) {
  char* pages = map_pages(kAlignment + bytes);
  return pages == NULL ? NULL : pages + kAlignment - sizeof(header_t);
}

static void grow_arena(struct arena* arena) {
  char* chunk = map_blocks(kChunk);
  if (chunk == NULL) return;
  arena->next = chunk;
  arena->end = chunk + kChunk;
}

static bool has_room(const struct arena* arena, size_t size) {
  return size <= (size_t)(arena->end - arena->next);
}

static void* out_of_memory(void) {
  errno = ENOMEM;
  return NULL;
}

static void* make_block(char* place, long size_class) {
  if (place == NULL) return out_of_memory();
  *(header_t*)place = size_class;
  return place + sizeof(header_t);
}

static void* allocate(size_t bytes, bool zeroed) {
  if (bytes > INT32_MAX) return out_of_memory();
  struct arena* arena = &self()->arena;
  const long size_class = class_of(bytes + sizeof(header_t));
  const size_t size = size_of(size_class);
  uint64_t list = arena->free[size_class];
  if (list == 0 && !has_room(arena, size)) list = take_from_depot(size_class);
  if (list != 0) {
    arena->free[size_class] = *first_of(list);
    return zeroed ? memset(first_of(list), 0, bytes) : first_of(list);
  }
  if (!has_room(arena, size) && size <= kChunk / 8) grow_arena(arena);
  if (!has_room(arena, size)) return make_block(map_blocks(size), size_class);
  arena->next += size;
  return make_block(arena->next - size, size_class);
}

STANDARD void* malloc(size_t bytes) { return allocate(bytes, false); }

STANDARD void* calloc(size_t count, size_t size) {
  size_t bytes;
  return __builtin_mul_overflow(count, size, &bytes) ? out_of_memory() : allocate(bytes, true);
}

STANDARD void free(void* given) {
  if (given == NULL) return;
  uint64_t* block = origin_of(given);
  const long size_class = *header_of(block);
  uint64_t* list = &self()->arena.free[size_class];
  const uint64_t length = *list / kOneBlock;
  if (length >= kShortestGift && length * size_of(size_class) >= kChunk) {
    give_to_depot(size_class, *list);
    *list = 0;
  }
  *block = *list;
  *list = (*list / kOneBlock + 1) * kOneBlock + (uintptr_t)block;
}

STANDARD size_t malloc_usable_size(void* given) {
  if (given == NULL) return 0;
  char* block = origin_of(given);
  return size_of(*header_of(block)) - sizeof(header_t) - (size_t)((char*)given - block);
}

STANDARD void* realloc(void* old, size_t bytes) {
  if (old == NULL) return malloc(bytes);
  const size_t room = malloc_usable_size(old);
  if (bytes <= room) return old;
  void* block = malloc(bytes);
  if (block == NULL) return NULL;
  memcpy(block, old, room);
  free(old);
  return block;
}

STANDARD void* memalign(size_t alignment, size_t bytes) {
  if (alignment == 0 || (alignment & (alignment - 1)) != 0) {
    errno = EINVAL;
    return NULL;
  }
  if (bytes > INT32_MAX || alignment > INT32_MAX) return out_of_memory();
  char* block = allocate(bytes + alignment, false);
  const long gap = (long)(-(uintptr_t)block & (alignment - 1));
  if (gap != 0) *header_of(block + gap) = -gap;
  return block + gap;
}

STANDARD void* aligned_alloc(size_t alignment, size_t bytes) { return memalign(alignment, bytes); }

STANDARD int posix_memalign(void** block, size_t alignment, size_t bytes) {
  if (alignment < sizeof(void*)) return EINVAL;
  void* found = memalign(alignment, bytes);
  if (found == NULL) return errno;
  *block = found;
  return 0;
}
