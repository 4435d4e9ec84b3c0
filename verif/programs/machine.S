// Zicsr, traps and the machine-mode registers.
#include "bare.h"

  csrr a0, mhartid; bnez a0, .
  li a1, 12; csrw mscratch, a1
  li a1, 10; csrrs a0, mscratch, a1; EXPECT(a0, 12)
  li a1, 6; csrrc a0, mscratch, a1; EXPECT(a0, 14)
  li a0, -1; csrrw a0, mscratch, a0; EXPECT(a0, 8)
  csrrwi a0, mscratch, 17; EXPECT(a0, -1)
  csrrsi a0, mscratch, 3; EXPECT(a0, 17)
  csrrci a0, mscratch, 18; EXPECT(a0, 19)
  csrr a0, mscratch; EXPECT(a0, 1)

  csrr a0, misa; EXPECT(a0, 0x800000000094112d)
  li a1, -1; csrw mie, a1; csrr a0, mie; EXPECT(a0, 0)
  .irp csr, mhpmcounter3, mhpmcounter31, mhpmevent3, mhpmevent31, pmpcfg2, pmpaddr1, pmpaddr15
  csrw \csr, a1; csrr a0, \csr; EXPECT(a0, 0)
  .endr
  csrr a0, hpmcounter3; EXPECT(a0, 0)
  EXPECT_TRAP(2, csrr a0, 0x3a1)  // RV64 has no odd pmpcfg
  rdinstret a1; nop; nop; rdinstret a0; sub a0, a0, a1; EXPECT(a0, 3)
  rdcycle a1; add a2, a2, a2; mul a2, a2, a2; rdcycle a0; sub a0, a0, a1; EXPECT(a0, 3)

  csrwi minstret, 5; csrr a0, minstret; EXPECT(a0, 5)
  csrwi mcycle, 5; csrr a0, mcycle; EXPECT(a0, 5)

  lla a1, 1f; EXPECT_TRAP(11, 1: ecall); EXPECT_SAME(s8, a1)
  EXPECT_TRAP(3, ebreak)
  EXPECT_TRAP(2, csrr a0, 0x744)
  EXPECT_TRAP(2, csrw mhartid, zero)
  li a0, 7; EXPECT_TRAP(5, ld a0, 8(zero)); EXPECT(s11, 8); EXPECT(a0, 7)
  li a1, 0x100001000; EXPECT_TRAP(7, sd a0, (a1)); EXPECT_SAME(s11, a1)
  li a1, 0xf0000000; EXPECT_TRAP(5, lw a0, (a1))
  EXPECT_TRAP(1, jr zero)

  // MIE is put aside for the trap, and comes back.
  csrsi mstatus, 8; EXPECT_TRAP(11, ecall); csrr a0, mstatus; EXPECT(a0, 0x8000000a00006088)

  // With FS off, floating point is illegal.
  li a1, 3 << 13; csrc mstatus, a1
  EXPECT_TRAP(2, fadd.d f0, f0, f0); EXPECT_TRAP(2, frflags a0); EXPECT_TRAP(2, fld f0, (s9))
  csrs mstatus, a1

  // Beside legal ones: shifts, OP, OP-32, a load, a store, a branch, JALR, LR, an AMO, and a half-precision add.
  .irp bits, 0x0200101b, 0x40001013, 0x08005013, 0x40001033, 0x04000033, 0x0000203b, 0x0200103b, 0x0000201b, \
      0x00007003, 0x00004023, 0x00002063, 0x00001067, 0x1010202f, 0x2800202f, 0x0000002f, 0x04000053, 0xffffffff
  EXPECT_TRAP(2, .word \bits); EXPECT(s11, \bits)
  .endr
  j pass
