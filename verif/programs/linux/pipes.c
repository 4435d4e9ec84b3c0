// Pipes, between threads too, and waiting for them.
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/stat.h>

#include "show.h"

static int ends[2];
static char sent[80000], received[sizeof sent];  // more than a pipe holds

static int events(int file) {
  struct pollfd watched = {file, POLLIN | POLLOUT, 0};
  REQUIRE(poll(&watched, 1, 0) == (watched.revents != 0));
  return watched.revents;
}

static void* send_all(void* unused) {
  REQUIRE(write(ends[1], sent, sizeof sent) == sizeof sent);
  REQUIRE(close(ends[1]) == 0);
  return unused;
}

static void within_one_thread(void) {
  SHOW(pipe2(ends, O_NONBLOCK | O_CLOEXEC));
  SHOW(fcntl(ends[0], F_GETFD));
  SHOW(fcntl(ends[1], F_GETFL) & (O_ACCMODE | O_NONBLOCK));
  SHOW(read(ends[0], received, 1));
  SHOW(read(ends[1], received, 1));
  SHOW(lseek(ends[0], 0, SEEK_SET));
  SHOW(pwrite(ends[1], "x", 1, 0));
  struct stat status;
  SHOW(fstat(ends[0], &status) == 0 && S_ISFIFO(status.st_mode));
  SHOW(events(ends[0]));
  SHOW(events(ends[1]));
  SHOW(events(kClosedFile));
  SHOW(events(-1));
  SHOW(events(open("plain", O_RDWR | O_CREAT, 0600)));
  SHOW(ppoll(&(struct pollfd){ends[0], POLLIN, 0}, 1, &(struct timespec){0, 20000}, NULL));

  SHOW(write(ends[1], "abc", 3) + write(ends[1], "de", 2));
  int waiting = 0;
  SHOW(ioctl(ends[0], FIONREAD, &waiting));
  SHOW(waiting);
  fd_set readable;
  FD_ZERO(&readable);
  FD_SET(ends[0], &readable);
  FD_SET(ends[1], &readable);
  SHOW(select(ends[1] + 1, &readable, NULL, NULL, NULL));
  SHOW(FD_ISSET(ends[1], &readable));

  // The pipe ends only when its last writer is closed.
  const int copy = dup(ends[1]);
  SHOW(close(ends[1]));
  SHOW(events(ends[0]));
  SHOW(close(copy));
  SHOW(events(ends[0]));
  SHOW(read(ends[0], received, 9));
  SHOW_TEXT(received);
  SHOW(read(ends[0], received, 9));
  SHOW(events(ends[0]));

  REQUIRE(pipe(ends) == 0 && close(ends[0]) == 0);
  signal(SIGPIPE, SIG_IGN);
  SHOW(events(ends[1]));
  SHOW(write(ends[1], "x", 1));
  SHOW(pipe2(ends, O_APPEND));
}

static void between_threads(void) {
  for (size_t i = 0; i < sizeof sent; i += 997) sent[i] = (char)i;
  REQUIRE(pipe(ends) == 0);
  pthread_t sender;
  SHOW_ERROR(pthread_create(&sender, NULL, send_all, NULL));
  SHOW(poll(&(struct pollfd){ends[0], POLLIN, 0}, 1, -1));
  size_t total = 0;
  for (ssize_t got; (got = read(ends[0], received + total, sizeof sent - total)) > 0;) total += got;
  SHOW(total);
  SHOW(read(ends[0], received, 1));
  SHOW(memcmp(sent, received, sizeof sent));
  SHOW_ERROR(pthread_join(sender, NULL));
}

int main(void) {
  within_one_thread();
  between_threads();
  return ends_with(0);
}
