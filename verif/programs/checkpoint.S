// The instructions of a single-thread transaction, on a protocol that has them.
#include "bare.h"

#define CUSTOM(number, rd, rs1) .insn r CUSTOM_0, 0, number, rd, rs1, x0
#define BEGIN(rd) CUSTOM(0, rd, zero)
#define COMMIT(rd) CUSTOM(1, rd, zero)
#define ABORT(rs1) CUSTOM(2, zero, rs1)
#define SERIAL(rd, rs1) CUSTOM(3, rd, rs1)
#define DEPTH 0xcc2

  lla s0, word
  li a1, 1
  BEGIN(a0); EXPECT(a0, 0)
  sd a1, (s0)
  BEGIN(a0); csrr a0, DEPTH; EXPECT(a0, 2); COMMIT(a0)
  COMMIT(a0); EXPECT(a0, 0)

  // An abort from within a nest restores every register and memory, and tells its code.
  .irp r, 1, 2, 4, 5, 6, 7, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 27, 28, 29, 30
  li x\r, \r
  .endr
  BEGIN(a0); bnez a0, 1f
  .irp r, 1, 2, 4, 5, 6, 7, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 27, 28, 29, 30
  li x\r, 0x1a5
  .endr
  BEGIN(a0); sd a1, (s0); ABORT(a1)
1:
  EXPECT(a0, 0xa504)
  .irp r, 1, 2, 4, 5, 6, 7, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 26, 27, 28, 29, 30
  EXPECT(x\r, \r)
  .endr
  ld a0, (s0); EXPECT(a0, 1); csrr a0, DEPTH; EXPECT(a0, 0)

  // So it does the floating-point registers, the rounding mode and the flags.
  li a1, 3; fcvt.d.l f0, a1; fcvt.d.l f31, a1; fsrmi 1; fsflagsi 0
  BEGIN(a0); bnez a0, 1f
  fsqrt.d f0, f0; fmv.d.x f31, zero; fsrmi 2; ABORT(zero)
1:
  fcvt.l.d a0, f0; EXPECT(a0, 3); fcvt.l.d a0, f31; EXPECT(a0, 3); frcsr a0; EXPECT(a0, 0x20)

  // No trap is taken: each is an abort.
  .irp trap, "ld a0, (zero)", ".word 0", "ecall", "ebreak", "jr zero", "csrw mscratch, a1", "sw a1, tohost, t0"
  BEGIN(a0); bnez a0, 1f; sd zero, (s0); \trap; 1: EXPECT(a0, 0x24); ld a0, (s0); EXPECT(a0, 1)
  .endr

  // The same under the lock, from the log.
  li a1, 1
  SERIAL(a0, a1); bnez a0, 1f
  li a1, 7; sb a1, 1(s0); amoadd.d zero, a1, (s0); sd a1, (s0); ABORT(a1)
1:
  EXPECT(a0, 0x704); EXPECT(a1, 1); ld a0, (s0); EXPECT(a0, 1)
  SERIAL(a0, zero); BEGIN(a0); COMMIT(a0); EXPECT(a0, 0)
  EXPECT_TRAP(2, ABORT(zero))
  COMMIT(a0); EXPECT(a0, 1)

  EXPECT_TRAP(2, COMMIT(a0))
  EXPECT_TRAP(2, ABORT(zero))
  EXPECT_TRAP(2, CUSTOM(8, a0, zero))
  EXPECT_TRAP(2, CUSTOM(99, a0, zero))
  j pass

  .data
word: .dword 0
