// What a real core can do to a transaction, and the rest of the SoC's runtime. The argument names
// the case, which checks itself.
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <txcache.h>
#include <txcache_soc.h>

#include "../check.h"

#define OWN_LINE __attribute__((aligned(64)))

static bool speculates(void) {
  const uint32_t traits = TXC_BRIDGE(TRAITS);
  return txc_traits_buffers_writes(traits) || txc_traits_has_tokens(traits);
}

// It is written by escapes, which no abort takes back.
static volatile struct { OWN_LINE int count; } attempts;

static int count_attempt(void) {
  const uint32_t mode = TXC_BRIDGE(MODE);
  TXC_BRIDGE(MODE) = mode | TXC_MODE_ESCAPE;
  const int count = ++attempts.count;
  TXC_BRIDGE(MODE) = mode;
  return count;
}

static volatile struct {
  OWN_LINE uint16_t line_before[32];
  uint64_t word;
} shared, source;

static void beside(void* (*other)(void*), void* (*own)(void*)) {
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, other, NULL) == 0);
  own(NULL);
  CHECK(pthread_join(thread, NULL) == 0);
}

// ---- Misaligned accesses. The compiler would split them itself.

static volatile uint8_t lines[3 * 64] OWN_LINE;

static void add_at(volatile void* place, uint32_t amount) {
  __asm__ volatile("lw t0, 0(%0)\n add t0, t0, %1\n sw t0, 0(%0)" ::"r"(place), "r"(amount)
                   : "t0", "memory");
}

static void* add_across_lines(void* unused) {
  for (int n = 0; n < 3; n++) {
    tx_begin();
    add_at(&lines[61], 0x01010101);
    add_at(&lines[127], 0x02020202);
    tx_end();
  }
  return unused;
}

static void misaligned(void) {
  memset((void*)lines, 0x80, sizeof lines);
  int half;
  tx_begin();
  const int attempt = count_attempt();
  add_at(&lines[62], 0x04030201);
  __asm__ volatile("sh %2, -1(%1)\n lh %0, -1(%1)"
                   : "=r"(half)
                   : "r"(&lines[128]), "r"(0x9000 + attempt)
                   : "memory");
  if (attempt == 1) add_at(&lines[125], 0x11111111), tx_restart();
  tx_end();
  CHECK(half == (int16_t)(0x9000 + attempts.count) && attempts.count >= 2);
  CHECK(memcmp((void*)&lines[61], "\x80\x81\x82\x83\x84\x80", 6) == 0);
  CHECK(lines[125] == 0x80 && lines[126] == 0x80 && lines[128] == 0x90 && lines[129] == 0x80);

  memset((void*)lines, 0, sizeof lines);
  beside(add_across_lines, add_across_lines);
  CHECK(memcmp((void*)&lines[60], "\0\6\6\6\6\0", 6) == 0);
  CHECK(memcmp((void*)&lines[126], "\0\14\14\14\14\0", 6) == 0);
}

// ---- A full write buffer. It overflows on either half of the misaligned store, in turn.

static void full_buffer(void) {
  static volatile uint32_t many[320] OWN_LINE;
  // Without a write buffer, the largest size is enough.
  const int least = txc_traits_buffers_writes(TXC_BRIDGE(TRAITS)) ? 29 : 33;
  for (int before = least; before <= 33; before++) {
    tx_begin();
    for (int n = 0; n < before; n++) many[8 * n]++;
    add_at(&lines[62], 0x01010101);
    tx_end();
  }
  for (int n = 61; n <= 66; n++) CHECK(lines[n] == (n == 61 || n == 66 ? 0 : 34 - least));
  for (int n = 0; n < 40; n++)
    CHECK((int)many[8 * n] == (n < least ? 34 - least : n < 33 ? 33 - n : 0));
}

// ---- A timer interrupt

static volatile struct { OWN_LINE int count, depth; } ticks;

static void on_tick(void) {
  ticks.count++;
  ticks.depth = TXC_BRIDGE(DEPTH);
}

// The transaction outlives the interrupt, and the handler's stores outlive the transaction.
static void timer(void) {
  const uint64_t end = soc_cycles() + 12000;
  soc_call_after(9000, on_tick);
  tx_begin();
  const int attempt = count_attempt();
  shared.word += attempt;
  while (soc_cycles() < end) continue;
  count_attempt();
  if (attempt == 1) tx_restart();
  tx_end();
  CHECK(ticks.count == 1 && ticks.depth == 1);
  CHECK(attempts.count == 4 && shared.word == 3);
}

