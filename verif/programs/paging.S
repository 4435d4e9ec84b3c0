// User and supervisor mode, Sv39 and the PMP entry.
#include "bare.h"

#define LEAF(rights) (0xc1 | (rights))
#define ENTER(mode) li t0, 3 << 11; csrc mstatus, t0; li t0, (mode) << 11; csrs mstatus, t0; lla t0, 7f; csrw mepc, t0; mret; 7:
// Makes one access as that mode would, from machine mode.
#define AS(mode, ...) li t0, 3 << 11; csrc mstatus, t0; li t0, 1 << 17 | (mode) << 11; csrs mstatus, t0; __VA_ARGS__; li t0, 1 << 17; csrc mstatus, t0
#define EXPECT_FAULT(cause, ...) EXPECT_TRAP(cause, AS(__VA_ARGS__)); li t0, 1 << 17; csrc mstatus, t0
#define SET_LEAF(bits) lla t0, data; srli t0, t0, 2; ori t0, t0, bits; sd t0, leaves + 8, t1; sfence.vma

  // The code lies at its own address, in a gigapage. Page 1 is `data`.
  lla s0, root
  li t0, 0x80000000 >> 2 | LEAF(0xe); sd t0, 16(s0)
  lla t0, middle; srli t0, t0, 2; ori t0, t0, 1; sd t0, (s0)
  lla t0, leaves; srli t0, t0, 2; ori t0, t0, 1; sd t0, middle, t1
  srli t0, s0, 12; li t1, 8 << 60; or t0, t0, t1; csrw satp, t0
  li s1, 0x1000

  SET_LEAF(LEAF(0x16))
  AS(0, ld a0, (s1)); EXPECT(a0, 42)
  li a1, 43; AS(0, sd a1, (s1)); ld a0, data; EXPECT(a0, 43)
  EXPECT_FAULT(13, 1, ld a0, (s1)); EXPECT_SAME(s11, s1)
  li t0, 1 << 18; csrs mstatus, t0; AS(1, ld a0, (s1)); EXPECT(a0, 43)
  EXPECT_FAULT(13, 0, ld a0, -8(s1))
  SET_LEAF(LEAF(0x12)); EXPECT_FAULT(15, 0, sd a1, (s1))
  SET_LEAF(0x57); EXPECT_FAULT(15, 0, amoadd.d a0, a1, (s1))  // it is not dirty
  SET_LEAF(0x17); EXPECT_FAULT(13, 0, ld a0, (s1))            // nor accessed

  // In an entry that points to a table, U, A and D are reserved.
  SET_LEAF(LEAF(0x16))
  .irp bit, 0x10, 0x40, 0x80
  ld s2, (s0); ori t0, s2, \bit; sd t0, (s0); sfence.vma
  EXPECT_FAULT(13, 0, ld a0, (s1))
  sd s2, (s0); sfence.vma
  .endr

  // The entry covers the first kilobyte of `data` alone, for reading.
  csrr s2, satp; csrw satp, zero
  lla a2, data; srli t0, a2, 2; ori t0, t0, 0x7f; csrw pmpaddr0, t0; csrwi pmpcfg0, 0x19
  AS(0, ld a0, (a2)); EXPECT(a0, 43)
  EXPECT_FAULT(7, 0, sd a0, (a2))
  EXPECT_FAULT(5, 0, ld a0, 1024(a2))
  li t0, -1; csrw pmpaddr0, t0; csrwi pmpcfg0, 0x1f; csrw satp, s2

  // A delegated trap stays in supervisor mode.
  li t0, 1 << 3; csrw medeleg, t0; lla t0, 1f; csrw stvec, t0
  ENTER(1)
  EXPECT_TRAP(2, csrr a0, mscratch)
  EXPECT_TRAP(9, ecall)
2:
  ebreak
  j fail
1:
  csrr a0, scause; EXPECT(a0, 3)
  csrr a0, sepc; lla a1, 2b; EXPECT_SAME(a0, a1)
  j pass

  .data
  .balign 4096
root: .zero 4096
middle: .zero 4096
leaves: .zero 4096
data: .dword 42
  .zero 2048
