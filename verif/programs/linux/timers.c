// Timer signals that interrupt code and system calls. The timer repeats, so that it does not matter
// whether a tick comes before the call.
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

#include "show.h"

static int ends[2];
static volatile int ticks, tick_that_writes;

static void tick(int number) {
  REQUIRE(number == SIGALRM);
  if (++ticks == tick_that_writes) REQUIRE(write(ends[1], "x", 1) == 1);
}

static void set_timer(long microseconds) {
  const struct itimerval timer = {{0, microseconds}, {0, microseconds}};
  REQUIRE(setitimer(ITIMER_REAL, &timer, NULL) == 0);
}

static void start_ticks(int flags, int writing) {
  set_timer(0);
  REQUIRE(sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = flags}, NULL) ==
          0);
  ticks = 0;
  tick_that_writes = writing;
  set_timer(200);
}

// The timer stops first, or it could interrupt the printing.
static long stop_ticks(long result) {
  const int error = errno;
  set_timer(0);
  errno = error;
  return result;
}

#define SHOW_WITH_TICKS(flags, writing, call) \
  (start_ticks(flags, writing), print_result(#flags ": " #call " = ", stop_ticks(call)))

static int spin(void) {
  while (ticks < 2) continue;
  return 0;
}

int main(void) {
  SHOW(alarm(1000));
  struct itimerval timer;
  SHOW(getitimer(ITIMER_REAL, &timer));
  SHOW(timer.it_value.tv_sec > 900 && timer.it_value.tv_sec <= 1000);
  SHOW(alarm(0) > 900);
  SHOW(alarm(0));
  SHOW(setitimer(77, &timer, NULL));
  SHOW(setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 1000000}}, NULL));

  REQUIRE(pipe(ends) == 0);
  char byte;
  sem_t never;
  sem_init(&never, 0, 0);
  SHOW_WITH_TICKS(0, 0, spin());
  SHOW_WITH_TICKS(0, 0, read(ends[0], &byte, 1));
  SHOW_WITH_TICKS(0, 0, sem_wait(&never));
  SHOW_WITH_TICKS(SA_RESTART, 3, read(ends[0], &byte, 1));

  // These are never restarted.
  struct timespec left = {0, 0};
  SHOW_WITH_TICKS(SA_RESTART, 0, pause());
  SHOW_WITH_TICKS(SA_RESTART, 0, poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, -1));
  SHOW_WITH_TICKS(SA_RESTART, 0, nanosleep(&(struct timespec){1000, 0}, &left));
  SHOW(left.tv_sec > 900 && left.tv_sec <= 1000);
  return ends_with(0);
}
