// Two threads count the primes below 1000. It is short enough to run on a simulated netlist.
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <txcache.h>

enum { kLimit = 1000 };

static int next = 3;
static int count = 1;
static int sum = 2;

static bool is_odd_prime(int number) {
  for (int divisor = 3; divisor * divisor <= number; divisor += 2) {
    if (number % divisor == 0) return false;
  }
  return true;
}

static int take_odd_number(void) {
  tx_begin();
  const int number = next;
  next = number + 2;
  tx_end();
  return number;
}

static void record(int prime) {
  tx_begin();
  count++;
  sum += prime;
  tx_end();
}

static void* search(void* unused) {
  for (int number; (number = take_odd_number()) < kLimit;) {
    if (is_odd_prime(number)) record(number);
  }
  return unused;
}

int main(void) {
  pthread_t helper;
  if (pthread_create(&helper, NULL, search, NULL) != 0) return 2;
  search(NULL);
  pthread_join(helper, NULL);
  printf("%d primes below %d, whose sum is %d\n", count, kLimit, sum);
}
