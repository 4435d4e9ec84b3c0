// printf rounds the exact value to even, and takes a long double.
#include <stdio.h>
#include <string.h>

static int differs(const char* seen, const char* right) {
  if (strcmp(seen, right) != 0) printf("saw \"%s\", not \"%s\"\n", seen, right);
  return strcmp(seen, right) != 0;
}

int main(void) {
  volatile double quarter = 0.25, two_and_a_half = 2.5, tenth = 0.1;
  char text[80];
  int wrong = 0;
  snprintf(text, sizeof text, "%.1f %.0f", quarter, two_and_a_half);
  wrong += differs(text, "0.2 2");
  snprintf(text, sizeof text, "%.20f", tenth);
  wrong += differs(text, "0.10000000000000000555");
  snprintf(text, sizeof text, "%.1Lf %d", 1.5L, 7);
  wrong += differs(text, "1.5 7");
  return wrong;
}
