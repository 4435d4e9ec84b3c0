// Multithreaded transactions. Each access of a thread in a VID is speculative, those to its stack
// too; and a plain store to a line that is so marked aborts everything. Hence the second stack.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "runtime.h"

enum { kSpeculativeStack = 1 << 20 };

static __thread char* speculative_stack;
static pthread_key_t at_thread_exit;

static void unmap_speculative_stack(void* stack) { munmap(stack, kSpeculativeStack); }
static void create_key(void) { pthread_key_create(&at_thread_exit, unmap_speculative_stack); }

// Its lowest page is a guard.
__attribute__((used)) static void map_speculative_stack(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  if (speculative_stack != NULL) return;
  speculative_stack =
      mmap(NULL, kSpeculativeStack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (speculative_stack == MAP_FAILED || mprotect(speculative_stack, 1, PROT_NONE) != 0) abort();
  // A thread's first malloc makes system calls, which in a VID would abort.
  void* volatile first = malloc(1);
  free(first);
  pthread_once(&once, create_key);
  pthread_setspecific(at_thread_exit, speculative_stack);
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
        [stack] "r"(speculative_stack + kSpeculativeStack)
      : "memory", "ra", "s1", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "a1", "a2", "a3", "a4",
        "a5", "a6", "a7", "ft0", "ft1", "ft2", "ft3", "ft4", "ft5", "ft6", "ft7", "ft8", "ft9",
        "ft10", "ft11", "fa0", "fa1", "fa2", "fa3", "fa4", "fa5", "fa6", "fa7");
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
