// Arithmetic of every width: digits of pi, an FFT, a linear system, orbits, and libm.
#include <complex.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kLimbs = 12, kBase = 1000000000, kPoints = 16, kUnknowns = 5 };

static void divide(int64_t* number, int64_t divisor) {
  int64_t carry = 0;
  for (int i = 0; i < kLimbs; i++) {
    const int64_t part = carry * kBase + number[i];
    number[i] = part / divisor;
    carry = part % divisor;
  }
}

// Adds factor * atan(1 / n).
static void add_arctangent(int64_t* sum, int factor, int n) {
  int64_t power[kLimbs] = {(int64_t)factor * n};
  for (int k = 0; k < 80; k++) {
    int64_t term[kLimbs];
    divide(power, -n * n);
    memcpy(term, power, sizeof term);
    divide(term, 2 * k + 1);
    for (int i = 0; i < kLimbs; i++) sum[i] -= term[i];
  }
}

static void print_pi(void) {
  int64_t pi[kLimbs] = {0};
  add_arctangent(pi, 16, 5);
  add_arctangent(pi, -4, 239);
  for (int i = kLimbs - 1; i > 0; i--) {
    const int64_t digits = (pi[i] % kBase + kBase) % kBase;
    pi[i - 1] += (pi[i] - digits) / kBase;
    pi[i] = digits;
  }
  printf("%" PRId64 ".", pi[0]);
  for (int i = 1; i < kLimbs - 1; i++) printf("%09" PRId64, pi[i]);
  puts("");
}

static void transform(const double complex* in, double complex* out, int count, int stride) {
  if (count == 1) return (void)(*out = *in);
  transform(in, out, count / 2, 2 * stride);
  transform(in + stride, out + count / 2, count / 2, 2 * stride);
  for (int k = 0; k < count / 2; k++) {
    const double complex odd = cexp(-2 * M_PI * I * k / count) * out[k + count / 2];
    out[k + count / 2] = out[k] - odd;
    out[k] += odd;
  }
}

static void print_spectrum(void) {
  double complex signal[kPoints];
  double complex spectrum[kPoints];
  for (int n = 0; n < kPoints; n++) signal[n] = sin(0.9 * n) + 0.3 * cos(2.2 * n);
  transform(signal, spectrum, kPoints, 1);
  for (int k = 0; k <= kPoints / 2; k++)
    printf("%.6f%c", cabs(spectrum[k]), k < kPoints / 2 ? ' ' : '\n');
}

// With Hilbert's matrix. The four operations are exact to the bit everywhere, so all digits agree.
static void print_solution(void) {
  double rows[kUnknowns][kUnknowns + 1];
  for (int r = 0; r < kUnknowns; r++) {
    for (int c = 0; c <= kUnknowns; c++) rows[r][c] = c < kUnknowns ? 1.0 / (r + c + 1) : 1;
  }
  for (int pivot = 0; pivot < kUnknowns; pivot++) {
    for (int r = 0; r < kUnknowns; r++) {
      const double factor = r == pivot ? 0 : rows[r][pivot] / rows[pivot][pivot];
      for (int c = 0; c <= kUnknowns; c++) rows[r][c] -= factor * rows[pivot][c];
    }
  }
  for (int r = 0; r < kUnknowns; r++) printf("%.14e\n", rows[r][kUnknowns] / rows[r][r]);
}

static void print_orbit(void) {
  float x = 1, y = 0, dx = 0, dy = 1.1F;
  for (int step = 0; step < 60; step++) {
    const float pull = 0.05F / ((x * x + y * y) * sqrtf(x * x + y * y));
    x += 0.05F * (dx -= pull * x);
    y += 0.05F * (dy -= pull * y);
  }
  printf("%.7f %.7f %d %lu\n", x, y, (int)(x * 1e6F), (unsigned long)(y * y * 1e15));
}

static uint64_t power_modulo(unsigned __int128 base, uint64_t exponent, uint64_t modulus) {
  unsigned __int128 result = 1;
  for (; exponent != 0; exponent >>= 1, base = base * base % modulus) {
    if (exponent & 1) result = result * base % modulus;
  }
  return (uint64_t)result;
}

int main(void) {
  print_pi();
  print_spectrum();
  print_solution();
  print_orbit();
  printf("%" PRIx64 "\n", power_modulo(3, 0xfedcba9876543210, 0xffffffffffffffc5));
  const double x = strtod("2.75e-1", NULL);
  printf("%.10g %.10g %.10g %.10g %.10g\n", exp(x), log(x), pow(x, -1.5), atan2(x, -2), tanh(x));
  printf("%g %g %g %ld %g %d\n", floor(-x), fmod(100, x), cbrt(x), lround(x * 10), 1 / (x - x),
         isnan(sqrt(-x)) != 0);
  return 0;
}
