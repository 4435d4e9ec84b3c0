// Prints through HTIF: a write call, and then one character.
#include "bare.h"

  lla s0, request
  sd s0, tohost, t0
1:
  ld a0, fromhost; beqz a0, 1b
  ld a0, (s0); EXPECT(a0, 5)
  ld a0, tohost; EXPECT(a0, 0)
  li a0, 0x0101000000000000 | '!'; sd a0, tohost, t0
  j pass

  .data
  .globl fromhost
fromhost: .dword 0
request: .dword 64, 1, text, 5
text: .ascii "hello"
