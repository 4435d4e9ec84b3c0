// What picolibc and ordinary programs ask of an operating system.
#include <fcntl.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/times.h>
#include <unistd.h>

#include "runtime.h"

static long fail_with(int error) {
  errno = error;
  return -1;
}

static long checked_call(long number, long first, long second, long third) {
  const long result = system_call(number, first, second, third);
  return result < 0 ? fail_with((int)-result) : result;
}

// ---- Files

STANDARD int open(const char* path, int flags, ...) {
  const int mode = flags & O_ACCMODE;
  const long asked =
      (mode != O_WRONLY ? TXC_OPEN_READ : 0) | (mode != O_RDONLY ? TXC_OPEN_WRITE : 0) |
      (flags & O_CREAT ? TXC_OPEN_CREATE : 0) | (flags & O_TRUNC ? TXC_OPEN_TRUNCATE : 0) |
      (flags & O_APPEND ? TXC_OPEN_APPEND : 0) | (flags & O_EXCL ? TXC_OPEN_EXCLUSIVE : 0);
  return (int)checked_call(TXC_SYS_OPEN, (long)path, asked, 0);
}

STANDARD int close(int file) { return (int)checked_call(TXC_SYS_CLOSE, file, 0, 0); }
STANDARD ssize_t read(int file, void* bytes, size_t count) {
  return checked_call(TXC_SYS_READ, file, (long)bytes, (long)count);
}
STANDARD ssize_t write(int file, const void* bytes, size_t count) {
  return checked_call(TXC_SYS_WRITE, file, (long)bytes, (long)count);
}
STANDARD off_t lseek(int file, off_t offset, int whence) {
  return checked_call(TXC_SYS_SEEK, file, offset, whence);
}
STANDARD int unlink(const char* path) {
  return (int)checked_call(TXC_SYS_REMOVE, (long)path, 0, 0);
}

STANDARD int rename(const char* from, const char* to) {
  return (int)checked_call(TXC_SYS_RENAME, (long)from, (long)to, 0);
}

// No run depends on where its output goes.
STANDARD int isatty(int file) {
  (void)file;
  errno = ENOTTY;
  return 0;
}

// Only the kind and the size are known.
STANDARD int fstat(int file, struct stat* status) {
  const long size = system_call(TXC_SYS_SIZE, file, 0, 0);
  if (size == -EBADF) return (int)fail_with(EBADF);
  memset(status, 0, sizeof *status);
  status->st_mode = size >= 0 ? S_IFREG : size == -EISDIR ? S_IFDIR : S_IFCHR;
  status->st_size = size >= 0 ? size : 0;
  return 0;
}

STANDARD int stat(const char* path, struct stat* status) {
  const int file = open(path, O_RDONLY);
  if (file < 0) return -1;
  fstat(file, status);
  return close(file);
}

STANDARD int access(const char* path, int mode) {
  const int file = open(path, mode & W_OK ? O_WRONLY : O_RDONLY);
  return file < 0 ? -1 : close(file);
}

// ---- Time

STANDARD int clock_gettime(clockid_t clock, struct timespec* time) {
  (void)clock;
  const long cycles = now();
  *time = (struct timespec){kStartDate + cycles / kSecond, cycles % kSecond};
  return 0;
}

STANDARD int gettimeofday(struct timeval* time, void* zone) {
  (void)zone;
  const long cycles = now();
  *time = (struct timeval){kStartDate + cycles / kSecond, cycles % kSecond / 1000};
  return 0;
}

STANDARD clock_t times(struct tms* used) {
  *used = (struct tms){.tms_utime = now() / (kSecond / CLOCKS_PER_SEC)};
  return used->tms_utime;
}

STANDARD int getrusage(int who, struct rusage* used) {
  const long cycles = who == RUSAGE_SELF ? now() : 0;
  *used = (struct rusage){.ru_utime = {cycles / kSecond, cycles % kSecond / 1000}};
  return 0;
}

static int sleep_for(long cycles) {
  sleep_while(NULL, 0, now() + cycles);
  return 0;
}

STANDARD int nanosleep(const struct timespec* time, struct timespec* left) {
  (void)left;
  return sleep_for(time->tv_sec * kSecond + time->tv_nsec);
}

STANDARD int usleep(useconds_t time) { return sleep_for(1000L * time); }
STANDARD unsigned sleep(unsigned seconds) { return sleep_for(seconds * kSecond); }

// ---- The process

void _exit(int status) {
  for (;;) system_call(TXC_SYS_EXIT, status, 0, 0);
}

STANDARD pid_t getpid(void) { return 1; }

// For abort() and raise(), with the status that a shell would show.
STANDARD int kill(pid_t process, int signal) {
  (void)process;
  _exit(128 + signal);
}

STANDARD int sched_yield(void) { return (int)system_call(TXC_SYS_YIELD, 0, 0, 0); }

STANDARD long sysconf(int name) {
  if (name == _SC_NPROCESSORS_ONLN || name == _SC_NPROCESSORS_CONF)
    return setting(TXC_SETTING_HARTS);
  if (name == _SC_CLK_TCK) return CLOCKS_PER_SEC;
  return name == _SC_PAGESIZE ? 4096 : fail_with(EINVAL);
}
