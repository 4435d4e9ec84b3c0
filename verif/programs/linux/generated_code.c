// Code that is written at run time, and then replaced.
#include <stdint.h>
#include <sys/mman.h>

#include "show.h"

// li a0, number; ret
static void emit(char* place, uint32_t number) {
  const uint32_t code[] = {number << 20 | 0x513, 0x8067};
  memcpy(place, code, sizeof code);
  __builtin___clear_cache(place, place + sizeof code);
}

static long call(char* place) { return ((long (*)(void))place)(); }

static char* map(void* place, int protection) {
  const int flags = MAP_PRIVATE | MAP_ANONYMOUS | (place ? MAP_FIXED : 0);
  char* start = mmap(place, 2 * kPage, protection, flags, -1, 0);
  REQUIRE(start != MAP_FAILED);
  return start;
}

int main(void) {
  char* code = map(NULL, PROT_READ | PROT_WRITE | PROT_EXEC);
  for (int number = 1; number < 5; ++number) {
    emit(code, number);
    SHOW(call(code));
  }

  // Only the half of the instruction that is in the second page changes.
  for (int number = 16; number < 64; number += 16) {
    emit(code + kPage - 2, number);
    SHOW(call(code + kPage - 2));
  }

  // New pages at the old address, which are never writable and executable at once.
  SHOW(munmap(code, 2 * kPage));
  map(code, PROT_NONE);
  for (int number = 100; number < 103; ++number) {
    SHOW(mprotect(code, kPage, PROT_READ | PROT_WRITE));
    emit(code, number);
    SHOW(mprotect(code, kPage, PROT_READ | PROT_EXEC));
    SHOW(call(code));
  }
  return ends_with(0);
}
