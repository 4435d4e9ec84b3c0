// What the handlers send through a core port, and what comes back. The RTL declares the numbers.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t txc_addr;
// An address of the handlers' own data, at the width with which the core computes fastest.
typedef uintptr_t txc_place;

enum txc_op {
  // [[[cog c.members("txc_pkg::op_e") ]]]
  TXC_OP_LOAD = 0,
  TXC_OP_STORE = 1,
  TXC_OP_SWAP = 2,
  TXC_OP_ADD = 3,
  TXC_OP_CAS = 4,
  TXC_OP_EVICT = 5,
  TXC_OP_FLUSH = 6,
  TXC_OP_ABORT_ACK = 7,
  TXC_OP_BEGIN = 8,
  TXC_OP_COMMIT = 9,
  TXC_OP_ABORT = 10,
  TXC_OP_MTX_INIT = 11,
  TXC_OP_MTX_BEGIN = 12,
  TXC_OP_MTX_COMMIT = 13,
  TXC_OP_MTX_ABORT = 14,
  TXC_OP_MTX_RESET = 15,
  TXC_OP_PEEK = 16,
  TXC_OP_RETIRE = 17,
  TXC_OP_SQUASH = 18,
  TXC_OP_REG_READ = 19,
  TXC_OP_REG_WRITE = 20,
  TXC_OP_SAVE = 21,
  TXC_OP_RESTORE = 22,
  TXC_OP_RELEASE = 23,
  TXC_OP_SHARE = 24,
  TXC_OP_CLAIM = 25,
  TXC_OP_NARROW = 26,
  TXC_OP_BUSY = 27,
  TXC_OP_UNBUSY = 28,
  TXC_OP_EXCHANGE = 29,
  TXC_OP_SIGNAL = 30,
  TXC_OP_STOP = 31,
  TXC_OP_BIND = 32,
  TXC_OP_WAITERS = 33,
  TXC_OP_FORFEIT = 34,
  TXC_OP_XOR = 35,
  TXC_OP_AND = 36,
  TXC_OP_OR = 37,
  TXC_OP_MIN = 38,
  TXC_OP_MAX = 39,
  TXC_OP_MINU = 40,
  TXC_OP_MAXU = 41,
  TXC_OP_LR = 42,
  TXC_OP_SC = 43,
  TXC_OP_EARLY_RELEASE = 44,
  TXC_OP_STORE_BYTES = 45,
  TXC_OP_CLEAN = 46,
  TXC_OP_INVALIDATE = 47,
  TXC_OP_IRREVOCABLE = 48,
  TXC_OP_LOG_SET = 49,
  TXC_OP_LOG_GET = 50,
  TXC_OP_LOG_SYNC = 51,
  TXC_OP_GUARD = 52,
  // [[[end]]]
};

enum txc_intent {
  // [[[cog c.members("txc_pkg::intent_e") ]]]
  TXC_INTENT_FRESH = 0,
  TXC_INTENT_REPEAT = 1,
  TXC_INTENT_ROLLBACK = 2,
  TXC_INTENT_ESCAPE = 3,
  // [[[end]]]
};

enum txc_status {
  // [[[cog c.members("txc_pkg::status_e") ]]]
  TXC_STATUS_OK = 0,
  TXC_STATUS_ABORT = 1,
  TXC_STATUS_ERROR = 2,
  TXC_STATUS_TRAP = 3,
  // [[[end]]]
};

enum txc_cause {
  // [[[cog c.members("txc_pkg::cause_e") ]]]
  TXC_CAUSE_CONFLICT = 0,
  TXC_CAUSE_CAPACITY = 1,
  TXC_CAUSE_EXPLICIT = 2,
  TXC_CAUSE_OTHER = 3,
  // [[[end]]]
};

// [[[cog c.constants("OffsetBits", "MaxCores", "MaxThreads", "OperandKeeps", "OperandSole") ]]]
#define TXC_OFFSET_BITS 6
#define TXC_MAX_CORES 64
#define TXC_MAX_THREADS 64
#define TXC_OPERAND_KEEPS 65536
#define TXC_OPERAND_SOLE 131072
// [[[end]]]
#define TXC_LINE_BYTES (1U << TXC_OFFSET_BITS)

// [[[cog c.constants("OperandReadOnly") ]]]
#define TXC_OPERAND_READ_ONLY 4294967296
// [[[end]]]

// Flags above the tag in an operand, which only the checkers read. In a begin: this attempt keeps
// the age of the one that aborted. In a signal: a walk of all logs has found the loser.
#define TXC_KEEPS_AGE (UINT64_C(1) << 32)
#define TXC_AFTER_WALK (UINT64_C(1) << 32)

struct txc_request {
  enum txc_op op;
  enum txc_intent intent;
  uint32_t size;  // bytes; a narrower field would leave padding, which is slow to clear
  txc_addr addr;
  uint64_t data;
  uint64_t expected;
  uint64_t label;  // the platform's own: a program's request keeps it, and a handler's has 0
};

struct txc_response {
  enum txc_status status;
  bool unreserved;
  uint64_t data;
  // The clock when the port took the request, and when it answered.
  uint64_t start;
  uint64_t end;
};

struct txc_result {
  uint64_t data;
  enum txc_status status;
};

// [[[cog c.predicates("txc_pkg::op_e", "is_load", "is_write") ]]]
static inline bool txc_is_load(enum txc_op op) { return op == TXC_OP_LOAD || op == TXC_OP_PEEK; }
static inline bool txc_is_write(enum txc_op op) {
  return (op >= TXC_OP_STORE && op <= TXC_OP_CAS) || (op >= TXC_OP_XOR && op <= TXC_OP_SC) ||
         op == TXC_OP_STORE_BYTES;
}
// [[[end]]]

static inline bool txc_is_access(enum txc_op op) { return txc_is_load(op) || txc_is_write(op); }

static inline txc_addr txc_line_of(txc_addr addr) { return addr - addr % TXC_LINE_BYTES; }

// A handler's own operation. If it is an access or an evict, it bypasses the transaction.
static inline struct txc_request txc_own_request(enum txc_op op, txc_addr addr, uint64_t data,
                                                 uint64_t expected) {
  const bool escapes = txc_is_access(op) || op == TXC_OP_EVICT;
  const struct txc_request request = {
      op, escapes ? TXC_INTENT_ESCAPE : TXC_INTENT_FRESH, 8, addr, data, expected, 0};
  return request;
}