// ---- A device access. It must take effect once, and only when nothing can abort any more.

static void device(void) {
  tx_begin();
  count_attempt();
  shared.word++;
  TXC_DMA(SOURCE) = 8 * attempts.count;
  TXC_DMA(TARGET) += 8;
  puts("once");
  tx_end();
  CHECK(attempts.count == 1 + speculates() && shared.word == 1 && TXC_DMA(TARGET) == 8);

  attempts.count = 0;
  tx_begin();
  if (count_attempt() == 1) TXC_DMA(TARGET) = 800;
  tx_end();
  CHECK(TXC_DMA(TARGET) == (speculates() ? 8 : 800));
}

// ---- A memory error. The test makes the first read of this line fail, or every read.

static void memory_error(void) {
  volatile uint32_t* faulty = (volatile uint32_t*)(TXC_RAM_BASE + 0x18000);
  tx_begin();
  count_attempt();
  shared.word++;
  *faulty += 7;
  tx_end();
  CHECK(attempts.count == 2 && shared.word == 1 && *faulty == 7);
}

// ---- A doomed loop that makes no access

static void* loop_unless_set(void* unused) {
  tx_begin();
  const uint64_t seen = shared.word;
  count_attempt();
  if (seen == 0) __asm__ volatile("1: j 1b");
  tx_end();
  CHECK(seen == 5 && attempts.count >= 2);
  return unused;
}

// Only the second half of its store conflicts.
static void* set_by_store(void* unused) {
  while (attempts.count == 0) continue;
  __asm__ volatile("sw %1, -2(%0)" ::"r"(&shared.word), "r"(0x0005abcd) : "memory");
  CHECK(shared.line_before[31] == 0xabcd);
  return unused;
}

static void* set_by_dma(void* unused) {
  source.word = 5;
  while (attempts.count == 0) continue;
  soc_dma_start((void*)&shared.word, (void*)&source.word, 1);
  CHECK(soc_dma_wait());
  return unused;
}

static void doomed_loop(void) { beside(set_by_store, loop_unless_set); }

// With tokens core 0 settles DMA's conflicts, so it has each part in turn.
static void dma_conflict(void) {
  beside(set_by_dma, loop_unless_set);
  shared.word = attempts.count = 0;
  beside(loop_unless_set, set_by_dma);
}

// A doomed transaction's wild access only aborts it, and so does an illegal instruction.
static void wild_access(void) {
  tx_begin();
  if (count_attempt() == 1 && speculates()) *(volatile int*)0x2044 = 1;
  tx_end();
  CHECK(attempts.count == 1 + speculates());

  attempts.count = 0;
  tx_begin();
  if (count_attempt() == 1 && speculates()) __asm__ volatile("unimp");
  tx_end();
  CHECK(attempts.count == 1 + speculates());
}

// ---- The rest of the runtime

static void dma_copy(void) {
  static uint64_t from[20], to[21];
  for (int n = 0; n < 20; n++) from[n] = 0x0101010101010101U * (n + 1);
  soc_dma_start(to, from, 20);
  CHECK(soc_dma_wait() && memcmp(to, from, sizeof from) == 0 && to[20] == 0);
  soc_dma_start(to, NULL, 2);
  CHECK(!soc_dma_wait() && to[0] == from[0]);
  soc_dma_start(NULL, from, 2);
  CHECK(!soc_dma_wait());
}

static struct {
  _Atomic uint8_t byte, neighbour;
  _Atomic uint16_t half;
  _Atomic uint32_t word, by_cas;
  _Atomic uint64_t wide;
  atomic_flag flag;
  pthread_mutex_t mutex;
  int under_flag, under_mutex;
} counts = {.wide = 0xfffffffc};

static void* count(void* unused) {
  for (int n = 0; n < 5; n++) {
    counts.byte--;
    counts.half += 0x101;
    counts.wide++;
    tx_begin();
    counts.word += 3;
    tx_end();
    for (uint32_t old = 0; !atomic_compare_exchange_strong(&counts.by_cas, &old, old + 1);)
      continue;
    while (atomic_flag_test_and_set(&counts.flag)) continue;
    counts.under_flag++;
    atomic_flag_clear(&counts.flag);
    pthread_mutex_lock(&counts.mutex);
    const int seen = counts.under_mutex;
    for (const uint64_t end = soc_cycles() + 500; soc_cycles() < end;) continue;
    counts.under_mutex = seen + 1;
    pthread_mutex_unlock(&counts.mutex);
  }
  return unused;
}

