// What a platform supplies to the token handlers. `hart` is the pointer that it has given to
// txc_token_init or txc_token_switch_in, and the handlers only pass it back.
#pragma once

#include "core_port.h"
#include "counters.h"

// Sends the request through the hart's core port, and waits for the response.
struct txc_response txc_platform_execute(void* hart, const struct txc_request* request);

// The same, but it need not wait, and nobody reads the response. If memory fails a posted release
// or evict, the platform sends it again before the next fence returns. A failed escape's write is
// fatal.
void txc_platform_post(void* hart, const struct txc_request* request);

// Whether a posted store with IntentRollback has trapped or failed, since the last call.
bool txc_platform_undo_has_failed(void* hart);

// A word of the handlers' own data, with IntentEscape. The load is tried TXC_MEMORY_TRIES times if
// memory fails it, and the store is posted.
uint64_t txc_platform_load(void* hart, txc_addr addr);
void txc_platform_store(void* hart, txc_addr addr, uint64_t value);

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

// For reports only, so it may do nothing.
void txc_platform_count(void* hart, enum txc_counter counter, uint64_t amount);

enum txc_failure {
  TXC_FAILURE_FULL_LOG,   // a transaction has more stores or lines than its log has entries
  TXC_FAILURE_LOG_STORE,  // memory has failed one of the hardware's stores to the log
  TXC_FAILURE_MEMORY,     // memory has failed the last request TXC_MEMORY_TRIES times in a row
};
#define TXC_MEMORY_TRIES 8

// Stops the program.
__attribute__((noreturn)) void txc_platform_fail(void* hart, enum txc_failure failure);

// ---- Only a thread of a machine that `preempts` calls these

// The handlers ask in each long loop, and if the answer is yes they soon yield.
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
