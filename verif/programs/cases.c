// Small things that a program may do, one for each run.
// usage: cases NAME [ARGUMENT...]
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>
#include <txcache.h>
#include <unistd.h>

#include "check.h"

static long* volatile nowhere = (long*)8;
static const long constant = 1;
static volatile long shared[2] __attribute__((aligned(64)));
static char** arguments;

static void echo(void) {
  for (char** argument = arguments; *argument != NULL; argument++) printf("<%s>", *argument);
  for (int next; (next = getchar()) != EOF;) putchar(next);
  fputs("to stderr\n", stderr);
}

static void exit_with(void) { exit(atoi(arguments[0])); }
static void fail_assertion(void) { assert(arguments[0] != NULL); }
static void load_wildly(void) { shared[0] = *nowhere; }
static void store_to_constant(void) { *(volatile long*)&constant = 2; }
static void jump_wildly(void) { ((void (*)(void))shared)(); }
static void use_float(void) { __asm__ volatile(".word 0x00000053"); }
static void use_hmtx(void) { mtx_init(); }
static void end_nothing(void) { tx_end(); }

static void spin(void) {
  for (;;) shared[0]++;
}

static void recurse(void) {
  volatile char frame[1000];
  frame[0] = 0;
  if (shared[0] == 0) recurse();
  shared[1] = frame[0];
}

static void load_wildly_in_transaction(void) {
  tx_begin();
  load_wildly();
  tx_end();
}

static void deadlock(void) {
  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&mutex);
  pthread_mutex_lock(&mutex);
}

// The file is left open, for the exit to flush.
static void use_file(void) {
  FILE* file = fopen(arguments[0], arguments[1]);
  if (file == NULL) exit(errno);
  arguments[1][0] == 'r' ? putchar(fgetc(file)) : fputs("written", file);
}

static void remove_file(void) { exit(remove(arguments[0]) == 0 ? 0 : errno); }

static void rename_file(void) { exit(rename(arguments[0], arguments[1]) == 0 ? 0 : errno); }

static void measure(void) {
  for (long left = atol(arguments[0]); left > 0; left--) shared[0]++;
  for (int region = 0; region < 2; region++) {
    roi_begin();
    __asm__ volatile(".rept 499\nnop\n.endr");
    roi_end();
    __asm__ volatile(".rept 100\nnop\n.endr");
  }
  printf("%ld\n", shared[0]);
}

static void print_then_measure(void) {
  puts("once");
  roi_begin();
  shared[0] = 1;
}

static void in_two_threads(void* (*work)(void*)) {
  pthread_t other;
  CHECK(pthread_create(&other, NULL, work, (void*)1) == 0);
  work(NULL);
  pthread_join(other, NULL);
}

static void* count_up(void* which) {
  for (int i = 0; i < 100; i++) {
    tx_begin();
    for (int step = 0; step < 5; step++) shared[(intptr_t)which]++;
    tx_end();
  }
  return NULL;
}

static void* chatter(void* which) {
  for (int i = 0; i < 10; i++) printf("%s %s\n", which ? "aaaa" : "bbbb", which ? "aaaa" : "bbbb");
  return NULL;
}

static void* stay_in_transaction(void* unused) {
  for (tx_begin();;) shared[0]++;
  return unused;
}

static void share_falsely(void) { in_two_threads(count_up); }
static void print_at_once(void) { in_two_threads(chatter); }

static void exit_under_transactions(void) {
  pthread_t other;
  for (int i = 0; i < 5; i++) pthread_create(&other, NULL, stay_in_transaction, NULL);
  usleep(2);
}

// Either would use up the address space, if the memory were not found again.
static void restart_allocation(void) {
  const long end = TXC_READ_CSR(0xc00) + 100000;
  tx_begin();
  char* volatile block = malloc(1 << 30);
  CHECK(block != NULL && block[0] == 0);
  block[0] = 1;
  if (TXC_READ_CSR(0xc00) < end) tx_restart();
  tx_end();
}

static void* produce_or_consume(void* consumes) {
  for (int round = 0; round < 5000; round++) {
    while ((shared[0] != 0) != (consumes != NULL)) spin_pause();
    if (consumes != NULL) free((void*)shared[0]);
    shared[0] = consumes != NULL ? 0 : (long)malloc(1 << 20);
  }
  return NULL;
}

static void free_elsewhere(void) { in_two_threads(produce_or_consume); }

static long write_then_trap(void* unused) {
  shared[0] = 1;
  return *nowhere + (intptr_t)unused;
}

static long read_thread_id(void* unused) {
  return TXC_READ_CSR(TXC_CSR_THREAD_ID) + (intptr_t)unused;
}

static void trap_in_vid(void) {
  const long status = mtx_init();
  if (status == 0) mtx_call(1, write_then_trap, NULL);
  CHECK(status == (TXC_EXPLICIT | TXC_TRAPPED) && shared[0] == 0);
  CHECK(!mtx_begin(mtx_flight_size() + 1) && !mtx_commit_vid(2));
  TXC_WRITE_CSR(TXC_CSR_THREAD_ID, 7);
  CHECK(mtx_call(1, read_thread_id, NULL) == 7 && mtx_commit_vid(1) && mtx_last_committed() == 1);
  CHECK(mtx_reset() && mtx_last_committed() == 0);
  mtx_leave();
}

static void abort_with_no_handler(void) { mtx_abort(0); }

#define CASE(name) \
  { #name, name }
static const struct {
  const char* name;
  void (*run)(void);
} cases[] = {CASE(echo),
             CASE(exit_with),
             CASE(fail_assertion),
             CASE(load_wildly),
             CASE(store_to_constant),
             CASE(jump_wildly),
             CASE(use_float),
             CASE(use_hmtx),
             CASE(end_nothing),
             CASE(spin),
             CASE(recurse),
             CASE(load_wildly_in_transaction),
             CASE(deadlock),
             CASE(use_file),
             CASE(remove_file),
             CASE(rename_file),
             CASE(measure),
             CASE(print_then_measure),
             CASE(share_falsely),
             CASE(print_at_once),
             CASE(exit_under_transactions),
             CASE(restart_allocation),
             CASE(free_elsewhere),
             CASE(trap_in_vid),
             CASE(abort_with_no_handler)};

int main(int argc, char** argv) {
  CHECK(argc > 1);
  arguments = argv + 2;
  size_t i = 0;
  while (strcmp(cases[i].name, argv[1]) != 0) CHECK(++i < sizeof cases / sizeof *cases);
  cases[i].run();
  return 0;
}
