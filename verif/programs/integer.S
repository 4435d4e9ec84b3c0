// RV64I and M. Each result is worked out from the specification.
#include "bare.h"

#define MIN 0x8000000000000000
#define MAX 0x7fffffffffffffff
#define RR(op, a, b, result) li a1, a; li a2, b; op a0, a1, a2; EXPECT(a0, result)
#define RI(op, a, b, result) li a1, a; op a0, a1, b; EXPECT(a0, result)
#define BRANCH(op, a, b, taken) li a1, a; li a2, b; li a0, 1; op a1, a2, 1f; li a0, 0; 1: EXPECT(a0, taken)
#define LOAD(op, offset, result) op a0, offset(s0); EXPECT(a0, result)
#define STORE(op, offset, result) sd zero, 0(s1); op a1, offset(s1); ld a0, 0(s1); EXPECT(a0, result)

  // EXPECT rests on these.
  li gp, __LINE__; addi a0, zero, 1; beq a0, zero, 1f; beq a0, a0, 2f; 1: j fail; 2:
  lla s0, bytes
  ld a1, 0(s0); EXPECT(a1, 0x8877665544332211)

  addi zero, zero, 5; EXPECT(zero, 0)
  lui a0, 0x80000; EXPECT(a0, -0x80000000)
  lui a0, 0x7ffff; srli a0, a0, 20; EXPECT(a0, 0x7ff)
  jal a1, 1f; 1: auipc a0, 0x80000; sub a0, a0, a1; EXPECT(a0, -0x80000000)
  jal a1, 1f; 1: auipc a0, 1; sub a0, a0, a1; EXPECT(a0, 0x1000)

  RI(addi, 5, -2048, -2043); RI(addi, MAX, 1, MIN); RI(addi, 0, 2047, 0x7ff)
  RI(slti, -1, 0, 1); RI(slti, 0, -1, 0); RI(slti, -5, -5, 0)
  RI(sltiu, 5, -1, 1); RI(sltiu, -1, -1, 0); RI(sltiu, 0, 1, 1); RI(sltiu, 0x1000, -2048, 1)
  RI(xori, 0x0ff0, -1, -0x0ff1); RI(xori, 0x0c, 0x0a, 0x06)
  RI(ori, 0x0c, 0x0a, 0x0e); RI(ori, 1, -2048, -2047)
  RI(andi, 0x0c, 0x0a, 0x08); RI(andi, MAX, -16, 0x7ffffffffffffff0)
  RI(slli, 3, 63, MIN); RI(slli, 1, 32, 0x100000000)
  RI(srli, MIN, 63, 1); RI(srli, -1, 33, 0x7fffffff)
  RI(srai, MIN, 63, -1); RI(srai, MAX, 60, 7); RI(srai, -16, 2, -4)

  RR(add, MAX, 2, 0x8000000000000001); RR(add, -1, -1, -2)
  RR(sub, 3, 5, -2); RR(sub, MIN, 1, MAX)
  RR(sll, 1, 65, 2); RR(sll, 1, -1, MIN)
  RR(srl, MIN, 127, 1); RR(srl, 0x100, 64, 0x100)
  RR(sra, MIN, 62, -2); RR(sra, 0x100, 68, 0x10)
  RR(slt, MIN, MAX, 1); RR(slt, 1, -1, 0); RR(slt, 7, 7, 0)
  RR(sltu, MIN, MAX, 0); RR(sltu, 1, -1, 1); RR(sltu, 7, 7, 0)
  RR(xor, 0xc0000000c, 0xa0000000a, 0x600000006)
  RR(or, 0xc0000000c, 0xa0000000a, 0xe0000000e)
  RR(and, 0xc0000000c, 0xa0000000a, 0x800000008)

  RI(addiw, 0x7fffffff, 1, -0x80000000); RI(addiw, 0x500000001, -2, -1)
  RI(slliw, 0x300000003, 31, -0x80000000); RI(slliw, 0x100000001, 4, 0x10)
  RI(srliw, 0x180000000, 31, 1); RI(srliw, 0x80000000, 0, -0x80000000)
  RI(sraiw, 0x80000000, 4, -0x08000000); RI(sraiw, 0xf70000000, 28, 7)
  RR(addw, 0xffffffff, 0x100000001, 0); RR(addw, 0x40000000, 0x40000000, -0x80000000)
  RR(subw, 0x80000000, 1, 0x7fffffff); RR(subw, 0x100000000, 1, -1)
  RR(sllw, 1, 63, -0x80000000); RR(sllw, 1, 32, 1)
  RR(srlw, -1, 33, 0x7fffffff); RR(srlw, -1, 32, -1)
  RR(sraw, 0x80000000, 63, -1); RR(sraw, 0x140000000, 30, 1)

  RR(mul, -3, 7, -21); RR(mul, 0x100000001, 0x100000001, 0x200000001)
  RR(mulh, -1, -1, 0); RR(mulh, MIN, MIN, 0x4000000000000000); RR(mulh, -1, 1, -1); RR(mulh, MAX, 4, 1)
  RR(mulhu, -1, -1, -2); RR(mulhu, MIN, 6, 3)
  RR(mulhsu, -1, -1, -1); RR(mulhsu, 2, -1, 1); RR(mulhsu, MIN, MIN, 0xc000000000000000)
  RR(div, -7, 2, -3); RR(div, 7, -1, -7); RR(div, -7, 0, -1); RR(div, MIN, -1, MIN)
  RR(divu, -1, 2, MAX); RR(divu, 7, 0, -1); RR(divu, MIN, -1, 0)
  RR(rem, -7, 2, -1); RR(rem, 7, -2, 1); RR(rem, -7, 0, -7); RR(rem, MIN, -1, 0)
  RR(remu, -1, 10, 5); RR(remu, -7, 0, -7); RR(remu, MIN, -1, MIN)
  RR(mulw, 0x10000, 0x8000, -0x80000000); RR(mulw, 0x500000003, 0x700000005, 15)
  RR(divw, 0xfffffff9, 2, -3); RR(divw, 7, 0x100000000, -1); RR(divw, 0x80000000, 0xffffffff, -0x80000000)
  RR(divuw, -1, 2, 0x7fffffff); RR(divuw, 7, 0x100000000, -1); RR(divuw, 0x80000000, 1, -0x80000000)
  RR(remw, 0xfffffff9, 2, -1); RR(remw, 0x80000000, 0, -0x80000000); RR(remw, 0x80000000, -1, 0)
  RR(remuw, -1, 7, 3); RR(remuw, 0x180000000, 0x100000000, -0x80000000)

  BRANCH(beq, 3, 3, 1); BRANCH(beq, 0x100000003, 3, 0)
  BRANCH(bne, 3, 3, 0); BRANCH(bne, 0x100000003, 3, 1)
  BRANCH(blt, -1, 1, 1); BRANCH(blt, 1, -1, 0); BRANCH(blt, 1, 1, 0)
  BRANCH(bge, -1, 1, 0); BRANCH(bge, 1, -1, 1); BRANCH(bge, 1, 1, 1)
  BRANCH(bltu, -1, 1, 0); BRANCH(bltu, 1, -1, 1); BRANCH(bltu, 1, 1, 0)
  BRANCH(bgeu, -1, 1, 1); BRANCH(bgeu, 1, -1, 0); BRANCH(bgeu, 1, 1, 1)

  // Each bit of an offset, forwards and backwards. Zeros lie between, and are illegal.
  li gp, __LINE__
  .irp gap, 0, 2, 4, 12, 28, 60, 124, 252, 508, 1020, 2044
  beq zero, zero, 2f; 1: j 3f; .fill \gap, 1, 0; 2: beq zero, zero, 1b; .word 0; 3:
  .endr
  .irp gap, 0, 2, 8, 24, 56, 120, 248, 504, 1016, 2040, 4088, 8184, 16376, 32760, 65528, 131064
  j 2f; 1: j 3f; .fill \gap, 1, 0; 2: j 1b; .word 0; 3:
  .endr
  lla a1, 1f; jal a0, 2f; 1: .word 0; 2: EXPECT_SAME(a0, a1)
  lla a0, 2f + 9; lla a1, 1f; jalr a0, -8(a0); 1: .word 0; 2: EXPECT_SAME(a0, a1)

  LOAD(lb, 7, -0x78); LOAD(lb, 0, 0x11); LOAD(lbu, 7, 0x88); LOAD(lb, -1, -2)
  LOAD(lh, 6, -0x7789); LOAD(lh, 2, 0x4433); LOAD(lhu, 6, 0x8877)
  LOAD(lw, 4, -0x778899ab); LOAD(lw, 0, 0x44332211); LOAD(lwu, 4, 0x88776655)
  LOAD(lh, 1, 0x3322); LOAD(lw, -1, 0x332211fe); LOAD(ld, -1, 0x77665544332211fe)

  lla s1, scratch
  li a1, 0x8877665544332211
  STORE(sb, 3, 0x11000000); STORE(sh, 6, 0x2211000000000000); STORE(sw, 4, 0x4433221100000000)
  STORE(sd, 0, 0x8877665544332211); STORE(sw, 1, 0x4433221100); STORE(sd, -3, 0x8877665544)
  .irp offset, -2048, 8, 16, 32, 64, 128, 256, 512, 1024
  li a2, \offset; sub a3, s1, a2; sd a2, \offset(a3); ld a0, 0(s1); EXPECT(a0, \offset)
  .endr

  fence; fence.tso; fence r, w; .insn i MISC_MEM, 0, x0, x0, 0x010; wfi

  // Code that has run is run anew after FENCE.I.
  call patched; EXPECT(a0, 1)
  lw a1, replacement; sw a1, patched, t0; fence.i
  call patched; EXPECT(a0, 2)
  j pass

  .data
  .dword 0xfe00000000000000
bytes: .dword 0x8877665544332211
  .dword 0
scratch: .dword 0
patched: li a0, 1; ret
replacement: li a0, 2
