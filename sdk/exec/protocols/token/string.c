// What a compiler may call to copy or clear a struct. These go by words where they can.
#include <stddef.h>
#include <stdint.h>

// Else GCC would make each loop a call of the function that it is in.
#pragma GCC optimize "no-tree-loop-distribute-patterns"

typedef uint64_t __attribute__((may_alias)) word;

__attribute__((used)) void* memcpy(void* restrict target, const void* restrict source,
                                   size_t bytes) {
  size_t done = 0;
  if (((uintptr_t)target | (uintptr_t)source) % sizeof(word) == 0) {
    for (; done + sizeof(word) <= bytes; done += sizeof(word))
      *(word*)((char*)target + done) = *(const word*)((const char*)source + done);
  }
  for (; done < bytes; done++) ((char*)target)[done] = ((const char*)source)[done];
  return target;
}

__attribute__((used)) void* memset(void* target, int value, size_t bytes) {
  size_t done = 0;
  if (value == 0 && (uintptr_t)target % sizeof(word) == 0) {
    for (; done + sizeof(word) <= bytes; done += sizeof(word)) *(word*)((char*)target + done) = 0;
  }
  for (; done < bytes; done++) ((char*)target)[done] = value;
  return target;
}
