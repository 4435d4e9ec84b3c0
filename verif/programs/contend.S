// HARTS harts add to one word with the longest loop whose progress RISC-V promises. One more, if
// there is one, keeps reserving the word and never stores.
#include "bare.h"

#define ROUNDS 20

  csrr s0, mhartid
  lla s1, count
  li t0, HARTS
  bge s0, t0, pester
  li s2, ROUNDS
1:
  lr.d a0, (s1)
  .rept 13
  addi a0, a0, 1
  .endr
  sc.d a0, a0, (s1)
  bnez a0, 1b
  addi s2, s2, -1
  bnez s2, 1b

  lla a1, finished
  li a0, 1
  amoadd.d a0, a0, (a1)
  li t0, HARTS - 1
  bne a0, t0, .
  ld a0, (s1); EXPECT(a0, 13 * ROUNDS * HARTS)
  j pass

pester:
  lr.d a0, (s1)
  j pester

  .data
count: .zero 64
finished: .dword 0
