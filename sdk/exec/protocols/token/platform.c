// The token handlers' platform on the harts of `txsim exec`. Each function is one instruction and
// its operands, once the compiler has inlined it.
#include "platform.h"

#include "calls.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
#define INLINE inline __attribute__((always_inline))

static INLINE uint64_t call(enum txc_call which, uint64_t first, uint64_t second) {
  register uint64_t a0 __asm__("a0") = first;
  register uint64_t a1 __asm__("a1") = second;
  register uint64_t a7 __asm__("a7") = which;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a7) : "memory");
  return a0;
}

static INLINE uint64_t ask(enum txc_call which) {
  register uint64_t a0 __asm__("a0");
  register uint64_t a7 __asm__("a7") = which;
  __asm__ volatile("ecall" : "=r"(a0) : "r"(a7));
  return a0;
}

INLINE struct txc_response txc_platform_execute(void* hart, const struct txc_request* request) {
  register uint64_t a0 __asm__("a0") =
      request->op | request->intent << TXC_SECOND_BYTE | request->size << TXC_THIRD_BYTE;
  register uint64_t a1 __asm__("a1") = request->addr;
  register uint64_t a2 __asm__("a2") = request->data;
  register uint64_t a3 __asm__("a3") = request->expected;
  register uint64_t a4 __asm__("a4") = request->label;
  register uint64_t a7 __asm__("a7") = TXC_CALL_EXECUTE;
  __asm__ volatile("ecall" : "+r"(a0), "+r"(a1), "+r"(a2), "+r"(a3) : "r"(a4), "r"(a7));
  return (struct txc_response){.status = (uint8_t)a0,
                               .unreserved = a0 >> TXC_SECOND_BYTE & 1,
                               .data = a1,
                               .start = a2,
                               .end = a3};
}

INLINE struct txc_result txc_platform_operate(void* hart, enum txc_op op, txc_addr addr,
                                              uint64_t data, uint64_t expected) {
  register uint64_t a0 __asm__("a0") = addr;
  register uint64_t a1 __asm__("a1") = data;
  register uint64_t a2 __asm__("a2") = expected;
  register uint64_t a7 __asm__("a7") = TXC_CALL_OPERATE | op << TXC_SECOND_BYTE;
  __asm__ volatile("ecall" : "+r"(a0), "+r"(a1) : "r"(a2), "r"(a7));
  return (struct txc_result){a0, a1};
}

INLINE void txc_platform_post(void* hart, enum txc_op op, txc_addr addr, uint64_t data) {
  register uint64_t a0 __asm__("a0") = addr;
  register uint64_t a1 __asm__("a1") = data;
  register uint64_t a7 __asm__("a7") = TXC_CALL_POST | op << TXC_SECOND_BYTE;
  __asm__ volatile("ecall" : : "r"(a0), "r"(a1), "r"(a7));
}

INLINE void txc_platform_undo(void* hart, txc_addr addr, uint32_t size, uint64_t value) {
  register uint64_t a0 __asm__("a0") = addr;
  register uint64_t a1 __asm__("a1") = size;
  register uint64_t a2 __asm__("a2") = value;
  register uint64_t a7 __asm__("a7") = TXC_CALL_UNDO;
  __asm__ volatile("ecall" : : "r"(a0), "r"(a1), "r"(a2), "r"(a7));
}

INLINE uint64_t txc_platform_load(void* hart, txc_place addr) { return *(volatile uint64_t*)addr; }

INLINE void txc_platform_store(void* hart, txc_place addr, uint64_t value) {
  *(volatile uint64_t*)addr = value;
}

INLINE void txc_platform_prefetch(void* hart, txc_place addr) {
  txc_platform_post(hart, TXC_OP_LOAD, addr, 0);
}

bool txc_platform_undo_has_failed(void* hart) { return ask(TXC_CALL_UNDO_HAS_FAILED); }
void txc_platform_fence(void* hart) { ask(TXC_CALL_FENCE); }
bool txc_platform_abort_is_pending(void* hart) { return ask(TXC_CALL_ABORT_IS_PENDING); }
enum txc_cause txc_platform_abort_cause(void* hart) { return ask(TXC_CALL_ABORT_CAUSE); }
uint64_t txc_platform_clock(void* hart) { return ask(TXC_CALL_CLOCK); }
int txc_platform_hart_number(void* hart) { return ask(TXC_CALL_HART_NUMBER); }
void txc_platform_pause(void* hart, int cycles) { call(TXC_CALL_PAUSE, cycles, 0); }
void txc_platform_spend(void* hart, int cycles) {}
void txc_platform_enter_handler(void* hart) { ask(TXC_CALL_ENTER_HANDLER); }

static INLINE void report(int port, enum txc_counter counter, uint64_t value) {
  __asm__ volatile("sd %z0, %1" : : "rJ"(value), "m"(*(uint64_t*)(uintptr_t)(port + counter)));
}

INLINE void txc_platform_count(void* hart, enum txc_counter counter, uint64_t amount) {
  report(TXC_PORT_COUNT, counter, amount);
}

INLINE void txc_platform_start_timer(const struct txc_thread* self, enum txc_counter counter) {
  report(TXC_PORT_START, counter, 0);
}

INLINE void txc_platform_stop_timer(const struct txc_thread* self, enum txc_counter counter) {
  report(TXC_PORT_STOP, counter, 0);
}

void txc_platform_fail(void* hart, enum txc_failure failure) {
  call(TXC_CALL_FAIL, failure, 0);
  __builtin_unreachable();
}

bool txc_platform_switch_is_due(void* hart) { return ask(TXC_CALL_SWITCH_IS_DUE); }
void txc_platform_yield(void* hart) { call(TXC_CALL_YIELD, 0, 0); }

void txc_platform_interrupt_others(void* hart) { call(TXC_CALL_INTERRUPT_OTHERS, 0, 0); }
void txc_platform_mark_moving(void* hart, txc_addr page) { call(TXC_CALL_MARK_MOVING, page, 0); }

void txc_platform_trade_frames(void* hart, txc_addr page, txc_addr spare) {
  call(TXC_CALL_TRADE_FRAMES, page, spare);
}