static void atomics(void) {
  beside(count, count);
  CHECK(counts.byte == 246 && counts.neighbour == 0 && counts.half == 0xa0a && counts.word == 30);
  CHECK(counts.wide == 0x100000006 && counts.by_cas == 10);
  CHECK(counts.under_flag == 10 && counts.under_mutex == 10);
  CHECK(atomic_fetch_or(&counts.word, 0x41) == 30 && atomic_fetch_and(&counts.word, 0x4e) == 0x5f);
  CHECK(atomic_fetch_xor(&counts.word, 0xf) == 0x4e && atomic_exchange(&counts.word, 1) == 0x41);
}

// A restart takes back an allocation, and the registers that the transaction has changed.
static void restart(void) {
  void* first = malloc(24);
  free(first);
  register int kept = soc_cores();
  tx_begin();
  void* block = malloc(24);
  tx_begin();
  kept += 10;
  __asm__ volatile("" : "+r"(kept));
  tx_end();
  tx_release(&source);
  if (count_attempt() < 3) tx_restart();
  tx_end();
  CHECK(block == first && kept == soc_cores() + 10 && attempts.count >= 3);
  CHECK(malloc(1 << 30) == NULL);
}

static void new_code(void) {
  static volatile uint32_t code[2] OWN_LINE;
  for (uint32_t n = 1; n <= 2; n++) {
    code[0] = 0x00000513 | n << 20;  // li a0, n
    code[1] = 0x00008067;            // ret
    soc_fence_i();
    CHECK(((uint32_t(*)(void))code)() == n);
  }
}

static void echo(void) {
  for (int byte; (byte = getchar()) != EOF;) putchar(byte ^ 1);
}

// Prints the cycles of one uncontended transaction that increments a word, with its share of the
// loop. The first round warms the caches.
static void latency(void) {
  static volatile uint32_t counter OWN_LINE;
  enum { kRepeats = 20 };
  uint32_t cycles = 0;
  for (int round = 0; round < 2; round++) {
    const uint32_t start = soc_cycles();
    for (int n = 0; n < kRepeats; n++) {
      tx_begin();
      counter++;
      tx_end();
    }
    cycles = soc_cycles() - start;
  }
  CHECK(counter == 2 * kRepeats);
  printf("%lu\n", cycles / kRepeats);
}

// ---- Ends

static void* stay_in_transaction(void* unused) {
  tx_begin();
  shared.word = 1;
  count_attempt();
  __asm__ volatile("1: j 1b");
  return unused;
}

static void exit_beside_transaction(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, stay_in_transaction, NULL);
  while (attempts.count == 0) continue;
  exit(0);
}

// With tokens, the copy then waits for core 0, which takes no more interrupts.
static void exit_during_dma(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, stay_in_transaction, NULL);
  while (attempts.count == 0) continue;
  __asm__ volatile("csrci mstatus, 8");
  soc_dma_start((void*)&shared.word, (void*)&source.word, 1);
  exit(0);
}

static void crash(void) {
  tx_begin();
  *(volatile int*)0x2044 = 1;
  tx_end();
}

static void deadlock(void) {
  pthread_mutex_lock(&counts.mutex);
  pthread_mutex_lock(&counts.mutex);
}

static void spin(void) { __asm__ volatile("1: j 1b"); }

#define CASE(name) \
  if (strcmp(argv[n], #name) == 0) name(), known = true

int main(int argc, char** argv) {
  for (int n = 1; n < argc; n++) {
    bool known = false;
    shared.word = attempts.count = 0;
    CASE(misaligned);
    CASE(full_buffer);
    CASE(timer);
    CASE(device);
    CASE(memory_error);
    CASE(doomed_loop);
    CASE(dma_conflict);
    CASE(wild_access);
    CASE(dma_copy);
    CASE(atomics);
    CASE(restart);
    CASE(new_code);
    CASE(echo);
    CASE(latency);
    CASE(exit_beside_transaction);
    CASE(exit_during_dma);
    CASE(crash);
    CASE(deadlock);
    CASE(spin);
    CHECK(known);
  }
  return 0;
}
