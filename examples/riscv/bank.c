// A bank. Threads move money between accounts, and now and then audit them all.
// usage: bank [-t THREADS] [-n TRANSFERS]
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <txcache.h>
#include <unistd.h>

enum { kAccounts = 64, kOpeningBalance = 1000, kAuditEvery = 25, kMostThreads = 63 };

static long balances[kAccounts];
static long transfers = 400;
static long threads = 4;

struct transfer {
  int from;
  int to;
  long amount;
};

// Each follows from its number, so the final balances do not depend on the order.
static struct transfer nth_transfer(uint64_t n) {
  uint64_t bits = (n + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9U;
  return (struct transfer){(bits >> 32) % kAccounts, (bits >> 40) % kAccounts, (bits >> 48) % 100};
}

static void apply(long* accounts, struct transfer transfer) {
  accounts[transfer.from] -= transfer.amount;
  accounts[transfer.to] += transfer.amount;
}

static long audit(void) {
  long total = 0;
  tx_begin();
  for (int i = 0; i < kAccounts; i++) total += balances[i];
  tx_end();
  return total;
}

static pthread_barrier_t opening;

// Returns how many of its audits have failed.
static void* teller(void* first) {
  intptr_t failed = 0;
  pthread_barrier_wait(&opening);
  for (long n = (intptr_t)first; n < transfers; n += threads) {
    const struct transfer transfer = nth_transfer(n);
    tx_begin();
    apply(balances, transfer);
    tx_end();
    if (n % kAuditEvery == 0) failed += audit() != kAccounts * kOpeningBalance;
  }
  return (void*)failed;
}

int main(int argc, char** argv) {
  for (int flag; (flag = getopt(argc, argv, "t:n:")) != -1;) {
    if (flag == '?') return 2;
    *(flag == 't' ? &threads : &transfers) = atol(optarg);
  }
  if (threads < 1 || threads > kMostThreads)
    return fprintf(stderr, "bank: 1 to %d threads\n", kMostThreads), 2;

  long expected[kAccounts];
  for (int i = 0; i < kAccounts; i++) balances[i] = expected[i] = kOpeningBalance;
  for (long n = 0; n < transfers; n++) apply(expected, nth_transfer(n));

  pthread_t tellers[kMostThreads];
  long failed_audits = 0;
  pthread_barrier_init(&opening, NULL, threads + 1);
  for (intptr_t t = 0; t < threads; t++) {
    if (pthread_create(&tellers[t], NULL, teller, (void*)t) != 0) return 2;
  }
  roi_begin();
  pthread_barrier_wait(&opening);
  for (int t = 0; t < threads; t++) {
    void* failed;
    pthread_join(tellers[t], &failed);
    failed_audits += (intptr_t)failed;
  }
  roi_end();

  int wrong = 0;
  unsigned long digest = 0;
  for (int i = 0; i < kAccounts; i++) {
    wrong += balances[i] != expected[i];
    digest = digest * 31 + balances[i];
  }
  printf("%ld transfers, %ld failed audits, %d wrong balances, digest %016lx\n", transfers,
         failed_audits, wrong, digest);
  return failed_audits != 0 || wrong != 0;
}
