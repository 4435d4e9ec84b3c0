// Too long for the RTL: idle OpenMP threads spin for as long as the number of cores suggests.
#include <omp.h>

#include "show.h"

static long fibonacci(int n) {
  if (n < 2) return n;
  long first, second;
#pragma omp task shared(first)
  first = fibonacci(n - 1);
#pragma omp task shared(second)
  second = fibonacci(n - 2);
#pragma omp taskwait
  return first + second;
}

int main(void) {
  int owners[12];
#pragma omp parallel for num_threads(4) schedule(static, 2)
  for (int i = 0; i < 12; ++i) owners[i] = omp_get_thread_num();
  for (int i = 0; i < 12; ++i) SHOW(owners[i]);

  long sum = 0;
  double halves = 0;  // exact, so the order of the additions does not matter
#pragma omp parallel for num_threads(6) schedule(dynamic, 7) reduction(+ : sum, halves)
  for (int i = 0; i < 1000; ++i) {
    sum += i * i;
    halves += i / 2.0;
  }
  SHOW(sum);
  SHOW(halves);

  long critical = 0, atomic = 0;
#pragma omp parallel num_threads(3)
  {
    for (int i = 0; i < 100; ++i) {
#pragma omp critical
      critical += omp_get_num_threads();
#pragma omp atomic
      atomic += omp_get_thread_num();
    }
#pragma omp barrier
#pragma omp single
    SHOW(fibonacci(12));
#pragma omp for ordered schedule(dynamic)
    for (int i = 0; i < 5; ++i) {
#pragma omp ordered
      SHOW(i);
    }
  }
  SHOW(critical);
  SHOW(atomic);
  return ends_with(0);
}
