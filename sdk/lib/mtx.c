// Multithreaded transactions. Each access of a thread in a VID is speculative, those to its stack
// too; and a plain store to a line that is so marked aborts everything. Hence the second stack.
#include <stdio.h>
#include <stdlib.h>

#include "runtime.h"

enum { kSpeculativeStack = 1 << 20 };

__attribute__((used)) static void map_speculative_stack(void) {
  if (self()->speculative_stack != NULL) return;
  char* pages = map_pages(kSpeculativeStack);
  if (pages == NULL) abort();
  self()->speculative_stack = pages + kSpeculativeStack;
}

// The checkpoint is taken with no frame, which the caller would overwrite.
__attribute__((naked)) long mtx_init(void) {
  __asm__(
      "addi sp, sp, -16\n"
      "sd ra, 0(sp)\n"
      "call map_speculative_stack\n"
      "ld ra, 0(sp)\n"
      "addi sp, sp, 16\n"
      ".insn r CUSTOM_0, 0, %0, a0, x0, x0\n"
      "ret"
      :
      : "i"(TXC_MTX_INIT));
}

long mtx_call(long vid, long (*stage)(void*), void* argument) {
  map_speculative_stack();
  register long a0 __asm__("a0") = (long)argument;
  register long refused __asm__("s2");
  __asm__ volatile(
      "mv s1, sp\n"
      ".insn r CUSTOM_0, 0, %[begin], %[refused], %[vid], x0\n"
      "bnez %[refused], 1f\n"
      "mv sp, %[stack]\n"
      "jalr %[stage]\n"
      ".insn r CUSTOM_0, 0, %[begin], x0, x0, x0\n"
      "mv sp, s1\n"
      "1:"
      : "+r"(a0), [refused] "=&r"(refused)
      : [begin] "i"(TXC_MTX_BEGIN), [vid] "r"(vid), [stage] "r"(stage),
        [stack] "r"(self()->speculative_stack)
      : "memory", "ra", "s1", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "a1", "a2", "a3", "a4",
        "a5", "a6", "a7");
  if (refused == 0) return a0;
  fputs("mtx_call: the VID has committed, or lies beyond the flight\n", stderr);
  abort();
}

int mtx_commit_vid(long vid) {
  if (!mtx_begin(vid)) return 0;
  if (mtx_commit()) return 1;
  (void)mtx_begin(0);
  return 0;
}
