// The packaged C library copies and fills a byte at a time, to be small. These go by words where
// they can, which also takes a quarter of the entries in an undo log.
#include <stdint.h>
#include <string.h>

// Else GCC would make each loop a call of the function that it is in.
#pragma GCC optimize "no-tree-loop-distribute-patterns"

typedef uint32_t __attribute__((may_alias)) word;

__attribute__((weak)) void* memcpy(void* restrict target, const void* restrict source,
                                   size_t bytes) {
  char* to = target;
  const char* from = source;
  if (((uintptr_t)to | (uintptr_t)from) % sizeof(word) == 0) {
    for (; bytes >= sizeof(word); bytes -= sizeof(word), to += sizeof(word), from += sizeof(word))
      *(word*)to = *(const word*)from;
  }
  while (bytes-- > 0) *to++ = *from++;
  return target;
}

__attribute__((weak)) void* memset(void* target, int value, size_t bytes) {
  char* to = target;
  if ((uintptr_t)to % sizeof(word) == 0) {
    for (; bytes >= sizeof(word); bytes -= sizeof(word), to += sizeof(word))
      *(word*)to = (uint8_t)value * 0x01010101U;
  }
  while (bytes-- > 0) *to++ = value;
  return target;
}
