// Loops for mtx_for and mtx_pipeline that speculation cannot simply run side by side. Each must
// still have the effect of its sequential loop.
// usage: loop_cases CASE
#include <pthread.h>
#include <string.h>
#include <txcache.h>
#include <unistd.h>

#include "check.h"

#define OWN_LINE _Alignas(64)

static struct { OWN_LINE long value; } cells[160], total, other;

static void compute(long steps) {
  for (long step = 0; step < steps; step++) __asm__ volatile("");
}

// Each iteration needs what the last has written at its very end.
static void chain(long index, void* unused) {
  (void)unused;
  const long last = total.value;
  __asm__ volatile("" ::: "memory");
  compute(1500);
  total.value = last * 3 % 1000003 + index;
}

static void check_chain(void) {
  mtx_for(160, chain, NULL);
  const long parallel = total.value;
  total.value = 0;
  for (long index = 0; index < 160; index++) chain(index, NULL);
  CHECK(parallel == total.value);
}

// More iterations than a flight has VIDs. A few make a system call, which no VID can.
static void mostly_apart(long index, void* unused) {
  (void)unused;
  compute(2000);
  cells[index].value += index % 70 == 9 ? getpid() > 0 : 1;
  if (index % 40 == 0) mtx_fprintf(stdout, "%ld\n", index);
}

static void check_flights(void) {
  mtx_for(160, mostly_apart, NULL);
  for (int index = 0; index < 160; index++) CHECK(cells[index].value == 1);
}

// Another thread keeps two cells equal in its transactions, while the iterations read both in
// theirs.
static void* keep_equal(void* unused) {
  for (int round = 0; round < 10; round++) {
    tx_begin();
    total.value++;
    compute(1000);
    *(volatile long*)&other.value += 1;
    tx_end();
    compute(5000);
  }
  return unused;
}

static void compare(long index, void* unused) {
  (void)unused;
  tx_begin();
  cells[index].value = 1 + total.value - other.value;
  tx_end();
  compute(2000);
}

static void check_transactions(void) {
  pthread_t keeper;
  CHECK(pthread_create(&keeper, NULL, keep_equal, NULL) == 0);
  mtx_for(60, compare, NULL);
  pthread_join(keeper, NULL);
  for (int index = 0; index < 60; index++) CHECK(cells[index].value == 1);
}

// An iteration may take a mutex, and may hold a loop of its own.
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void add_to(long index, void* sum) { *(long*)sum += index; }

static void nest(long index, void* unused) {
  (void)unused;
  long sum = 0;
  mtx_for(index, add_to, &sum);
  pthread_mutex_lock(&mutex);
  total.value += sum;
  pthread_mutex_unlock(&mutex);
}

static void check_locks(void) {
  mtx_for(20, nest, NULL);
  CHECK(total.value == 1140);
}

// Each item is allocated in one stage, grown in the next, and freed in the last.
static void* make_item(void* unused) {
  (void)unused;
  if (total.value == 12) return NULL;
  long* item = malloc(sizeof *item);
  *item = total.value++;
  return item;
}

static void describe_item(void* item, void* unused) {
  (void)unused;
  compute(3000);
  char* text = malloc(10);
  text = realloc(text, 100000);
  mtx_write(text, sprintf(text, "%ld ", *(long*)item), stdout);
  free(text);
}

static void finish_item(void* item, void* unused) {
  (void)unused;
  if (*(long*)item % 4 == 3) puts("|");
  free(item);
}

int main(int argc, char** argv) {
  CHECK(argc == 2);
  roi_begin();
  if (strcmp(argv[1], "chain") == 0) check_chain();
  if (strcmp(argv[1], "flights") == 0) check_flights();
  if (strcmp(argv[1], "transactions") == 0) check_transactions();
  if (strcmp(argv[1], "locks") == 0) check_locks();
  if (strcmp(argv[1], "items") == 0) mtx_pipeline(make_item, describe_item, finish_item, NULL);
  roi_end();
  return 0;
}
