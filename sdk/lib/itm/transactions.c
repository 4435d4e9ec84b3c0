// Begin, commit and cancel.
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <txcache.h>

#include "itm.h"

// What the compiler says of a transaction, what a begin answers, and which transaction cancels.
enum { kHasLoggingCopy = 1, kHasPlainCopy = 2 };
enum { kRunLogging = 1, kRunPlain = 2, kRestoreVariables = 8, kIsCancelled = 16 };
enum { kOutermost = 16 };

struct registers {
  uintptr_t ra, sp, saved[24];
};

// Of an open transaction that may cancel.
struct checkpoint {
  struct registers registers;
  struct checkpoint* outer;
  size_t log_length;
  long depth;
};

// Up to eight old bytes, or a block to release.
struct entry {
  uintptr_t place : 56;
  enum { kOnCancel = 9, kOnCommit } size : 8;
  union {
    uint64_t old;
    void (*release)(void*);
  };
};

static __thread struct checkpoint* innermost;
static __thread struct entry* entries;
static __thread size_t length, capacity;

__attribute__((noreturn)) void __txc_itm_resume(uint32_t actions, const struct registers* saved);

static void* or_abort(void* block) {
  if (block == NULL) abort();
  return block;
}

static void reserve(size_t count) {
  entries = or_abort(realloc(entries, count * sizeof *entries));
  capacity = count;
}

static inline void append(struct entry entry) {
  if (length == capacity) reserve(2 * capacity);
  entries[length++] = entry;
}

void _ITM_LB(const void* place, size_t bytes) {
  if (innermost == NULL) return;
  for (uintptr_t next = (uintptr_t)place, end = next + bytes; next < end;) {
    const bool is_word = next % 8 == 0 && end - next >= 8;
    const bool is_half = next % 4 == 0 && end - next >= 4;
    const struct entry entry = {next,
                                is_word   ? 8
                                : is_half ? 4
                                          : 1,
                                {is_word   ? *(uint64_t*)next
                                 : is_half ? *(uint32_t*)next
                                           : *(uint8_t*)next}};
    append(entry);
    next += entry.size;
  }
}

void __txc_itm_on_cancel(void (*release)(void*), void* block) {
  if (innermost != NULL) append((struct entry){(uintptr_t)block, kOnCancel, {.release = release}});
}

bool __txc_itm_on_commit(void (*release)(void*), void* block) {
  if (innermost != NULL) append((struct entry){(uintptr_t)block, kOnCommit, {.release = release}});
  return innermost != NULL;
}

uint32_t __txc_itm_begin(uint32_t properties) {
  tx_begin();
  const bool logs = innermost != NULL && (properties & kHasLoggingCopy) != 0;
  return logs || (properties & kHasPlainCopy) == 0 ? kRunLogging : kRunPlain;
}

// The outermost stores its checkpoint before the hardware has to buffer that.
uint32_t __txc_itm_begin_cancellable(uint32_t properties, const struct registers* registers) {
  struct checkpoint* checkpoint = or_abort(malloc(sizeof *checkpoint));
  *checkpoint = (struct checkpoint){*registers, innermost, length, TXC_READ_CSR(TXC_CSR_DEPTH)};
  if (innermost == NULL) reserve(32);
  innermost = checkpoint;
  return __txc_itm_begin(properties);
}

static void close_innermost(void) {
  struct checkpoint* closed = innermost;
  innermost = closed->outer;
  free(closed);
  if (innermost != NULL) return;
  for (size_t index = 0; index < length; index++) {
    if (entries[index].size == kOnCommit)
      entries[index].release((void*)(uintptr_t)entries[index].place);
  }
  free(entries);
  entries = NULL;
  length = 0;
}

void _ITM_commitTransaction(void) {
  tx_end();
  if (innermost != NULL && innermost->depth == TXC_READ_CSR(TXC_CSR_DEPTH)) close_innermost();
}

void _ITM_commitTransactionEH(void* exception) {
  (void)exception;
  _ITM_commitTransaction();
}

// Frames that the transaction has left may lie where this one does now.
static inline void undo(const struct entry* entry, uintptr_t stack_top) {
  const uintptr_t place = entry->place;
  register uintptr_t sp __asm__("sp");
  if (entry->size == kOnCancel) entry->release((void*)place);
  if (entry->size >= kOnCancel || (place >= sp - 4096 && place < stack_top)) return;
  if (entry->size == 8) *(volatile uint64_t*)place = entry->old;
  if (entry->size == 4) *(volatile uint32_t*)place = (uint32_t)entry->old;
  if (entry->size == 1) *(volatile uint8_t*)place = (uint8_t)entry->old;
}

__attribute__((noreturn)) void _ITM_abortTransaction(uint32_t reason) {
  while ((reason & kOutermost) != 0 && innermost->outer != NULL) close_innermost();
  while (length > innermost->log_length) undo(&entries[--length], innermost->registers.sp);
  while (TXC_READ_CSR(TXC_CSR_DEPTH) > innermost->depth) tx_end();
  const struct registers registers = innermost->registers;
  close_innermost();
  __txc_itm_resume(kIsCancelled | kRestoreVariables, &registers);
}

// Hardware can run any code, and goes to the lock by itself at a system call.
void _ITM_changeTransactionMode(int mode) { (void)mode; }

int _ITM_inTransaction(void) { return TXC_READ_CSR(TXC_CSR_DEPTH) != 0; }
