/* Transactions and the measured region, for programs that `txsim exec` or the SoC runs. */
#ifndef TXCACHE_H
#define TXCACHE_H

#include "txcache_abi.h"
#ifdef TXC_SOC
#include "txcache_soc_registers.h"
#endif

#ifdef __cplusplus
extern "C" {
#endif

#ifdef TXC_SOC

/* Ibex has neither the custom instructions nor their CSRs, so the runtime's trap handler stands in.
 */
#define TXC_INSTRUCTION(number, operand)                               \
  __extension__({                                                      \
    const long txc_operand = (long)(operand);                          \
    register long txc_a0 __asm__("a0") = txc_operand;                  \
    register long txc_a7 __asm__("a7") = (number);                     \
    __asm__ volatile("ecall" : "+r"(txc_a0) : "r"(txc_a7) : "memory"); \
    (long)txc_a0;                                                      \
  })

#define TXC_READ_CSR(number) TXC_INSTRUCTION(number, 0)

#else

/* A custom instruction, and the value that it leaves in rd. No access moves across it. */
#define TXC_INSTRUCTION(number, operand)                    \
  __extension__({                                           \
    long txc_rd;                                            \
    __asm__ volatile(".insn r CUSTOM_0, 0, %1, %0, %z2, x0" \
                     : "=r"(txc_rd)                         \
                     : "i"(number), "rJ"((long)(operand))   \
                     : "memory");                           \
    txc_rd;                                                 \
  })

#define TXC_READ_CSR(number)                           \
  __extension__({                                      \
    long txc_rd;                                       \
    __asm__ volatile(".insn i SYSTEM, 2, %0, x0, %1"   \
                     : "=r"(txc_rd)                    \
                     : "i"(((number) ^ 0x800) - 0x800) \
                     : "memory");                      \
    txc_rd;                                            \
  })

#define TXC_WRITE_CSR(number, value)                                     \
  __asm__ volatile(".insn i SYSTEM, 1, x0, %1, %0"                       \
                   :                                                     \
                   : "i"(((number) ^ 0x800) - 0x800), "r"((long)(value)) \
                   : "memory")

#endif

/* ---- Regions of interest. If a program marks any, the result's figures cover those alone. */

#define roi_begin() ((void)TXC_INSTRUCTION(TXC_ROI_BEGIN, 0))
#define roi_end() ((void)TXC_INSTRUCTION(TXC_ROI_END, 0))

/* For a loop that waits: PAUSE, which offers the hart to a thread that has none. */
#define spin_pause() \
  __extension__({ __asm__ volatile(".insn i MISC_MEM, 0, x0, x0, 0x010" ::: "memory"); })

/* ---- Single-thread transactions, on any protocol */

/* What lies between these is atomic. It is tried in hardware, and else runs under the one global
   lock. Nested pairs are part of the outermost. */
#ifdef TXC_SOC

/* An abort keeps only sp, s0, gp and tp. So the compiler itself saves whatever else is live. */
#define tx_begin()                                                                                 \
  __extension__({                                                                                  \
    __asm__ volatile("call __txc_tx_begin" ::                                                      \
                         : "memory", "ra", "t0", "t1", "t2", "t3", "t4", "t5", "t6", "a0", "a1",   \
                           "a2", "a3", "a4", "a5", "a6", "a7", "s1", "s2", "s3", "s4", "s5", "s6", \
                           "s7", "s8", "s9", "s10", "s11");                                        \
  })

void __txc_tx_commit(void);
__attribute__((always_inline)) static __inline__ void tx_end(void) {
  long needs_software;
  __asm__ volatile("lw %0, %1(zero)"
                   : "=r"(needs_software)
                   : "i"(TXC_BRIDGE_OFFSET(COMMIT))
                   : "memory");
  if (__builtin_expect(needs_software, 0)) __txc_tx_commit();
}

#else

void tx_begin(void);
void tx_end(void);

#endif

/* Undoes the outermost transaction, registers and stack too, and runs it again. */
__attribute__((always_inline, noreturn)) static __inline__ void tx_restart(void) {
  /* Only a program with this mark pays for an undo log under the lock. */
  __asm__(".pushsection txc_restarts, \"a\"\n.byte 1\n.popsection");
  (void)TXC_INSTRUCTION(TXC_TX_ABORT, 0);
  __builtin_unreachable();
}

/* Early release: the line of this address leaves the read set, unless the transaction has written
   it. Others may then change it with no conflict. */
#define tx_release(address) ((void)TXC_INSTRUCTION(TXC_TX_RELEASE, address))

/* ---- Parallel loops, on any protocol. Each has the effect of the loop in its comment. With VIDs
   its iterations run side by side, for as long as that proves faster. */
#ifndef TXC_SOC

/* for (long index = 0; index < count; index++) body(index, context); */
void mtx_for(long count, void (*body)(long index, void* context), void* context);

/* while ((item = next(context)) != NULL) { work(item, context); finish(item, context); }
   Only `work` overlaps itself. `finish` may be NULL; it never speculates, so it may do any I/O. */
void mtx_pipeline(void* (*next)(void* context), void (*work)(void* item, void* context),
                  void (*finish)(void* item, void* context), void* context);

/* As fwrite and fprintf. In an iteration, the output waits until that has committed. */
struct _IO_FILE; /* FILE */
void mtx_write(const void* data, __SIZE_TYPE__ bytes, struct _IO_FILE* stream);
__attribute__((format(printf, 2, 3))) int mtx_fprintf(struct _IO_FILE* stream, const char* format,
                                                      ...);

#endif

/* ---- Multithreaded transactions, on a protocol with VIDs */

/* Returns 0, and the thread hears of every abort from then on. As setjmp does, it returns again
   after each, with the abort's status. Its caller must not return before mtx_leave(). */
__attribute__((returns_twice)) long mtx_init(void);
#define mtx_leave() ((void)TXC_INSTRUCTION(TXC_MTX_LEAVE, 0))

/* Enters the VID, calls `stage`, leaves without committing, and returns the stage's result. The
   stage runs on a stack of its own, so that the caller's is never speculative. */
long mtx_call(long vid, long (*stage)(void*), void* argument);
/* Enters the VID and commits it, with no access between. */
int mtx_commit_vid(long vid);

/* The bare instructions. Like mtx_commit_vid, the first three give 0 if they are refused. */
#define mtx_begin(vid) (TXC_INSTRUCTION(TXC_MTX_BEGIN, vid) == 0)
#define mtx_commit() (TXC_INSTRUCTION(TXC_MTX_COMMIT, 0) == 0)
#define mtx_reset() (TXC_INSTRUCTION(TXC_MTX_RESET, 0) == 0)
#define mtx_abort(code) ((void)TXC_INSTRUCTION(TXC_MTX_ABORT, code), __builtin_unreachable())

#define mtx_flight_size() TXC_READ_CSR(TXC_CSR_FLIGHT_SIZE)
#define mtx_last_committed() TXC_READ_CSR(TXC_CSR_LCVID)

#ifdef __cplusplus
}
#endif

#endif
