// RV64A. Each result is worked out from the specification.
#include "bare.h"

#define AMO(op, before, operand, result, after) \
  li a1, before; sd a1, (s0); li a2, operand; op a0, a2, (s0); EXPECT(a0, result); ld a0, (s0); EXPECT(a0, after)

  lla s0, word
  AMO(amoswap.d, -2, 5, -2, 5)
  AMO(amoadd.d.aq, 0xffffffff, 1, 0xffffffff, 0x100000000)
  AMO(amoxor.d.rl, 0xc0000000c, 0xa0000000a, 0xc0000000c, 0x600000006)
  AMO(amoand.d.aqrl, 0xc0000000c, 0xa0000000a, 0xc0000000c, 0x800000008)
  AMO(amoor.d, 0xc0000000c, 0xa0000000a, 0xc0000000c, 0xe0000000e)
  AMO(amomin.d, 1, -1, 1, -1); AMO(amomin.d, -1, 1, -1, -1); AMO(amomin.d, 1, 0x80000000, 1, 1)
  AMO(amomax.d, 1, -1, 1, 1); AMO(amomax.d, -1, 1, -1, 1)
  AMO(amominu.d, 1, -1, 1, 1); AMO(amominu.d, -1, 1, -1, 1)
  AMO(amomaxu.d, 1, -1, 1, -1); AMO(amomaxu.d, -1, 1, -1, -1)

  // The word's neighbour stays, the operand's high half is ignored, and the result is sign-extended.
  AMO(amoswap.w, 0x780000000, 0x900000005, -0x80000000, 0x700000005)
  AMO(amoadd.w, 0x7ffffffff, 2, -1, 0x700000001)
  AMO(amoxor.w, 0x70000000c, 0x90000000a, 12, 0x700000006)
  AMO(amoand.w, 0x70000000c, 0x80000000a, 12, 0x700000008)
  AMO(amoor.w, 0x70000000c, 0x80000000a, 12, 0x70000000e)
  AMO(amomin.w, 0x700000001, 0x80000000, 1, 0x780000000); AMO(amomin.w, 0x700000001, -0xfffffffe, 1, 0x700000001)
  AMO(amomax.w, 0x7ffffffff, 1, -1, 0x700000001); AMO(amomax.w, 0x700000001, 0xffffffff, 1, 0x700000001)
  AMO(amominu.w, 0x7ffffffff, 0x900000001, -1, 0x700000001); AMO(amominu.w, 0x700000001, -1, 1, 0x700000001)
  AMO(amomaxu.w, 0x700000001, -1, 1, 0x7ffffffff); AMO(amomaxu.w, 0x700000002, 0x900000001, 2, 0x700000002)

  li a1, 0x780000000; sd a1, (s0); li a2, 5
  sc.d a0, a2, (s0); EXPECT(a0, 1)
  lr.w a0, (s0); sc.w a3, a2, (s0); EXPECT(a0, -0x80000000); EXPECT(a3, 0)
  sc.w a0, zero, (s0); EXPECT(a0, 1)
  lr.d a0, (s0); sc.d a3, a1, (s0); EXPECT(a0, 0x700000005); EXPECT(a3, 0)
  addi s1, s0, 64
  lr.d a0, (s1); sc.d a3, a2, (s0); EXPECT(a3, 1)
  ld a0, (s0); EXPECT(a0, 0x780000000)

  addi s1, s0, 4
  EXPECT_TRAP(4, lr.d a0, (s1)); EXPECT_SAME(s11, s1)
  EXPECT_TRAP(6, amoadd.d a0, a0, (s1))
  j pass

  .data
word: .zero 128
