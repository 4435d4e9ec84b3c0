// What a platform supplies to the token handlers. `hart` is the pointer that it has given to
// txc_token_init or txc_token_switch_in, and the handlers only pass it back.
#pragma once

#include "core_port.h"
#include "counters.h"

// Sends the request through the hart's core port, and waits for the response.
struct txc_response txc_platform_execute(void* hart, const struct txc_request* request);

// One of the handlers' own operations, as txc_own_request makes it. If memory fails it, the
// platform tries it TXC_MEMORY_TRIES times in all, and then stops the program.
struct txc_result txc_platform_operate(void* hart, enum txc_op op, txc_addr addr, uint64_t data,
                                       uint64_t expected);

// The same, but it need not wait. If memory fails a release or an evict, the platform sends it
// again before the next fence returns. A failed write is fatal.
void txc_platform_post(void* hart, enum txc_op op, txc_addr addr, uint64_t data);

// These do for OpLoad and OpStore what the last two do.
uint64_t txc_platform_load(void* hart, txc_place addr);
void txc_platform_store(void* hart, txc_place addr, uint64_t value);

// May start to fetch a line of the handlers' data.
void txc_platform_prefetch(void* hart, txc_place addr);

// Posts a store with IntentRollback, and says whether any has trapped or failed since it was last
// asked.
void txc_platform_undo(void* hart, txc_addr addr, uint32_t size, uint64_t value);
bool txc_platform_undo_has_failed(void* hart);

// Waits for all that was posted.
void txc_platform_fence(void* hart);

// The hart's `abort_o`: whether it is valid, and if so its cause.
bool txc_platform_abort_is_pending(void* hart);
enum txc_cause txc_platform_abort_cause(void* hart);

// Cycles since reset, on a clock that all harts share.
uint64_t txc_platform_clock(void* hart);

// The second hart of core c is number `cores` + c.
int txc_platform_hart_number(void* hart);

// Waits, between two polls.
void txc_platform_pause(void* hart, int cycles);

// Stands for instructions that touch no memory. A real core has just run them, and does nothing.
void txc_platform_spend(void* hart, int cycles);

// Stands for the time to drain the pipeline, enter a handler and return.
void txc_platform_enter_handler(void* hart);

// For reports only, so they may do nothing. A timer counts the cycles in which its thread has a
// hart.
struct txc_thread;
void txc_platform_count(void* hart, enum txc_counter counter, uint64_t amount);
void txc_platform_start_timer(const struct txc_thread* self, enum txc_counter counter);
void txc_platform_stop_timer(const struct txc_thread* self, enum txc_counter counter);

enum txc_failure {
  TXC_FAILURE_FULL_LOG,   // a transaction has more stores or lines than its log has entries
  TXC_FAILURE_LOG_STORE,  // memory has failed one of the hardware's stores to the log
  TXC_FAILURE_MEMORY,     // memory has failed the last request TXC_MEMORY_TRIES times in a row
};
#define TXC_MEMORY_TRIES 8

// Stops the program.
__attribute__((noreturn)) void txc_platform_fail(void* hart, enum txc_failure failure);

// ---- Preemption

// The handlers ask in each long loop. If the answer is yes, and the machine `preempts`, they soon
// yield.
bool txc_platform_switch_is_due(void* hart);

// Calls txc_token_switch_out, keeps the thread's stack while other threads run, calls
// txc_token_switch_in, and only then returns.
void txc_platform_yield(void* hart);

// ---- Only page_mover.c needs these

// Makes every other hart call txc_token_take_shootdown before its next instruction.
void txc_platform_interrupt_others(void* hart);

// Write the page table: the first before the page is copied, and the second after.
void txc_platform_mark_moving(void* hart, txc_addr page);
void txc_platform_trade_frames(void* hart, txc_addr page, txc_addr spare);
