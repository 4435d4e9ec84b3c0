// A constrained LR/SC loop gets through, although another thread keeps evicting its line.
#include <pthread.h>

enum { kRounds = 200 };
static volatile int done;
static struct { _Alignas(4096) volatile long word; } lines[9];

static void* stream(void* unused) {  // only loads, of other lines in the counter's set
  while (!done) {
    for (int i = 1; i < 9; i++) (void)lines[i].word;
  }
  return unused;
}

int main(void) {
  pthread_t other;
  pthread_create(&other, 0, stream, 0);
  for (int i = 0; i < kRounds; i++) {
    long value, failed;
    __asm__ volatile(
        "1: lr.d %0, (%2)\n addi %0, %0, 1\n .rept 12\n nop\n .endr\n sc.d %1, %0, (%2)\n bnez %1, "
        "1b"
        : "=&r"(value), "=&r"(failed)
        : "r"(&lines[0].word)
        : "memory");
  }
  done = 1;
  pthread_join(other, 0);
  return lines[0].word != kRounds;
}
