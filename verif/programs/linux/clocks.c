// Clocks, sleeps and timed waits. A wait may always end late, so only its least length is shown.
#include <pthread.h>
#include <semaphore.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/times.h>
#include <time.h>

#include "show.h"

enum { kSecond = 1000000000, kPause = 30000 };

static long now(clockid_t clock) {
  struct timespec time;
  REQUIRE(clock_gettime(clock, &time) == 0 && time.tv_nsec >= 0 && time.tv_nsec < kSecond);
  return time.tv_sec * kSecond + time.tv_nsec;
}

static clockid_t deadline_clock;
static struct timespec deadline;

static const struct timespec* soon(clockid_t clock) {
  const long then = now(clock) + kPause;
  deadline_clock = clock;
  deadline = (struct timespec){then / kSecond, then % kSecond};
  return &deadline;
}

static int is_due(void) {
  return now(deadline_clock) >= deadline.tv_sec * kSecond + deadline.tv_nsec;
}

static void read_clocks(void) {
  const clockid_t clocks[] = {
      CLOCK_REALTIME,      CLOCK_MONOTONIC,       CLOCK_PROCESS_CPUTIME_ID, CLOCK_THREAD_CPUTIME_ID,
      CLOCK_MONOTONIC_RAW, CLOCK_REALTIME_COARSE, CLOCK_MONOTONIC_COARSE,   CLOCK_BOOTTIME};
  struct timespec time;
  for (size_t i = 0; i < sizeof clocks / sizeof *clocks; ++i) {
    const long before = now(clocks[i]);
    SHOW(clock_getres(clocks[i], &time) == 0 && time.tv_sec == 0 && time.tv_nsec > 0);
    SHOW(now(clocks[i]) >= before);
  }
  const long start = now(CLOCK_MONOTONIC);
  while (now(CLOCK_MONOTONIC) == start) continue;

  const long before = now(CLOCK_REALTIME) / 1000;
  struct timeval day;
  SHOW(syscall(SYS_gettimeofday, &day, NULL));
  SHOW(day.tv_sec * 1000000 + day.tv_usec >= before);
  SHOW(day.tv_sec * 1000000 + day.tv_usec <= now(CLOCK_REALTIME) / 1000);
  SHOW(clock() >= 0);
  TRY(times(&(struct tms){0}));
  struct rusage usage;
  SHOW(getrusage(RUSAGE_SELF, &usage));
  SHOW(getrusage(77, &usage));
  SHOW(clock_getres(CLOCK_MONOTONIC, NULL));
  SHOW(clock_gettime(77, &time));
  SHOW(syscall(SYS_clock_gettime, CLOCK_MONOTONIC, 8));
}

static void sleep_briefly(void) {
  const struct timespec pause = {0, kPause};
  soon(CLOCK_MONOTONIC);
  SHOW(nanosleep(&pause, NULL));
  SHOW(is_due());
  soon(CLOCK_MONOTONIC);
  SHOW(syscall(SYS_nanosleep, &pause, NULL));
  SHOW(is_due());
  SHOW_ERROR(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, soon(CLOCK_MONOTONIC), NULL));
  SHOW(is_due());
  SHOW_ERROR(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, soon(CLOCK_REALTIME), NULL));
  SHOW(is_due());
  SHOW_ERROR(clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){0, 0}, NULL));
  SHOW(usleep(0));
  SHOW(nanosleep(&(struct timespec){0, kSecond}, NULL));
  SHOW(nanosleep(&(struct timespec){0, -1}, NULL));
  SHOW(nanosleep(&(struct timespec){-1, 0}, NULL));
  SHOW_ERROR(clock_nanosleep(77, 0, &pause, NULL));
}

static void time_out(void) {
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  pthread_mutex_lock(&mutex);
  SHOW_ERROR(pthread_cond_timedwait(&condition, &mutex, soon(CLOCK_REALTIME)));
  SHOW(is_due());
  SHOW_ERROR(pthread_cond_clockwait(&condition, &mutex, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC)));
  SHOW(is_due());
  SHOW_ERROR(pthread_mutex_timedlock(&mutex, soon(CLOCK_REALTIME)));
  SHOW(is_due());
  sem_t semaphore;
  sem_init(&semaphore, 0, 0);
  SHOW(sem_timedwait(&semaphore, soon(CLOCK_REALTIME)));
  SHOW(is_due());
  SHOW(sem_timedwait(&semaphore, &(struct timespec){0, 0}));
}

int main(void) {
  read_clocks();
  sleep_briefly();
  time_out();
  return ends_with(0);
}
