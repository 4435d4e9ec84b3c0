// Jumps between stack frames and between stacks.
#include <setjmp.h>
#include <signal.h>
#include <ucontext.h>

#include "show.h"

static jmp_buf target;
static ucontext_t caller, coroutine;
static volatile long yielded;

static void descend(int levels) {
  if (levels == 0) longjmp(target, 7);
  if (levels > 0) descend(levels - 1);
  yielded = levels;
}

static int blocks_usr1(void) {
  sigset_t set;
  sigprocmask(SIG_BLOCK, NULL, &set);
  return sigismember(&set, SIGUSR1);
}

static void yield_powers(int base, int count) {
  double power = 1;
  for (int i = 0; i < count; ++i) {
    SHOW(blocks_usr1());
    yielded = (long)(power *= base + 0.5);
    swapcontext(&coroutine, &caller);
  }
  yielded = 0;
}

static void run_coroutine(void) {
  static char stack[32768];
  SHOW(getcontext(&coroutine));
  coroutine.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
  coroutine.uc_link = &caller;
  sigaddset(&coroutine.uc_sigmask, SIGUSR1);
  makecontext(&coroutine, (void (*)(void))yield_powers, 2, 3, 4);
  do {
    SHOW(swapcontext(&caller, &coroutine));
    SHOW(yielded);
    SHOW(blocks_usr1());
  } while (yielded != 0);
}

// The first thread's stack must reach this far.
static long use_4_megabytes(void) {
  volatile char large[4 << 20];
  for (size_t i = 0; i < sizeof large; i += 1 << 18) large[i] = 3;
  return large[0];
}

int main(void) {
  switch (setjmp(target)) {
    case 0:
      descend(20);
      break;
    case 7:
      print_line("longjmp gave 7", "");
  }
  run_coroutine();
  SHOW(use_4_megabytes());
  return ends_with(0);
}
