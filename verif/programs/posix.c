// Calls that must fail, with the right errno.
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define CHECK(what) ((what) ? 0 : (printf("wrong: %s\n", #what), 1))

int main(void) {
  volatile double minus_one = -1;
  struct timespec bad = {0, 2000000000}, now;
  int wrong = CHECK(nanosleep(&bad, NULL) == -1 && errno == EINVAL);
  wrong += CHECK(clock_gettime(12345, &now) == -1 && errno == EINVAL);
  errno = 0;
  wrong += CHECK(isnan(sqrt(minus_one)) && errno == EDOM);
  wrong += CHECK(kill(getpid(), 0) == 0);
  puts("done");
  return wrong;
}
