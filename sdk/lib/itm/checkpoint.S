// As setjmp and longjmp, for a transaction that may cancel. The layout is struct registers'.
#define NO_CANCEL 8

.macro each_register integer, float, base
  \integer ra, 0(\base)
  .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
  \integer s\n, 16 + 8 * \n(\base)
  \float fs\n, 112 + 8 * \n(\base)
  .endr
.endm

  .text
  .globl _ITM_beginTransaction
_ITM_beginTransaction:
  andi t0, a0, NO_CANCEL
  beqz t0, 1f
  tail __txc_itm_begin
1:
  mv t0, sp
  addi sp, sp, -208
  each_register sd, fsd, sp
  sd t0, 8(sp)
  mv a1, sp
  call __txc_itm_begin_cancellable
  ld ra, 0(sp)
  addi sp, sp, 208
  ret

// Returns a0 from that begin, once more.
  .globl __txc_itm_resume
__txc_itm_resume:
  each_register ld, fld, a1
  ld sp, 8(a1)
  ret

  .section .note.GNU-stack, "", @progbits
