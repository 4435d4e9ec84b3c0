// A write to a pipe with no reader raises SIGPIPE, which kills only once it is unblocked.
#include <signal.h>

#include "show.h"

int main(void) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGPIPE);
  signal(SIGPIPE, SIG_DFL);
  SHOW(sigprocmask(SIG_BLOCK, &set, NULL));
  int ends[2];
  REQUIRE(pipe(ends) == 0 && close(ends[0]) == 0);
  SHOW(write(ends[1], "x", 1));
  ends_with(128 + SIGPIPE);
  SHOW(sigprocmask(SIG_UNBLOCK, &set, NULL));
}
