// A work queue that counts primes. A task is a range: a long one is split, and a short one tested.
// Tasks are allocated and freed inside transactions, and a worker with nothing to do restarts.
// usage: queue [LIMIT]
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <txcache.h>

enum { kWorkers = 4, kShortRange = 32 };

struct range {
  long first;
  long end;
};

struct task {
  struct range range;
  struct task* next;
};

static struct {
  struct task* head;
  struct task** tail;
  long unfinished;  // queued, or being worked on
} queue = {.tail = &queue.head};

static long primes;

static void push(struct range range) {
  tx_begin();
  struct task* task = malloc(sizeof *task);
  *task = (struct task){range, NULL};
  *queue.tail = task;
  queue.tail = &task->next;
  queue.unfinished++;
  tx_end();
}

// Returns false once all work is done.
static bool pop(struct range* range) {
  tx_begin();
  struct task* task = queue.head;
  if (task == NULL && queue.unfinished > 0) tx_restart();
  if (task != NULL) {
    *range = task->range;
    queue.head = task->next;
    if (queue.head == NULL) queue.tail = &queue.head;
    free(task);
  }
  tx_end();
  return task != NULL;
}

static bool is_prime(long n) {
  for (long divisor = 2; divisor * divisor <= n; divisor++) {
    if (n % divisor == 0) return false;
  }
  return n >= 2;
}

static void* work(void* unused) {
  for (struct range range; pop(&range);) {
    const bool splits = range.end - range.first > kShortRange;
    const long middle = (range.first + range.end) / 2;
    long found = 0;
    for (long n = range.first; !splits && n < range.end; n++) found += is_prime(n);

    tx_begin();
    if (splits) {
      push((struct range){range.first, middle});
      push((struct range){middle, range.end});
    }
    primes += found;
    queue.unfinished--;
    tx_end();
  }
  return unused;
}

static long sieve(long limit) {
  bool* composite = calloc(limit + 1, sizeof *composite);
  long count = 0;
  for (long n = 2; n < limit; n++) {
    if (composite[n]) continue;
    count++;
    for (long multiple = n * n; multiple < limit; multiple += n) composite[multiple] = true;
  }
  free(composite);
  return count;
}

int main(int argc, char** argv) {
  const long limit = argc > 1 ? atol(argv[1]) : 2000;
  const long expected = sieve(limit);
  push((struct range){0, limit});

  pthread_t workers[kWorkers];
  roi_begin();
  for (int w = 0; w < kWorkers; w++) {
    if (pthread_create(&workers[w], NULL, work, NULL) != 0) return 2;
  }
  for (int w = 0; w < kWorkers; w++) pthread_join(workers[w], NULL);
  roi_end();

  printf("%ld primes below %ld; a sieve finds %ld\n", primes, limit, expected);
  return primes != expected;
}
