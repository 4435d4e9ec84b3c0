// The C library's floating point. long double is software, but it uses frm and fflags.
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "show.h"

static volatile double zero = 0, one = 1, three = 3, largest = DBL_MAX, smallest = DBL_MIN;

static void print_with_flags(const char* label, volatile long double value) {
  const int flags = fetestexcept(FE_ALL_EXCEPT);
  char text[64];
  snprintf(text, sizeof text, "%La, flags %d", value, flags);
  print_line(label, text);
}

// The volatile operands keep the arithmetic between the two uses of the flags.
#define SHOW_REAL(value) (feclearexcept(FE_ALL_EXCEPT), print_with_flags(#value " = ", value))

int main(void) {
  const int modes[] = {FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD, FE_TONEAREST};
  for (int i = 0; i < 4; ++i) {
    SHOW(fesetround(modes[i]));
    SHOW_REAL(-one / three);
    SHOW_REAL((float)one / (float)three);
    SHOW_REAL((long double)one / three);
    SHOW_REAL(largest * three);
    SHOW_REAL(one - one);
    SHOW(lrint(three - 0.5));
  }
  SHOW_REAL(one / zero);
  SHOW_REAL(zero / zero);
  SHOW_REAL(smallest / three);
  SHOW_REAL(fma(one / three, three, -one));
  SHOW_REAL(sqrt(three));
  SHOW_REAL(sin(largest));
  SHOW_REAL(pow(three, 0.3));
  SHOW_REAL(logf(three));
  SHOW_REAL(sqrtl(three));
  SHOW_REAL(expl(one));
  SHOW_REAL(strtod("4.9e-324", NULL));

  fenv_t saved;
  feclearexcept(FE_ALL_EXCEPT);
  SHOW(feraiseexcept(FE_OVERFLOW));
  SHOW(feholdexcept(&saved));
  SHOW(fetestexcept(FE_ALL_EXCEPT));
  SHOW(feraiseexcept(FE_INVALID));
  SHOW(feupdateenv(&saved));
  SHOW(fetestexcept(FE_ALL_EXCEPT));
  return ends_with(0);
}
