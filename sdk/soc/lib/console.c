// The C library's streams, on the UART. Each thread sends whole lines, so that those do not mix.
#include <stdio.h>

#include "runtime.h"

static __thread struct {
  uint32_t length;
  char text[124];
} line;

static volatile struct { OWN_LINE uint32_t is_held; } uart_lock;

static void send(char byte) {
  while (TXC_UART(SENDING)) continue;
  TXC_UART(DATA) = byte;
}

void __txc_send(const char* text) {
  while (*text != 0) send(*text++);
}

void __txc_send_hex(uint32_t number) {
  __txc_send("0x");
  for (int shift = 28; shift >= 0; shift -= 4) send("0123456789abcdef"[number >> shift & 15]);
}

// A transaction aborts at the first device access, and comes back under the lock. No restart may
// then undo what is done here, least of all the changes to the UART's lock.
void __txc_flush_line(void) {
  if (line.length == 0) return;
  (void)TXC_UART(SENDING);
  const uint32_t mode = TXC_BRIDGE(MODE);
  TXC_BRIDGE(MODE) = mode & ~TXC_MODE_TRAP_WRITES;
  while (ATOMIC(SWAP, uint32_t, &uart_lock.is_held, 1) != 0) {
    while (uart_lock.is_held) continue;
  }
  for (uint32_t n = 0; n < line.length; n++) send(line.text[n]);
  line.length = 0;
  ATOMIC(SWAP, uint32_t, &uart_lock.is_held, 0);
  TXC_BRIDGE(MODE) = mode;
}

static int put(char byte, FILE* stream) {
  (void)stream;
  line.text[line.length++] = byte;
  if (byte == '\n' || line.length == sizeof line.text) __txc_flush_line();
  return (unsigned char)byte;
}

// Control-D ends the input, as on a terminal.
static int get(FILE* stream) {
  enum { kEndOfText = 4 };
  (void)stream;
  __txc_flush_line();
  while (!TXC_UART(RECEIVED)) continue;
  const int byte = TXC_UART(DATA);
  return byte == kEndOfText ? _FDEV_EOF : byte;
}

static int flush(FILE* stream) {
  (void)stream;
  __txc_flush_line();
  return 0;
}

static FILE console = FDEV_SETUP_STREAM(put, get, flush, _FDEV_SETUP_RW);
FILE* const stdin = &console;
FILE* const stdout = &console;
FILE* const stderr = &console;
