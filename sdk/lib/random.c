// rand() and random(), with one state for all threads, as POSIX has it and picolibc does not.
// They give the sequence of GNU's C library, so that a program does here what it does on its host.
#include <stdlib.h>

#include "runtime.h"

// An additive generator: each word is the sum of those 31 and 3 before it.
enum { kLongLag = 31, kShortLag = 3, kWarmUp = 10 * kLongLag };

static struct OWN_LINE {
  uint64_t drawn;
  uint32_t words[kLongLag];
} generator;

static uint32_t draw(void) {
  const uint64_t n = ADD(&generator.drawn, 1);
  return generator.words[(n + kShortLag) % kLongLag] += generator.words[n % kLongLag];
}

static void seed_generator(unsigned seed) {
  int64_t word = seed == 0 ? 1 : (int32_t)seed;
  for (int i = 0; i < kLongLag; i++) {
    generator.words[i] = (uint32_t)word;
    word = (word * 16807 % INT32_MAX + INT32_MAX) % INT32_MAX;
  }
  generator.drawn = 0;
  while (generator.drawn < kWarmUp) draw();
}

static int next_random(void) {
  if (LOAD(&generator.drawn) == 0) seed_generator(1);
  return (int)(draw() >> 1);
}

STANDARD void srandom(unsigned seed) { seed_generator(seed); }
STANDARD void srand(unsigned seed) { seed_generator(seed); }
STANDARD long random(void) { return next_random(); }
STANDARD int rand(void) { return next_random(); }
