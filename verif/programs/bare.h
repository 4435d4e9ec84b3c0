// clang-format off
// For the bare programs, which exit through tohost with the line of the check that has failed.
// They keep that line in gp, and a trap's mcause and mtval in s10 and s11.
#define EXPECT(register, value) li gp, __LINE__; li t6, value; beq register, t6, 9f; j fail; 9:
#define EXPECT_SAME(one, other) li gp, __LINE__; beq one, other, 9f; j fail; 9:
#define EXPECT_TRAP(cause, ...) li s10, -1; lla s9, 8f; __VA_ARGS__; 8: EXPECT(s10, cause); li s9, 0

  .option norelax
  .option norvc
  .data
  .balign 64
  .globl tohost
tohost: .dword 0
  .balign 64

  .text
  .balign 4
trap:
  beqz s9, fail
  csrr s10, mcause
  csrr s11, mtval
  csrr s8, mepc
  csrw mepc, s9
  mret

pass:
  li gp, 0
fail:
  slli gp, gp, 1
  ori gp, gp, 1
  sw gp, tohost, t0
  j .

  .globl _start
_start:
  li s9, 0
  lla t0, trap
  csrw mtvec, t0
