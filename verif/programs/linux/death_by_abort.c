// abort() ends the process even after its handler returns, and runs no exit handler.
#include <signal.h>
#include <stdlib.h>

#include "show.h"

static void announce(int number) { ends_with(128 + number); }
static void at_exit(void) { print_line("an exit handler ran", ""); }

int main(void) {
  atexit(at_exit);
  signal(SIGABRT, announce);
  abort();
}
