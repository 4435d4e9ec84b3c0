// How a program ends. Every core first leaves its transaction, so that memory is left consistent.
#include <signal.h>
#include <unistd.h>

#include "runtime.h"

static volatile struct {
  OWN_LINE uint32_t has_begun;
  uint32_t parked;  // cores
} ending;

void __txc_park(void) {
  CHANGE_CSR(w, mie, 0);
  ATOMIC(ADD, uint32_t, &ending.parked, 1);
  for (;;) __asm__ volatile("wfi");
}

// Only the first core to end the program returns.
static void stop_other_cores(void) {
  if (ATOMIC(SWAP, uint32_t, &ending.has_begun, 1) != 0) __txc_park();
  TXC_CONTROL(STOP) = ~(1U << soc_core());
  for (const uint32_t others = soc_cores() - 1; ending.parked != others;) continue;
}

__attribute__((noreturn)) static void report(enum txc_note_kind how, int status) {
  while (TXC_UART(SENDING)) continue;
  note(how, status);
  __txc_park();
}

void __txc_end(int status) {
  stop_other_cores();
  report(TXC_NOTE_EXIT, status);
}

// The status is the one that a shell shows for a process that the signal has killed.
void __txc_crash(const char* reason, int signal) {
  stop_other_cores();
  __txc_send((char[]){'c', 'o', 'r', 'e', ' ', '0' + soc_core(), ':', ' ', 0});
  __txc_send(reason);
  __txc_send(" at pc ");
  __txc_send_hex(READ_CSR(mepc));
  if (signal == SIGSEGV) {
    __txc_send(", address ");
    __txc_send_hex(READ_CSR(mtval));
  }
  __txc_send("\n");
  report(TXC_NOTE_CRASH, 128 + signal);
}

void _exit(int status) {
  __txc_flush_line();
  TXC_INSTRUCTION(kCallExit, status);
  __builtin_unreachable();
}

// abort() and raise() come here.
pid_t getpid(void) { return 1; }

int kill(pid_t process, int signal) {
  (void)process;
  _exit(128 + signal);
}
