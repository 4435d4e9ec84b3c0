// RV64C. Each bit of each immediate is tried, against results worked out from the specification.
#include "bare.h"

#define C(...) .option rvc; __VA_ARGS__; .option norvc
#define RR(op, a, b, result) li a0, a; li s1, b; C(op a0, s1); EXPECT(a0, result)
#define RI(op, a, b, result) li a0, a; C(op a0, b); EXPECT(a0, result)

  .irp n, 1, 2, 4, 8, 16, -32
  RI(c.li, 99, \n, \n); RI(c.addi, 0x100000000, \n, 0x100000000 + \n); RI(c.addiw, 0x100000040, \n, 0x40 + \n)
  RI(c.andi, -1, \n, \n); RI(c.lui, 99, \n & 0xfffff, \n * 4096)
  .endr
  RI(c.addiw, 0x7fffffff, 1, -0x80000000)
  .irp n, 1, 2, 4, 8, 16, 32
  RI(c.slli, 1, \n, 1 << \n); RI(c.srli, 1 << 63, \n, 1 << (63 - \n)); RI(c.srai, 1 << 63, \n, -(1 << (63 - \n)))
  .endr
  .irp n, 16, 32, 64, 128, 256, -512
  li sp, 1000; C(c.addi16sp sp, \n); EXPECT(sp, 1000 + \n)
  .endr
  .irp n, 4, 8, 16, 32, 64, 128, 256, 512
  li sp, 1000; C(c.addi4spn a5, sp, \n); EXPECT(a5, 1000 + \n)
  .endr

  RR(c.mv, 3, 5, 5); RR(c.add, 0xffffffff, 1, 0x100000000); RR(c.sub, 0x100000003, 5, 0xfffffffe)
  RR(c.xor, 12, 10, 6); RR(c.or, 12, 10, 14); RR(c.and, 12, 10, 8)
  RR(c.addw, 0x7fffffff, 1, -0x80000000); RR(c.subw, 0x100000003, 5, -2)
  li t5, 7; C(c.mv s7, t5; c.nop); EXPECT(s7, 7)

  lla sp, area
  mv a4, sp
  .irp n, 4, 8, 16, 32, 64
  li a1, 0x780000000 + \n; C(c.sw a1, \n(a4)); lwu a0, \n(a4); EXPECT(a0, 0x80000000 + \n)
  C(c.lw a3, \n(a4)); EXPECT(a3, -0x80000000 + \n)
  .endr
  .irp n, 8, 16, 32, 64, 128
  li a1, 0x700000000 + \n; C(c.sd a1, \n(a4)); ld a0, \n(a4); EXPECT_SAME(a0, a1)
  C(c.ld a3, \n(a4)); EXPECT_SAME(a3, a1)
  .endr
  .irp n, 4, 8, 16, 32, 64, 128
  li t4, 0x790000000 + \n; C(c.swsp t4, \n(sp)); lwu a0, \n(sp); EXPECT(a0, 0x90000000 + \n)
  C(c.lwsp t3, \n(sp)); EXPECT(t3, -0x70000000 + \n)
  .endr
  .irp n, 8, 16, 32, 64, 128, 256
  li t4, 0x900000000 + \n; C(c.sdsp t4, \n(sp)); ld a0, \n(sp); EXPECT_SAME(a0, t4)
  C(c.ldsp t3, \n(sp)); EXPECT_SAME(t3, t4)
  .endr

  // Zeros lie between, and are illegal.
  li gp, __LINE__; li a0, 0; li a1, 1
  .irp gap, 0, 2, 4, 12, 28, 60, 124, 252, 508, 1020
  C(c.j 2f; 1: c.j 3f; .fill \gap, 1, 0; 2: c.j 1b; .half 0; 3:)
  .endr
  .irp gap, 0, 2, 4, 12, 28, 60, 124
  C(c.beqz a0, 2f; 1: c.j 3f; .fill \gap, 1, 0; 2: c.bnez a1, 1b; .half 0; 3:)
  .endr
  C(c.beqz a1, 1f; c.bnez a0, 1f; c.j 2f; 1: .half 0; 2:)
  li ra, 0; lla t0, 1f; C(c.jr t0; .half 0; 1:); EXPECT(ra, 0)
  lla t0, 2f; lla a1, 1f; C(c.jalr t0; 1: .half 0; 2:); EXPECT_SAME(ra, a1)
  EXPECT_TRAP(3, C(c.ebreak))

  // Reserved
  .irp bits, 0x0000, 0x0004, 0x8000, 0x2001, 0x6101, 0x6081, 0x9c41, 0x9c61, 0x4002, 0x6002, 0x8002
  EXPECT_TRAP(2, .half \bits); EXPECT(s11, \bits)
  .endr
  j pass

  .data
area: .zero 512
