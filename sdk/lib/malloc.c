// Each thread has an arena: a free list for each size, and a chunk of fresh zeros. A block goes to
// the arena of the thread that frees it. So threads share nothing and need no lock, and an abort
// undoes an allocation as it does any stores. Only a new chunk takes a system call.
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "runtime.h"

// The word before a block has its size class. In an aligned block it is minus the way back to the
// block that it was cut from.
typedef long header_t;

enum { kAlignment = 16, kSmall = 1024, kFirstChunk = 1 << 20, kLargestChunk = 16 << 20 };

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

static bool grow_arena(struct arena* arena, size_t bytes) {
  size_t chunk = arena->chunk == 0 ? kFirstChunk : 2 * arena->chunk;
  if (chunk > kLargestChunk) chunk = kLargestChunk;
  char* pages = map_pages(kAlignment + bytes + chunk);
  if (pages == NULL) return false;
  arena->chunk = chunk;
  arena->next = pages + kAlignment - sizeof(header_t);
  arena->end = arena->next + bytes + chunk;
  return true;
}

static void* out_of_memory(void) {
  errno = ENOMEM;
  return NULL;
}

static void* allocate(size_t bytes, bool zeroed) {
  if (bytes > INT32_MAX) return out_of_memory();
  struct arena* arena = &self()->arena;
  const long size_class = class_of(bytes + sizeof(header_t));
  void** block = arena->free[size_class];
  if (block != NULL) {
    arena->free[size_class] = *block;
    return zeroed ? memset(block, 0, bytes) : block;
  }
  const size_t size = size_of(size_class);
  if (size > (size_t)(arena->end - arena->next) && !grow_arena(arena, size)) return out_of_memory();
  header_t* header = (header_t*)arena->next;
  arena->next += size;
  *header = size_class;
  return header + 1;
}

STANDARD void* malloc(size_t bytes) { return allocate(bytes, false); }

STANDARD void* calloc(size_t count, size_t size) {
  size_t bytes;
  return __builtin_mul_overflow(count, size, &bytes) ? out_of_memory() : allocate(bytes, true);
}

STANDARD void free(void* given) {
  if (given == NULL) return;
  void** block = origin_of(given);
  void** list = &self()->arena.free[*header_of(block)];
  *block = *list;
  *list = block;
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
